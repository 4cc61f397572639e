//! A single stub write: what every flash figure is counted above.

#![no_std]
#![no_main]

use bench::harness::{input, note};
use bench::stub::Spi;
use embedded_hal::spi::SpiDevice;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut spi = Spi(0);
    loop {
        note(spi.write(input::<[u8; 2]>()));
    }
}
