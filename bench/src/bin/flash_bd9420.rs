//! BD9420: power-up, perceptual brightness on three PWMs, and decoding of RT and OVP.

#![no_std]
#![no_main]

use core::hint::black_box;

use bd9420_ctl::{
    Bd9420, Brightness, Config, FaultPins, Hertz, NoPin, Ohms, Picofarads, ThreeGroups, checked,
};
use bench::harness::{input, note, require};
use bench::stub::{Adc, Delay, Gpio, Pwm};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let config = checked!(Config::new(
        Ohms::from_kilohms(100),
        Picofarads::from_microfarads(1),
        Hertz::new(200)
    ));
    let groups = ThreeGroups::new(NoPin, Pwm(1), Pwm(2), Pwm(3));
    let mut chip = Bd9420::new(Gpio(0), groups, NoPin, Delay(4), config);
    let mut pins = FaultPins::new(Gpio(5), Adc(6));
    require(chip.power_up());
    loop {
        note(chip.set_brightness(Brightness::perceptual(*input())));
        black_box(note(chip.protection(&mut pins)));
    }
}
