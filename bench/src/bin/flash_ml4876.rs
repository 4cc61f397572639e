//! ML4876: power-up, and perceptual brightness on a DAC. The chip reports no fault.

#![no_std]
#![no_main]

use bench::harness::{input, note, require};
use bench::stub::{Dac, Delay, Gpio};
use ml4876_ctl::{Adjust, Brightness, Config, Millivolts, Ml4876, NoPin, VoltageRange, checked};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let range = checked!(VoltageRange::new(
        Millivolts::new(500),
        Millivolts::new(3_000)
    ));
    let lamp = Adjust::new(Dac(2), range);
    let mut chip = Ml4876::new(Gpio(0), Gpio(1), lamp, NoPin, Delay(3), Config::new());
    require(chip.power_up());
    loop {
        note(chip.set_brightness(Brightness::perceptual(*input())));
    }
}
