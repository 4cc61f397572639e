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
    /// The board has given no time.
    pub(crate) is_assumed: bool,
}

impl Discharge {
    /// The datasheet's board at its least current and at typical values: two strings of 73 mA take
    /// 220 µF from the 58 V of OVP to 42.4 V in 2.0 s. The table's limits need more, but users'
    /// watchdogs rely on this time.
    pub(crate) const DEFAULT: Self = Self {
        duty: Duty::saturating(12),
        time: Micros::from_millis(2_000),
        is_assumed: true,
    };

    /// For a supervisor, which keeps no caller waiting: an assumed time grows as the pulses shrink.
    pub(crate) fn supervised(self) -> Self {
        let factor = Self::DEFAULT.duty.get().div_ceil(self.duty.get().max(1));
        self.stretched(factor.into())
    }

    /// For a supervisor's lone chip, which has one discharge where a search has four.
    pub(crate) fn last_resort(self) -> Self {
        self.supervised().stretched(4)
    }

    fn stretched(mut self, factor: u32) -> Self {
        if self.is_assumed {
            self.time = Micros::new(self.time.get().saturating_mul(factor));
        }
        self
    }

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
        let time = self.time.get();
        let time = match strings_lit::<O>(shadow, self.duty) {
            0 => 0,
            1 => time.saturating_mul(2),
            2..4 => time,
            4..8 => time / 2,
            _ => time / 4,
        };
        (time != 0).then_some(Micros::new(time))
    }
}

/// How many strings are asked for at least `duty`.
pub(crate) fn strings_lit<O: Outputs>(shadow: &Shadow, duty: Duty) -> usize {
    let lit = (0..O::COUNT).filter(|&index| health::asked::<O>(shadow, index) >= duty);
    lit.fold(0, |sum, _| sum.saturating_add(O::WIDTH))
}

/// The request with its pulses cut to `duty`, so that no channel shows more than was asked.
pub(crate) fn shortened<O: Outputs>(shadow: &Shadow, duty: Duty) -> O::Duties {
    O::Duties::from_fn(|index| health::asked::<O>(shadow, index).min(duty))
}

/// How far one chip is with a discharge. A call that clears a latch makes one if it finds it `Advised`,
/// so that a first restart stays quick. A supervisor makes one after its last try, however that went:
///
/// ```text
/// Unneeded --a try--> Tried --no tries left--> Asked --FAIL2 is low--> Running --> Unneeded
///                                                ^-------too dim---------'
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discharging {
    Unneeded,
    Advised,
    /// Each discharge needs a try before it, or a fault that keeps returning would never be given up.
    Tried,
    Asked,
    /// It was too dim for a discharge, so it has had a plain restart.
    Postponed,
    /// At this duty, which a step has no pins to ask for.
    Running(Duty),
}

impl Discharging {
    pub(crate) fn is_advised(self) -> bool {
        self == Self::Advised
    }

    /// After a restart that has ended with the pins as `shown`.
    pub(crate) const fn after(shown: Protection) -> Self {
        if shown.is_fail2_low() {
            Self::Advised
        } else {
            Self::Unneeded
        }
    }

    /// After a supervisor's `request`.
    pub(crate) const fn after_request(self, request: Request) -> Self {
        match (self, request) {
            (_, Request::ClearLatch) => Self::Tried,
            (Self::Advised | Self::Tried, Request::Contain) => Self::Asked,
            (_, Request::PowerDown | Request::TryAgain) => self.called_off(),
            _ => self,
        }
    }

    /// Puts off a supervisor's discharge until it next runs out of tries.
    pub(crate) const fn called_off(self) -> Self {
        match self {
            Self::Asked | Self::Postponed | Self::Running(_) => Self::Tried,
            _ => self,
        }
    }

    /// What a supervisor restarts the chip for, if anything, now that the pins have `shown` this.
    pub(crate) fn restart_for<O: Outputs>(
        self,
        shown: Protection,
        discharge: Discharge,
        shadow: &Shadow,
    ) -> Option<Self> {
        let may_help = shown == Protection::LedOpenOrShort && discharge.time.get() != 0;
        let is_lit = strings_lit::<O>(shadow, discharge.duty) != 0;
        match self {
            Self::Asked | Self::Postponed if may_help && is_lit => {
                Some(Self::Running(discharge.duty))
            }
            Self::Asked if may_help => Some(Self::Postponed),
            Self::Running(_) => Some(Self::Unneeded),
            _ => None,
        }
    }
}
