//! `pwm-pca9685`: initialise, then set eight 12-bit channels.

#![no_std]
#![no_main]

use bench::harness::{input, note, require};
use bench::stub::Twi;
use panic_halt as _;
use pwm_pca9685::Channel::{C0, C1, C2, C3, C4, C5, C6, C7};
use pwm_pca9685::{Address, Pca9685};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut chip = require(Pca9685::new(Twi(0), Address::default()));
    require(chip.enable());
    loop {
        let mut duties = [C0, C1, C2, C3, C4, C5, C6, C7]
            .iter()
            .zip(input::<[u16; 8]>());
        note(duties.try_for_each(|(&channel, &duty)| chip.set_channel_off(channel, duty)));
    }
}
