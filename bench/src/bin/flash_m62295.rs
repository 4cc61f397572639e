//! M62295: power-up, and perceptual brightness on a DAC. The chip reports no fault.

#![no_std]
#![no_main]

use bench::harness::{input, note, require};
use bench::stub::{Dac, Delay, Gpio};
use m62295_ctl::{Brightness, Config, M62295};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut chip = M62295::new(Gpio(0), Dac(1), Delay(2), Config::new());
    require(chip.power_up());
    loop {
        note(chip.set_brightness(Brightness::perceptual(*input())));
    }
}
