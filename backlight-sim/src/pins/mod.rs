//! The microcontroller's ends of the wires.

mod analog;
mod control;
mod pwm;
mod status;
mod wire;

pub use analog::{Analog, AnalogPin};
pub use control::ControlPin;
pub use pwm::{Pwm, PwmPin};
pub use status::StatusPin;
pub(crate) use wire::Wire;
