//! The M62295GP: a controller for a piezo CCFL inverter, with no fault output.

mod config;
mod state;
mod terms;

pub use config::Config;
pub use terms::{Fault, Mode};

use crate::names::Pin;
use crate::pins::{Analog, AnalogPin, ControlPin};
use state::State;

chip_handle! {
    /// An M62295GP.
    M62295, M62295
}

impl M62295 {
    /// P/C.
    pub fn pc(&self) -> ControlPin {
        ControlPin::new(self.wire(Pin::Pc))
    }

    /// Adj2, in place of the voltage that [`Config::with_adj2_volts`] ties it to.
    pub fn adj2(&self, analog: Analog) -> AnalogPin {
        AnalogPin::new(self.wire(Pin::Adj2), analog)
    }

    /// The lamp's light, from 0 to 1. While lit it falls from 1 to 0.1 as Adj2 rises to 2.4 V.
    pub fn light(&self) -> f64 {
        self.look(State::light)
    }

    /// The voltage on Adj2.
    pub fn adj2_volts(&self) -> f64 {
        self.look(|state| state.adj2)
    }

    /// What the chip is doing.
    pub fn mode(&self) -> Mode {
        self.look(State::mode)
    }
}
