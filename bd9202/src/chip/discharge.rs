//! Discharging the boost's output.
//!
//! An open string or an over-voltage leaves the output capacitor charged, through any restart. Healthy
//! strings then have 4 V on their pins, and trip FAIL2 as shorts. Pulses that are too short for the CP2
//! filter draw that charge off with no latch, as long as no open string gets them.

use backlight_core::{Micros, Request};

use super::health;
use super::shadow::Shadow;
use crate::duty::Duty;
use crate::fault::Protection;
use crate::wiring::Outputs;
use crate::wiring::sealed::Duties as _;

/// The longest pulse of a discharge.
const MOST_CLOCKS: u16 = 29;

/// How a board is discharged.
#[derive(Clone, Copy, Debug)]
pub struct Discharge {
    /// The longest pulse that no chip tests.
    pub(crate) duty: Duty,
    /// What two strings need at that duty.
    pub(crate) time: Micros,
}

impl Discharge {
    /// The datasheet's board at its least current: two strings of 73 mA take 220 µF from the 58 V of
    /// OVP to 42.4 V in 1.9 s.
    pub(crate) const DEFAULT: Self = Self {
        duty: Duty::saturating(12),
        time: Micros::from_millis(2_000),
    };

    /// The duty for a board that is sure to test a string from `least_tested`. That is for a filter of
    /// 4.4 µs/pF and a clock of 700 kHz, and the other extreme is 0.9 µs/pF and 500 kHz.
    pub(crate) const fn duty_below(least_tested: Duty) -> Duty {
        let clocks = least_tested.get().saturating_sub(1) as u32 * (9 * 5) / (44 * 7);
        Duty::saturating(match clocks as u16 {
            0 => 1,
            MOST_CLOCKS.. => MOST_CLOCKS,
            clocks => clocks,
        })
    }

    /// How long the lit channels need, or `None` if they are too dim for a discharge.
    pub(crate) fn time_for<O: Outputs>(self, shadow: &Shadow) -> Option<Micros> {
        let lit = (0..O::COUNT).filter(|&index| health::asked::<O>(shadow, index) >= self.duty);
        let strings = lit.fold(0_usize, |sum, _| sum.saturating_add(O::WIDTH));
        let time = self.time.get();
        let time = match strings {
            0 => 0,
            1 => time.saturating_mul(2),
            2..4 => time,
            4..8 => time / 2,
            _ => time / 4,
        };
        (time != 0).then_some(Micros::new(time))
    }
}

/// The request with its pulses cut to `duty`, so that no channel shows more than was asked.
pub(crate) fn shortened<O: Outputs>(shadow: &Shadow, duty: Duty) -> O::Duties {
    O::Duties::from_fn(|index| health::asked::<O>(shadow, index).min(duty))
}

/// How far one chip is with a discharge. A first restart goes without, so that it stays quick.
///
/// ```text
/// Unneeded --a restart does not help--> Advised --no tries left--> Asked --FAIL2 is low--> Running
/// ```
///
/// The last two are for a supervisor. Without one, the call that finds it `Advised` does it all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discharging {
    Unneeded,
    Advised,
    Asked,
    /// At this duty, which a step has no pins to ask for.
    Running(Duty),
}

impl Discharging {
    pub(crate) fn is_advised(self) -> bool {
        self != Self::Unneeded
    }

    /// After a restart that has ended with the pins as `shown`.
    pub(crate) const fn after(shown: Protection) -> Self {
        if shown.is_fail2_low() {
            Self::Advised
        } else {
            Self::Unneeded
        }
    }

    /// After a supervisor's `request`. A restart counts as no help until the pins are seen high.
    pub(crate) const fn after_request(self, request: Request) -> Self {
        match (self, request) {
            (_, Request::ClearLatch) => Self::Advised,
            (Self::Advised, Request::Contain) => Self::Asked,
            (Self::Asked | Self::Running(_), Request::PowerDown | Request::TryAgain) => {
                Self::Advised
            }
            _ => self,
        }
    }
}
