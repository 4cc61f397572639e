//! The TB62771FTG: four LED channels, one enable, one PWM input and one fault output.

mod config;
mod state;
mod terms;

pub use config::Config;
pub use terms::{Channel, ControlMode, Fault, Mode};

use crate::names::Pin;
use crate::pins::{ControlPin, Pwm, PwmPin, StatusPin};
use state::State;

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
