//! What a supervisor's requests mean for one chip, alone or in a panel.

use backlight_core::Request;
use backlight_core::internal::Power;

use super::enable::Supply;
use super::shadow::Shadow;
use crate::wiring::Cpudo;

/// Takes all of `request` but a brightness. A chip with no EN is blanked in place of a power-down.
pub(crate) fn ask<R: Cpudo, EN: Supply>(request: Request, shadow: &mut Shadow, en: &mut EN) {
    match request {
        Request::PowerUp => {
            en.ask(Power::On);
            shadow.unblank();
        }
        Request::PowerDown if EN::is_wired() => {
            en.ask(Power::Off);
            shadow.work.restart();
        }
        Request::PowerDown => shadow.blank(),
        // Neither a reset nor a link test, since both stop the PWM.
        Request::Adopt(_) => {
            en.adopt();
            shadow.work = shadow.work.only_duties().with_stray_reset(true);
            shadow.unblank();
            shadow.status.set_is_starting(false);
            shadow.refresh();
        }
        Request::Refresh => {
            en.refresh();
            shadow.refresh();
        }
        // A check that has not ended may have found a wipe already.
        Request::Check if R::WIRED && shadow.status.check_is_due() => {}
        Request::Check if R::WIRED => {
            shadow.status = shadow.status.with_check_is_due(true).with_restored(false);
        }
        Request::Check => shadow.refresh(),
        Request::ClearLatch | Request::TryAgain => {
            en.restart();
            shadow.work.restart();
        }
        _ => {}
    }
    // A chip that starts from a reset has its link proved first, as in `init`.
    if matches!(request, Request::PowerUp | Request::PowerDown) && shadow.work.enter_reset() {
        shadow.work = (shadow.work.with_link_test(R::WIRED)).with_adoption(false);
    }
}

/// Whether the chip was last asked to run.
pub(crate) fn is_on<EN: Supply>(shadow: &Shadow, en: &EN) -> bool {
    let was_started = EN::is_wired() || !shadow.work.enter_reset();
    was_started && en.power() == Power::On && !shadow.status.blanked()
}

/// Whether a restart was asked for that has not reached the chip, because EN or the bus has failed.
pub(crate) fn awaits_restart<EN: Supply>(shadow: &Shadow, en: &EN) -> bool {
    if EN::is_wired() {
        en.power() == Power::On && !en.is_up()
    } else {
        shadow.work.enter_reset()
    }
}
