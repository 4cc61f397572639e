//! Exact pin sequences, on embedded-hal-mock.

use backlight_tests::mocks::{High, Low, duties, input, output, waits};
use tb62771_ctl::{Brightness, Config, FaultPins, Hertz, Micros, Mode, NoPin, Ohms, Protection};

use super::{Flavour, Tb62771};

#[test]
fn power_up_stand_by_restart_and_power_down() {
    let config = Config::new(Ohms::new(7_350), Hertz::new(1_000)).unwrap();
    let mut chip = Tb62771::new(
        output(&[Low, High, Low, High, Low]),
        duties(1_000, &[0, 0, 500, 0, 500, 0, 500, 0]),
        waits(&[10_000, 100_000, 10_000, 100_000, 100_000]),
        config,
    );
    let mut pins = FaultPins::new(input(&[Low, High]));
    let half = Brightness::linear(0x8000);

    chip.set_brightness(half).wait().unwrap();
    assert_eq!(chip.mode(), Mode::Shutdown);
    chip.power_up().wait().unwrap();
    chip.set_brightness(half).wait().unwrap();
    chip.standby().wait().unwrap();
    assert_eq!(chip.mode(), Mode::Standby);
    chip.power_up().wait().unwrap();
    assert_eq!(chip.mode(), Mode::Operation);
    assert_eq!(
        chip.clear_latch(&mut pins).wait(),
        Ok(Protection::ClearedByRestart)
    );
    chip.power_down().wait().unwrap();
    assert_eq!(
        chip.clear_latch(&mut pins).wait(),
        Ok(Protection::NotObservable)
    );
    assert_eq!(chip.brightness(), half);

    let (mut en, mut dim, mut delay) = chip.release();
    en.done();
    dim.done();
    delay.done();
    pins.release().done();
}

#[test]
fn dim_tied_high_with_every_wait_changed() {
    let config = Config::dim_tied_high()
        .with_low_time(Micros::new(1))
        .with_start_up_time(Micros::new(2));
    let mut chip = Tb62771::new(
        output(&[Low, High, Low, High, Low, High]),
        NoPin,
        waits(&[1, 2, 1, 2, 3, 1, 2]),
        config,
    );
    let mut pins = FaultPins::new(input(&[High, Low, Low])).with_settle_time(Micros::new(3));

    chip.power_up().wait().unwrap();
    assert_eq!(chip.brightness(), Brightness::FULL);
    assert_eq!(chip.protection(&mut pins), Ok(Protection::Normal));
    assert_eq!(
        chip.protection(&mut FaultPins::new(NoPin)),
        Ok(Protection::NotObservable)
    );
    assert_eq!(chip.clear_latch(&mut pins).wait(), Ok(Protection::Returned));
    assert_eq!(
        chip.clear_latch(&mut FaultPins::new(NoPin)).wait(),
        Ok(Protection::NotObservable)
    );

    let (mut en, NoPin, mut delay) = chip.release();
    en.done();
    delay.done();
    pins.release().done();
}
