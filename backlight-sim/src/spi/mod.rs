//! The SPI bus.

mod bus;
mod device;
mod operation;
mod wires;

pub use bus::Bus;
pub use device::Device;
pub(crate) use wires::BusState;
