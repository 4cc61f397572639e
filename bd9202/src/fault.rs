//! FAIL1 and FAIL2, and the wipes that neither shows.

use core::fmt;

use backlight_core::{Micros, OptionalInput};
use embedded_hal::digital::PinState::Low;

use crate::chip::discharge::Discharge;
use crate::chip::last_fault::LastFault;
use crate::duty::Duty;
use crate::error::Error;

/// What [`check`](crate::Bd9202::check) found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Health {
    /// There was no sign of a wipe.
    Intact,
    /// The chip had lost its registers, or a failed call had left them in doubt. They are back.
    Restored,
}

/// What FAIL1 and FAIL2 show. Every fault here is latched.
///
/// Thermal shutdown and UVLO show on neither pin; [`check`](crate::Bd9202::check) finds those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Protection {
    /// No wired pin is low. The chip tests a string only while it is lit, so this says nothing about
    /// a channel that [`is_blind`](crate::Bd9202::is_blind).
    Normal,
    /// FAIL1 is low: the boost converter stopped on over-voltage or over-current.
    #[doc(alias = "OVP", alias = "OCP", alias = "FAIL1")]
    OverVoltageOrCurrent,
    /// FAIL2 is low: a lit string is open or shorted, and all channels have stopped.
    #[doc(alias = "FAIL2")]
    LedOpenOrShort,
    /// Both pins are low: one fault of each kind, or no supply on the pull-ups.
    Both,
    /// Neither pin is wired, or a latch was to be cleared on a chip that is powered down.
    NotObservable,
}

impl Protection {
    /// Whether the pins show a fault.
    pub const fn is_fault(self) -> bool {
        !matches!(self, Self::Normal | Self::NotObservable)
    }

    pub(crate) const fn is_fail1_low(self) -> bool {
        matches!(self, Self::OverVoltageOrCurrent | Self::Both)
    }

    pub(crate) const fn is_fail2_low(self) -> bool {
        matches!(self, Self::LedOpenOrShort | Self::Both)
    }

    /// What two chips would show if their pins were wired together.
    pub(crate) fn and(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::NotObservable, shown) | (shown, Self::NotObservable) => shown,
            (Self::Normal, fault) | (fault, Self::Normal) => fault,
            _ => Self::Both,
        }
    }
}

/// A fault pin could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FaultPinError<E1, E2> {
    /// FAIL1's error.
    Fail1(E1),
    /// FAIL2's error.
    Fail2(E2),
}

impl<E1: fmt::Debug, E2: fmt::Debug> fmt::Display for FaultPinError<E1, E2> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fail1(error) => write!(f, "FAIL1 failed: {error:?}"),
            Self::Fail2(error) => write!(f, "FAIL2 failed: {error:?}"),
        }
    }
}

impl<E1: fmt::Debug, E2: fmt::Debug> core::error::Error for FaultPinError<E1, E2> {}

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
    /// datasheet's board, with 27 pF on CP2 and 51 kΩ on BRT.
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
    /// The default of 2 s suits the 220 µF of the datasheet's board. It is spent only once plain
    /// restarts have not helped, and zero turns discharging off.
    #[doc(alias = "drain")]
    #[must_use]
    pub const fn with_discharge_time(mut self, time: Micros) -> Self {
        self.discharge.time = time;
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
