//! `lp586x`: initialise an LP5861, then set eight 16-bit channels.

#![no_std]
#![no_main]

use bench::harness::{input, note, require};
use bench::stub::{Delay, Spi};
use lp586x::{ConfigBuilder, Lp586x, PwmAccess};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let config = ConfigBuilder::new_lp5861();
    let mut chip = require(Lp586x::new_with_spi_device(&config, Spi(0), Delay(1)));
    loop {
        note(chip.set_pwm(0, input::<[u16; 8]>()));
    }
}
