//! The most arithmetic that runs on the target: fades, `FilteredPwm` and BD9420 hybrid dimming.

#![no_std]
#![no_main]

use core::hint::black_box;

use bd9420_ctl::{
    Backlight, Bd9420, Brightness, Config, Fade, FilteredPwm, Hertz, HybridVref, Millivolts, NoPin,
    Ohms, Picofarads, ThreeGroups, Vref, checked,
};
use bench::harness::{input, note, require};
use bench::stub::{Delay, Gpio, Pwm};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let config = checked!(Config::new(
        Ohms::from_kilohms(100),
        Picofarads::from_microfarads(1),
        Hertz::new(200)
    ));
    let groups = ThreeGroups::new(NoPin, Pwm(1), Pwm(2), Pwm(3));
    let vref = HybridVref::new(FilteredPwm::new(Pwm(4), Millivolts::new(3_300)), Vref::MAX);
    let mut chip = Bd9420::new(Gpio(0), groups, vref, Delay(5), config);
    require(chip.power_up());
    loop {
        note(chip.fade_to(Brightness::perceptual(*input()), *input(), &mut Delay(6)));
        let fade =
            Fade::new(chip.brightness(), *input(), *input()).retarget(*input(), *input(), *input());
        note(chip.set_group_brightness(*input(), fade.at(*input())));
        black_box(chip.is_blind(*input()));
    }
}
