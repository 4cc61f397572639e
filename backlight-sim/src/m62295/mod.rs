//! The M62295GP: a controller for a piezo CCFL inverter, with no fault output.

mod config;
mod state;

pub use config::Config;

use crate::{Analog, AnalogPin, ControlPin, Pin};
use state::State;

/// A condition that the chip protects itself against. There is no light while one applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// A short with the tube current at its maximum. Latches after the Cscp2 time.
    ShortFullCurrent,
    /// A short with no tube current. Latches after the Cscp2 time.
    ShortNoCurrent,
    /// The lamp is disconnected. Latches after the Cscp1 time at start-up, and after the Cscp2
    /// time once the lamp has struck.
    LampOpen,
    /// The lamp does not strike. Latches after the Cscp1 time, and does not apply to a lamp that
    /// has struck already.
    BlackMode,
    /// VCC is too low. Stops the chip, which then starts afresh.
    #[doc(alias = "UVLO")]
    UnderVoltage,
}

/// What the chip is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// P/C is low.
    Shutdown,
    /// The inverter runs, and the lamp has not struck.
    StartUp,
    /// The lamp has struck.
    Operation,
    /// A protection has stopped the inverter.
    Halted,
}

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
