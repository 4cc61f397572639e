//! The FAIL inputs, with what the board's parts make of their timing.

use backlight_core::{Micros, OptionalInput};
use embedded_hal::digital::PinState::Low;

use super::discharge::Discharge;
use super::last_fault::LastFault;
use crate::duty::Duty;
use crate::error::Error;
use crate::fault::{FaultPinError, Protection};

/// FAIL1 and FAIL2, apart from the bus so that another task can watch them. Both are open-drain
/// and need pull-ups; either may be [`NoPin`](crate::NoPin). The pins of several chips may
/// be wired together.
#[derive(Debug)]
pub struct FaultPins<F1, F2> {
    pub(crate) fail1: F1,
    pub(crate) fail2: F2,
    pub(crate) settle_time: Micros,
    pub(crate) least_tested: Duty,
    pub(crate) discharge: Discharge,
    /// For a supervisor of one chip.
    pub(crate) last_fault: LastFault<1>,
}

impl<F1, F2> FaultPins<F1, F2> {
    /// Takes the pins, without I/O.
    pub const fn new(fail1: F1, fail2: F2) -> Self {
        Self {
            fail1,
            fail2,
            settle_time: Micros::from_millis(100),
            least_tested: Duty::saturating(84),
            discharge: Discharge::DEFAULT,
            last_fault: LastFault::None,
        }
    }

    /// How long a fault that is still there takes to latch again after a restart: the boost's rise,
    /// a PWM period and the [filter time](crate::board::filter_time). The default is an assumed
    /// 100 ms.
    #[must_use]
    pub const fn with_settle_time(mut self, time: Micros) -> Self {
        self.settle_time = time;
        self
    }

    /// The least duty at which FAIL2 is sure to show a faulty string, from
    /// [`board::least_tested_duty`](crate::board::least_tested_duty). The default of 84 is that of the
    /// datasheet's board, with exactly 27 pF on CP2 and 51 kΩ on BRT.
    ///
    /// Set it for any other parts, for a capacitor's tolerance, and for a clock on BCT_SYNC_IN. It is
    /// `4.4 µs/pF × CP2 × clock`, rounded up, with the greatest capacitance and the fastest clock. For
    /// 27 pF ± 5 % that makes 88 at the 700 kHz that 51 kΩ may give, and 125 at 1 MHz.
    #[must_use]
    pub const fn with_least_tested_duty(mut self, duty: Duty) -> Self {
        self.least_tested = if duty.get() == 0 { Duty::LEAST } else { duty };
        self.discharge.duty = Discharge::duty_below(duty);
        self
    }

    /// How long two strings take to discharge the boost's output from the OVP threshold, with pulses
    /// too short for the chip to test: a seventh of the [least tested
    /// duty](Self::with_least_tested_duty), up to 29. Until then, healthy strings trip FAIL2 as shorts.
    ///
    /// That is `C × (V_OVP − V_string − 3.5 V) × 512 / (I × duty)`. Take the greatest capacitance and
    /// threshold, and the least string voltage and current. A chip may call 3.5 V on a pin a short.
    ///
    /// The default of 2 s suits the datasheet's board only at typical values. With 220 µF, 62.4 V,
    /// 38.4 V, 73 mA and a duty of 12, the formula gives 2.64 s, and a capacitor's tolerance adds to that.
    ///
    /// A time that you give is used as it is. A supervisor lengthens only the default: in proportion for
    /// a duty below 12, and fourfold for a chip that is not in a panel.
    ///
    /// The time is spent only once plain restarts have not helped. It makes `clear_latch` wait, and
    /// through a string that is still open it raises the output to the OVP threshold. Zero avoids both.
    #[doc(alias = "drain")]
    #[must_use]
    pub const fn with_discharge_time(mut self, time: Micros) -> Self {
        (self.discharge.time, self.discharge.is_assumed) = (time, false);
        self
    }

    /// Hands the pins back.
    pub fn release(self) -> (F1, F2) {
        (self.fail1, self.fail2)
    }
}

impl<F1: OptionalInput, F2: OptionalInput> FaultPins<F1, F2> {
    /// Reads the pins that are wired.
    ///
    /// # Errors
    /// A pin could not be read.
    pub fn protection(&mut self) -> Result<Protection, FaultPinError<F1::Error, F2::Error>> {
        let fail1 = F1::level(&mut self.fail1).map_err(FaultPinError::Fail1)?;
        let fail2 = F2::level(&mut self.fail2).map_err(FaultPinError::Fail2)?;
        Ok(match (fail1, fail2) {
            (Some(Low), Some(Low)) => Protection::Both,
            (Some(Low), _) => Protection::OverVoltageOrCurrent,
            (_, Some(Low)) => Protection::LedOpenOrShort,
            (None, None) => Protection::NotObservable,
            _ => Protection::Normal,
        })
    }
}

/// What clearing a latch gives: the state of the pins afterwards.
pub(crate) type Recovery<S, E, F1, F2> =
    Result<Protection, backlight_core::RecoveryError<Error<S, E>, FaultPinError<F1, F2>>>;
