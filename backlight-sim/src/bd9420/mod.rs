//! The BD9420F: six LED channels in two or three PWM groups, with no fault output.

mod config;
mod counter;
mod discharge;
mod state;
mod terms;

pub use config::Config;
pub use terms::{Channel, Fault, Mode};

use std::time::Duration;

use crate::names::Pin;
use crate::pins::{Analog, AnalogPin, ControlPin, Pwm, PwmPin, StatusPin};
use state::State;

chip_handle! {
    /// A BD9420F.
    Bd9420, Bd9420
}

impl Bd9420 {
    /// STB.
    pub fn stb(&self) -> ControlPin {
        ControlPin::new(self.wire(Pin::Stb))
    }

    /// SEL, in place of the level that [`Config::with_sel`] ties it to.
    pub fn sel(&self) -> ControlPin {
        ControlPin::new(self.wire(Pin::Sel))
    }

    /// PWMA, in place of the level that [`Config::with_pwm`] ties it to.
    pub fn pwm_a(&self, pwm: Pwm) -> PwmPin {
        PwmPin::new(self.wire(Pin::PwmA), pwm)
    }

    /// PWMB, likewise. The chip ignores it while SEL is low.
    pub fn pwm_b(&self, pwm: Pwm) -> PwmPin {
        PwmPin::new(self.wire(Pin::PwmB), pwm)
    }

    /// PWMC, likewise.
    pub fn pwm_c(&self, pwm: Pwm) -> PwmPin {
        PwmPin::new(self.wire(Pin::PwmC), pwm)
    }

    /// VREF, in place of the voltage that [`Config::with_vref_volts`] ties it to.
    pub fn vref(&self, analog: Analog) -> AnalogPin {
        self.change(|state| state.vref_driven = true);
        AnalogPin::new(self.wire(Pin::Vref), analog)
    }

    /// RT through a buffer. It is low while the whole chip is latched off, and also while STB is
    /// low or RT is grounded.
    pub fn rt(&self) -> StatusPin {
        StatusPin::new(self.wire(Pin::Rt))
    }

    /// A channel's light over a PWM period, from 0 to 1: its duty, times VREF's share of the
    /// [voltage for full light](Config::with_full_light_volts). The glow of a discharge counts as
    /// dark.
    pub fn light(&self, channel: Channel) -> f64 {
        self.look(|state| state.light(channel))
    }

    /// What the chip is doing.
    pub fn mode(&self) -> Mode {
        self.look(State::mode)
    }

    /// Whether the boost is switching.
    pub fn is_switching(&self) -> bool {
        self.look(State::is_switching)
    }

    /// The voltage on VREF.
    pub fn vref_volts(&self) -> f64 {
        self.look(|state| state.vref)
    }

    /// The voltage on the OVP pin.
    pub fn ovp_volts(&self) -> f64 {
        self.look(State::ovp_volts)
    }

    /// Whether VOUT is charged. The boost charges it, and only PWM that runs for a whole
    /// [discharge](Self::discharge_time) empties it.
    pub fn is_output_charged(&self) -> bool {
        self.look(|state| state.charged)
    }

    /// How long the LED drivers go on working after STB falls.
    pub fn discharge_time(&self) -> Duration {
        Duration::from_nanos(self.look(|state| state.config.discharge_time()))
    }
}
