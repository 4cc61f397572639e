//! The SPI bus.

mod bus;
mod device;
mod operation;

pub use bus::Bus;
pub use device::Device;
