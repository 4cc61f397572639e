//! `is31fl3743b-driver`: initialise, then set eight 8-bit channels.

#![no_std]
#![no_main]

use bench::harness::{input, note, require};
use bench::stub::Spi;
use is31fl3743b_driver::{CSy, Is31fl3743b, SWx};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut chip = require(Is31fl3743b::new(Spi(0)));
    loop {
        note(chip.set_led_brightness_bulk(SWx::SW1, CSy::CS1, input::<[u8; 8]>()));
    }
}
