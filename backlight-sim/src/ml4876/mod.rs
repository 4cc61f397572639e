//! The ML4876: a CCFL lamp driver and a contrast supply, with no fault output.

mod config;
mod state;
mod terms;

pub use config::Config;
pub use terms::{Fault, Mode};

use crate::names::Pin;
use crate::pins::{Analog, AnalogPin, ControlPin};
use state::State;

chip_handle! {
    /// An ML4876 whose supply is present.
    Ml4876, Ml4876
}

impl Ml4876 {
    /// ON/OFF.
    pub fn on_off(&self) -> ControlPin {
        ControlPin::new(self.wire(Pin::OnOff))
    }

    /// L ON.
    pub fn l_on(&self) -> ControlPin {
        ControlPin::new(self.wire(Pin::LOn))
    }

    /// The brightness control point, in place of [`Config::with_brightness_volts`].
    pub fn brightness(&self, analog: Analog) -> AnalogPin {
        AnalogPin::new(self.wire(Pin::Brightness), analog)
    }

    /// The contrast control point, in place of [`Config::with_contrast_volts`].
    pub fn contrast(&self, analog: Analog) -> AnalogPin {
        AnalogPin::new(self.wire(Pin::Contrast), analog)
    }

    /// The lamp's light, from 0 to 1. It falls in a straight line as the voltage rises through the
    /// [board's range](Config::with_brightness_range).
    pub fn light(&self) -> f64 {
        self.look(State::light)
    }

    /// Where the contrast voltage is in the [board's range](Config::with_contrast_range), from 0
    /// to 1, or `None` while the contrast supply is off.
    pub fn contrast_level(&self) -> Option<f64> {
        self.look(State::contrast_level)
    }

    /// The voltage at the brightness control point.
    pub fn brightness_volts(&self) -> f64 {
        self.look(|state| state.brightness)
    }

    /// The voltage at the contrast control point.
    pub fn contrast_volts(&self) -> f64 {
        self.look(|state| state.contrast)
    }

    /// What the chip is doing.
    pub fn mode(&self) -> Mode {
        self.look(State::mode)
    }
}
