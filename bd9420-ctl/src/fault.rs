//! The chip has no fault pin. This decodes the two things that can be observed: RT and OVP.

use core::fmt;

#[cfg(feature = "async")]
use backlight_core::asynch::{FaultSignal, OptionalWait};
use backlight_core::{Micros, Millivolts, OptionalInput};
use embedded_hal::digital::PinState;

// The limits of the electrical table at which some chip stops, so that "in range" holds for all.
const LEAST_OVP_MV: u32 = 2_880;
const LEAST_OVP_RELEASE_MV: u32 = LEAST_OVP_MV - 250;
const GREATEST_SCP_MV: u32 = 150;

/// What RT and the OVP pin show. A single latched channel, UVLO, thermal shutdown and over-current
/// show on neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Protection {
    /// RT is high and OVP, if sensed, is in range. Single channels may still have latched, and short
    /// pulses [mask](crate::Bd9420::is_blind) the faults of a string.
    Running,
    /// OVP is in range and RT is not sensed, so the chip may still have latched off.
    OutputInRange,
    /// The OVP pin reached 2.88 V, where a chip may stop, and is not yet below 2.63 V, where every
    /// chip runs again. A chip that stays stopped latches.
    #[doc(alias = "OVP")]
    OverVoltage,
    /// The OVP pin is below 0.15 V, where a chip may stop. A chip that stays stopped latches.
    #[doc(alias = "SCP")]
    OutputShort,
    /// RT is low: the whole chip has latched off, or RT is shorted to ground. The latch may be from
    /// over-voltage, a shorted output, a string shorted to ground, or faults on every channel.
    Halted,
    /// RT is low, and the OVP pin still shows over-voltage.
    HaltedOverVoltage,
    /// RT is low, and the OVP pin is below 0.15 V: a shorted output, or no supply.
    HaltedOutputShort,
    /// A power-up or restart failed or was dropped. `power_up` or `clear_latch` finishes it. Under a
    /// `Supervisor`, it also shows during each start and restart.
    Interrupted,
    /// Neither pin is sensed, the chip is powered down, or it shows no fault but has been dark since
    /// power-up.
    NotObservable,
}

impl Protection {
    /// Whether the chip needs attention now.
    pub const fn is_fault(self) -> bool {
        !matches!(
            self,
            Self::Running | Self::OutputInRange | Self::NotObservable
        )
    }
}

impl fmt::Display for Protection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Running => "running (RT)",
            Self::OutputInRange => "the output is in range (OVP)",
            Self::OverVoltage => "over-voltage (OVP)",
            Self::OutputShort => "a shorted output (OVP)",
            Self::Halted => "halted (RT)",
            Self::HaltedOverVoltage => "halted, with over-voltage (RT and OVP)",
            Self::HaltedOutputShort => "halted, with a shorted output or no supply (RT and OVP)",
            Self::Interrupted => "a start has not finished",
            Self::NotObservable => "not observable",
        })
    }
}

/// A sensed pin could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FaultPinError<RT, OVP = core::convert::Infallible> {
    /// The error of the RT input.
    Rt(RT),
    /// The error of the OVP measurement.
    Ovp(OVP),
}

impl<RT: fmt::Debug, OVP: fmt::Debug> fmt::Display for FaultPinError<RT, OVP> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rt(error) => write!(f, "RT failed: {error:?}"),
            Self::Ovp(error) => write!(f, "OVP failed: {error:?}"),
        }
    }
}

impl<RT: fmt::Debug, OVP: fmt::Debug> core::error::Error for FaultPinError<RT, OVP> {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Output {
    InRange,
    Over,
    Short,
}

/// The RT input and the [`OvpSense`](crate::OvpSense), each of which may be [`NoPin`](crate::NoPin),
/// apart from the driver so that another task can await RT.
///
/// RT is about 2 V and its current sets the frequency, so it needs a high-impedance comparator or
/// buffer, whose output is high while RT is.
#[derive(Debug)]
pub struct FaultPins<RT, OVP> {
    rt: RT,
    pub(crate) ovp: OVP,
    pub(crate) settle_time: Option<Micros>,
    output: Output,
}

impl<RT, OVP> FaultPins<RT, OVP> {
    /// Takes the inputs, without I/O.
    pub const fn new(rt: RT, ovp: OVP) -> Self {
        Self {
            rt,
            ovp,
            settle_time: None,
            output: Output::InRange,
        }
    }

    /// How long a fault that is still there takes to show again after a restart. The default is the
    /// longest [latch time](crate::table::Fault::latch_time), that of over-voltage, plus 5 %.
    #[must_use]
    pub const fn with_settle_time(mut self, time: Micros) -> Self {
        self.settle_time = Some(time);
        self
    }

    /// The chip's comparator starts afresh with the chip.
    pub(crate) const fn forget(&mut self) {
        self.output = Output::InRange;
    }

    /// Has the hysteresis go on from `shown`, whatever was read since.
    pub(crate) const fn following(&mut self, shown: Protection) -> &mut Self {
        self.output = match shown {
            Protection::OverVoltage | Protection::HaltedOverVoltage => Output::Over,
            _ => Output::InRange,
        };
        self
    }

    /// Hands the inputs back.
    pub fn release(self) -> (RT, OVP) {
        (self.rt, self.ovp)
    }
}

impl<RT: OptionalInput, OVP> FaultPins<RT, OVP> {
    /// Reads RT, and decodes it together with a measurement of the OVP pin.
    pub(crate) fn decode<E>(
        &mut self,
        ovp: Result<Option<Millivolts>, E>,
    ) -> Result<Protection, FaultPinError<RT::Error, E>> {
        let output = ovp.map_err(FaultPinError::Ovp)?.map(|ovp| self.track(ovp));
        Ok(
            match (RT::level(&mut self.rt).map_err(FaultPinError::Rt)?, output) {
                (Some(PinState::Low), Some(Output::Over)) => Protection::HaltedOverVoltage,
                (Some(PinState::Low), Some(Output::Short)) => Protection::HaltedOutputShort,
                (Some(PinState::Low), _) => Protection::Halted,
                (_, Some(Output::Over)) => Protection::OverVoltage,
                (_, Some(Output::Short)) => Protection::OutputShort,
                (Some(PinState::High), _) => Protection::Running,
                (None, Some(Output::InRange)) => Protection::OutputInRange,
                (None, None) => Protection::NotObservable,
            },
        )
    }

    fn track(&mut self, ovp: Millivolts) -> Output {
        let was_over = self.output == Output::Over;
        self.output = match ovp.get() {
            mv if mv < GREATEST_SCP_MV => Output::Short,
            mv if mv >= LEAST_OVP_MV || (was_over && mv >= LEAST_OVP_RELEASE_MV) => Output::Over,
            _ => Output::InRange,
        };
        self.output
    }
}

#[cfg(feature = "async")]
impl<RT: embedded_hal_async::digital::Wait, OVP> FaultPins<RT, OVP> {
    /// Waits until RT is low, and returns at once if it already is.
    ///
    /// RT is also low while STB is, so then ask the driver for the
    /// [`protection`](crate::asynch::Bd9420::protection) state.
    ///
    /// # Errors
    /// The pin could not be read.
    pub async fn wait_for_fault(&mut self) -> Result<(), FaultPinError<RT::Error>> {
        self.rt.wait_for_low().await.map_err(FaultPinError::Rt)
    }
}

#[cfg(feature = "async")]
impl<RT: OptionalWait, OVP> FaultSignal for FaultPins<RT, OVP> {
    async fn signalled(&mut self) {
        RT::signalled(&mut self.rt).await;
    }
}

/// What clearing a latch gives: the state of the pins afterwards.
pub(crate) type Recovery<STB, G, V, RT, OVP> = Result<
    Protection,
    backlight_core::RecoveryError<crate::Error<STB, G, V>, FaultPinError<RT, OVP>>,
>;
