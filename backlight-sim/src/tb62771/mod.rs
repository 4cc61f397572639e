//! The TB62771FTG: four LED channels, one enable, one PWM input and one fault output.

mod config;
mod state;

pub use config::Config;

use crate::{ControlPin, Pin, Pwm, PwmPin, StatusPin};
use state::State;

/// An LED output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Channel {
    /// OUT1.
    Out1,
    /// OUT2.
    Out2,
    /// OUT3.
    Out3,
    /// OUT4.
    Out4,
}

impl Channel {
    /// All channels, in order.
    pub const ALL: [Self; 4] = [Self::Out1, Self::Out2, Self::Out3, Self::Out4];
}

/// A condition that the chip protects itself against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// VIN is too low. Stops the chip, which then starts afresh with its latches clear.
    #[doc(alias = "UVLO1")]
    VinUnderVoltage,
    /// VCC is too low. Acts like [`Fault::VinUnderVoltage`].
    #[doc(alias = "UVLO2")]
    VccUnderVoltage,
    /// The die is too hot. Acts like [`Fault::VinUnderVoltage`]; see also
    /// [`Config::with_thermal_shutdown_on_flt`].
    #[doc(alias = "TSD")]
    ThermalShutdown,
    /// Pauses the boost. The light and /FLT do not change.
    #[doc(alias = "OVP")]
    OverVoltage,
    /// Over-current for fewer than five cycles at a time. The light and /FLT do not change.
    CurrentLimit,
    /// After five switching clocks with DIM running, latches with /FLT low and all channels dark.
    #[doc(alias = "OCP")]
    OverCurrent,
    /// The string gives no light. If [detected](Tb62771::detects_open), latches that channel off
    /// with /FLT low.
    LedOpen(Channel),
    /// Some LEDs of the string are bridged. If [detected](Tb62771::detects_short), the channel is
    /// off and /FLT low until the same detection finds the short gone.
    LedShort(Channel),
}

/// What the chip is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// EN is low.
    #[default]
    Shutdown,
    /// The boost is coming up.
    SoftStart,
    /// DIM is steadily low.
    Standby,
    /// DIM is high or pulsing.
    Operation,
    /// A protection has stopped every channel.
    Halted,
}

/// What the boost regulates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ControlMode {
    /// The OVP pin: from the start, and after a DIM pulse under five switching clocks.
    #[default]
    Ovp,
    /// The lowest OUT pin: after a DIM pulse of six switching clocks or more.
    MinimumOut,
}

chip_handle! {
    /// A TB62771FTG.
    Tb62771, Tb62771
}

impl Tb62771 {
    /// EN.
    pub fn en(&self) -> ControlPin {
        ControlPin::new(self.wire(Pin::En))
    }

    /// DIM, in place of the level that [`Config::with_dim`] ties it to.
    pub fn dim(&self, pwm: Pwm) -> PwmPin {
        PwmPin::new(self.wire(Pin::Dim), pwm)
    }

    /// /FLT: low while a fault is reported and EN is high.
    pub fn flt(&self) -> StatusPin {
        StatusPin::new(self.wire(Pin::Flt))
    }

    /// A channel's light over a PWM period, from 0 to 1.
    pub fn light(&self, channel: Channel) -> f64 {
        self.look(|state| state.light(channel))
    }

    /// What the chip is doing.
    pub fn mode(&self) -> Mode {
        self.look(State::mode)
    }

    /// What the boost regulates.
    pub fn control_mode(&self) -> ControlMode {
        self.look(|state| state.control_mode)
    }

    /// Whether the boost is switching, at least while DIM is high.
    pub fn is_switching(&self) -> bool {
        self.look(State::is_switching)
    }

    /// Whether an open string would be noticed now. That takes DIM pulses in
    /// [`ControlMode::MinimumOut`], after the soft start.
    pub fn detects_open(&self) -> bool {
        self.look(State::detects_open)
    }

    /// Whether a shorted string would be noticed now. That takes the same as for an open one, and
    /// pulses of the [detection time](Config::with_short_detection_time).
    pub fn detects_short(&self) -> bool {
        self.look(State::detects_short)
    }
}
