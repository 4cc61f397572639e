//! What a supervisor's requests mean for one chip, alone or in a panel. No I/O.

use backlight_core::internal::Power;
use backlight_core::{Request, Verdict};

use crate::duty::Duty;
use crate::enable::Supply;
use crate::shadow::{Light, Shadow};
use crate::wiring::{Cpudo, Outputs};

/// Takes all of `request` but a brightness. A chip with no EN is blanked in place of a power-down.
pub(crate) fn ask<R: Cpudo, EN: Supply>(request: Request, shadow: &mut Shadow, en: &mut EN) {
    match request {
        Request::PowerUp => {
            en.ask(Power::On);
            shadow.set_light(Light::Shown);
        }
        Request::PowerDown if en.is_wired() => {
            en.ask(Power::Off);
            shadow.restart();
        }
        Request::PowerDown => shadow.set_light(Light::Blanked),
        // Neither a reset nor a link test, since both stop the PWM.
        Request::Adopt(_) => {
            en.adopt();
            shadow.work = shadow.work.only_duties().with_stray_reset(true);
            shadow.set_light(Light::Shown);
            shadow.rewrite();
        }
        Request::Refresh => {
            en.refresh();
            shadow.rewrite();
        }
        Request::Check if R::WIRED => shadow.status.set_check_is_due(true),
        Request::Check => shadow.rewrite(),
        Request::ClearLatch | Request::TryAgain => {
            en.restart();
            shadow.restart();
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
    let was_started = en.is_wired() || !shadow.work.enter_reset();
    was_started && en.power() == Power::On && shadow.light() == Light::Shown
}

/// What high FAIL pins are worth: they show health only if some strings are lit and all of those are
/// tested.
pub(crate) fn quiet_verdict<'a, O: Outputs, F>(
    shadows: impl Iterator<Item = &'a Shadow>,
    least_tested: Duty,
) -> Verdict<F> {
    let mut verdict = Verdict::Blind;
    for shadow in shadows {
        for index in (0..O::COUNT).filter(|&index| shadow.shown::<O>(index) != Duty::OFF) {
            if shadow.is_blind::<O>(index, least_tested) {
                return Verdict::Blind;
            }
            verdict = Verdict::Healthy;
        }
    }
    verdict
}
