//! Exact pin sequences, on embedded-hal-mock.

use backlight_tests::mocks::{High, Low, duties, output, waits};
use ml4876_ctl::{
    Adjust, Brightness, Config, Contrast, FilteredPwm, Micros, Millivolts, Mode, NoPin,
};

use super::{Flavour, Ml4876, range};

#[test]
fn two_pins_alone() {
    let config = Config::default()
        .with_low_time(Micros::new(1))
        .with_start_up_time(Micros::new(2));
    let (on_off, l_on) = (
        output(&[Low, High, Low]),
        output(&[Low, High, Low, High, Low]),
    );
    let mut chip = Ml4876::new(on_off, l_on, NoPin, NoPin, waits(&[1, 2, 1, 1]), config);

    assert_eq!(
        (chip.mode(), chip.brightness()),
        (Mode::Shutdown, Brightness::FULL)
    );
    chip.standby().wait().unwrap();
    assert_eq!(chip.mode(), Mode::Standby);
    chip.power_up().wait().unwrap();
    assert_eq!(chip.mode(), Mode::Operation);
    chip.clear_latch().wait().unwrap();
    chip.power_down().wait().unwrap();

    let (mut on_off, mut l_on, NoPin, NoPin, mut delay) = chip.release();
    on_off.done();
    l_on.done();
    delay.done();
}

#[test]
fn more_voltage_is_less_light() {
    let point = |millivolts, range| {
        Adjust::new(
            FilteredPwm::new(duties(3_300, millivolts), Millivolts::new(3_300)),
            range,
        )
    };
    let brightness = point(&[2_500, 500, 2_000, 2_500], range(500, 2_500));
    let contrast = point(&[2_000, 1_000, 3_000], range(1_000, 3_000));
    let (on_off, l_on) = (output(&[Low, High]), output(&[Low, High, Low]));
    let mut chip = Ml4876::new(
        on_off,
        l_on,
        brightness,
        contrast,
        waits(&[10_000; 3]),
        Config::new(),
    );

    chip.power_up().wait().unwrap();
    for level in [u16::MAX, 0x4000, 0] {
        chip.set_brightness(Brightness::linear(level))
            .wait()
            .unwrap();
    }
    for place in [0, u16::MAX] {
        chip.set_contrast(Contrast::new(place)).wait().unwrap();
        assert_eq!(chip.contrast().get(), place);
    }

    let (mut on_off, mut l_on, brightness, contrast, mut delay) = chip.release();
    on_off.done();
    l_on.done();
    brightness.release().release().done();
    contrast.release().release().done();
    delay.done();
}
