//! The /FLT pin, and what its history tells.

use core::fmt;

use backlight_core::Micros;
#[cfg(feature = "async")]
use backlight_core::asynch::{FaultSignal, OptionalWait};
use embedded_hal::digital::PinState;

/// The detections that cannot act at the present brightness, on a chip with the slowest oscillator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Blind {
    /// The DIM pulse is under the 8 µs that short detection needs, or the board disables it.
    Short,
    /// The boost is in [`ControlMode::Ovp`](crate::ControlMode::Ovp).
    OpenAndShort,
    /// There are no DIM pulses, so over-current goes undetected too.
    All,
}

/// What /FLT shows, now and before. OVP and UVLO never show on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Protection {
    /// /FLT is high, and the DIM pulse is long enough for every detection.
    Normal,
    /// /FLT is high, but at this brightness that does not mean healthy.
    Blind(Blind),
    /// /FLT is low: an open or shorted string, over-current, or perhaps thermal shutdown, on which
    /// the datasheet contradicts itself. Healthy strings stay lit beside an open or shorted one.
    #[doc(alias = "FLT")]
    Tripped,
    /// /FLT went high again with no EN cycle: a short has passed, or heat or a dip in the supply
    /// has reset the chip. Reported once.
    SelfReleased,
    /// /FLT was low, and stays high after `clear_latch` with no detection blind. Only that call
    /// gives it.
    ClearedByRestart,
    /// /FLT was low, and is low again after `clear_latch`: the cause is still there.
    Returned,
    /// A power-up or restart failed or was dropped, so the chip is dark. `power_up` or `clear_latch`
    /// finishes it. Under a `Supervisor`, it also shows during each start and restart.
    Interrupted,
    /// /FLT is not wired, or the chip is powered down.
    NotObservable,
}

impl Protection {
    /// Whether the chip needs attention now.
    pub const fn is_fault(self) -> bool {
        matches!(self, Self::Tripped | Self::Returned | Self::Interrupted)
    }
}

impl fmt::Display for Protection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Normal => "/FLT is high",
            Self::Blind(Blind::Short) => "/FLT is high, but a short would not show",
            Self::Blind(Blind::OpenAndShort) => "/FLT is high, but no faulty string would show",
            Self::Blind(Blind::All) => "/FLT is high, but the chip is dark and tests nothing",
            Self::Tripped => "a faulty string, over-current or heat (/FLT)",
            Self::SelfReleased => "a fault has ended by itself",
            Self::ClearedByRestart => "a restart has cleared the fault",
            Self::Returned => "the fault is back after a restart (/FLT)",
            Self::Interrupted => "a start has not finished",
            Self::NotObservable => "not observable",
        })
    }
}

/// What /FLT last showed since EN rose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Episode {
    Quiet,
    Tripped,
    Returned,
}

impl Episode {
    pub(crate) const fn decode(&mut self, flt: PinState, blind: Option<Blind>) -> Protection {
        use PinState::{High, Low};
        let (next, protection) = match (flt, *self, blind) {
            (Low, Self::Returned, _) => (Self::Returned, Protection::Returned),
            (Low, _, _) => (Self::Tripped, Protection::Tripped),
            (High, Self::Quiet, Some(blind)) => (Self::Quiet, Protection::Blind(blind)),
            (High, Self::Quiet, None) => (Self::Quiet, Protection::Normal),
            (High, _, _) => (Self::Quiet, Protection::SelfReleased),
        };
        *self = next;
        protection
    }
}

/// The fault pin could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FaultPinError<E> {
    /// /FLT's error.
    Flt(E),
}

impl<E: fmt::Debug> fmt::Display for FaultPinError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Flt(error) = self;
        write!(f, "/FLT failed: {error:?}")
    }
}

impl<E: fmt::Debug> core::error::Error for FaultPinError<E> {}

/// /FLT, or [`NoPin`](crate::NoPin), apart from the driver so that another task can await it.
///
/// The pin is open-drain. The datasheet pulls it up to the chip's 5 V; for a 3.3 V MCU, pull it up
/// to 3.3 V instead.
#[derive(Debug)]
pub struct FaultPins<FLT> {
    pub(crate) flt: FLT,
    pub(crate) settle_time: Micros,
}

impl<FLT> FaultPins<FLT> {
    /// Takes the pin, without I/O.
    pub const fn new(flt: FLT) -> Self {
        Self {
            flt,
            settle_time: Micros::from_millis(100),
        }
    }

    /// How long a fault that is still there takes to show again after a restart. An open string
    /// shows only once the output has risen to the OVP threshold. The default is an assumed 100 ms.
    #[must_use]
    pub const fn with_settle_time(mut self, time: Micros) -> Self {
        self.settle_time = time;
        self
    }

    /// Hands the pin back.
    pub fn release(self) -> FLT {
        self.flt
    }
}

#[cfg(feature = "async")]
impl<FLT: embedded_hal_async::digital::Wait> FaultPins<FLT> {
    /// Waits until /FLT is low, and returns at once if it already is.
    ///
    /// Then ask the driver for the [`protection`](crate::asynch::Tb62771::protection) state: it
    /// knows the fault's history, and whether the chip is powered at all.
    ///
    /// # Errors
    /// The pin could not be read.
    pub async fn wait_for_fault(&mut self) -> Result<(), FaultPinError<FLT::Error>> {
        self.flt.wait_for_low().await.map_err(FaultPinError::Flt)
    }
}

#[cfg(feature = "async")]
impl<FLT: OptionalWait> FaultSignal for FaultPins<FLT> {
    async fn signalled(&mut self) {
        FLT::signalled(&mut self.flt).await;
    }
}

/// What clearing a latch gives: the state of the pin afterwards.
pub(crate) type Recovery<EN, DIM, FLT> =
    Result<Protection, backlight_core::RecoveryError<crate::Error<EN, DIM>, FaultPinError<FLT>>>;
