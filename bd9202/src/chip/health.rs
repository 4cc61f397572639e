//! What one read, or high FAIL pins, can tell of a chip's health.

use backlight_core::Verdict;

use super::shadow::Shadow;
use crate::duty::Duty;
use crate::registers::{Address, Half};
use crate::wiring::{Outputs, first_pin};

/// How a supervisor's step has left a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Served {
    InStep,
    /// Its check has found a wipe, which the next step mends.
    Wiped,
    /// In step again, after a wipe.
    Restored,
}

/// The witness is a register that a wipe would change, so that one read tells whether there was
/// one. It is PWMCNT, unless the PWM is stopped. This gives its address and value.
pub(crate) fn witness(shadow: &Shadow) -> (Address, u8) {
    let pwmcnt = shadow.pwmcnt();
    if pwmcnt.pwmen() || pwmcnt.pwmrst() {
        return (Address::PWMCNT, pwmcnt.into_bits());
    }
    for pin in 0..8 {
        match shadow.leds.setpwm(pin).to_le_bytes() {
            [0, 0] => {}
            [0, high] => return (Address::setpwm(pin, Half::High), high),
            [low, _] => return (Address::setpwm(pin, Half::Low), low),
        }
    }
    (Address::LEDEN, shadow.leden().0)
}

/// The duty that a channel is known to show.
fn shown<O: Outputs>(shadow: &Shadow, index: usize) -> Duty {
    if shadow.is_in_step() {
        asked::<O>(shadow, index)
    } else {
        Duty::OFF
    }
}

/// The duty that it shows once the chip is in step.
pub(super) fn asked<O: Outputs>(shadow: &Shadow, index: usize) -> Duty {
    let pin = first_pin::<O>(index);
    if shadow.mode.pwmrst() {
        Duty::OFF
    } else if shadow.leden().contains(pin) {
        Duty::FULL
    } else if shadow.pwmcnt().pwmen() {
        Duty::saturating(shadow.leds.setpwm(pin))
    } else {
        Duty::OFF
    }
}

/// Whether a fault of a channel's string may go unseen: its pulse is shorter than `least`, or no
/// other channel has such a pulse, beside which a short would show.
pub(crate) fn is_blind<O: Outputs>(shadow: &Shadow, index: usize, least: Duty) -> bool {
    let is_tested = |index| shown::<O>(shadow, index) >= least;
    !is_tested(index) || !(0..O::COUNT).any(|other| other != index && is_tested(other))
}

/// What high FAIL pins are worth: they show health only if some strings are lit and all of those are
/// tested.
pub(crate) fn quiet_verdict<'a, O: Outputs, F>(
    shadows: impl Iterator<Item = &'a Shadow>,
    least_tested: Duty,
) -> Verdict<F> {
    let mut verdict = Verdict::Blind;
    for shadow in shadows {
        for index in (0..O::COUNT).filter(|&index| shown::<O>(shadow, index) != Duty::OFF) {
            if is_blind::<O>(shadow, index, least_tested) {
                return Verdict::Blind;
            }
            verdict = Verdict::Healthy;
        }
    }
    verdict
}
