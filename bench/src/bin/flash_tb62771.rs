//! TB62771: power-up, perceptual brightness on DIM, and /FLT decoding.

#![no_std]
#![no_main]

use core::hint::black_box;

use bench::harness::{input, note, require};
use bench::stub::{Delay, Gpio, Pwm};
use panic_halt as _;
use tb62771_ctl::{Brightness, Config, FaultPins, Hertz, Ohms, Tb62771, checked};

#[cortex_m_rt::entry]
fn main() -> ! {
    let config = checked!(Config::new(Ohms::from_kilohms(20), Hertz::new(1_000)));
    let mut chip = Tb62771::new(Gpio(0), Pwm(1), Delay(2), config);
    let mut pins = FaultPins::new(Gpio(3));
    require(chip.power_up());
    loop {
        note(chip.set_brightness(Brightness::perceptual(*input())));
        black_box(note(chip.protection(&mut pins)));
    }
}
