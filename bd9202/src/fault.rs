//! FAIL1 and FAIL2, and the wipes that neither shows.

use core::fmt;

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

impl fmt::Display for Protection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Normal => "no FAIL pin is low",
            Self::OverVoltageOrCurrent => "over-voltage or over-current (FAIL1)",
            Self::LedOpenOrShort => "an open or shorted string (FAIL2)",
            Self::Both => "a boost fault and a string fault (FAIL1 and FAIL2)",
            Self::NotObservable => "not observable",
        })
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
