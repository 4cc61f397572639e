#![doc = include_str!("../README.md")]

#[macro_use]
mod macros;

mod access;
mod board;
mod breach;
mod bus_state;
mod chip;
mod delay;
mod fifos;
mod frame;
mod model;
mod names;
mod net;
mod pins;
mod selects;
mod signal;
mod sim;
mod spi;
mod tasks;
mod time;
mod trace;
mod waveform;
mod world;

pub mod bd9202;
pub mod bd9420;
pub mod m62295;
pub mod ml4876;
pub mod tb62771;

pub use access::{Error, Failure};
pub use breach::{Breach, BreachKind};
pub use delay::Delay;
pub use fifos::OnDrop;
pub use names::{ChipId, Part, Pin};
pub use pins::{Analog, AnalogPin, ControlPin, Pwm, PwmPin, StatusPin};
pub use sim::Sim;
pub use spi::{Bus, Device};
pub use trace::{Event, EventKind};
