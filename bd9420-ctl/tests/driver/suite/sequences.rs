//! Exact pin sequences, on embedded-hal-mock.

use backlight_tests::mocks::{High, Low, duties, input, output, waits};
use bd9420_ctl::{
    AnalogVref, Brightness, FaultPins, FilteredPwm, Micros, Millivolts, NoPin, Pair, Protection,
    ThreeGroups, Triple, TwoGroups,
};

use super::{Adc, Bd9420, CONFIG, Flavour, vref};

#[test]
fn three_groups_with_the_datasheets_times() {
    // 83.2 ms / 0.95 and a PWM period; 1.748 s / 0.95; 1.35 MΩ × ln(7.575 / 3.6) × 1 µF.
    let times = [
        10_000,
        87_579 + 6_667,
        10_000,
        87_579 + 6_667,
        1_839_607,
        1_004_300,
    ];
    let (a, b, c) = (
        duties(100, &[0, 0, 100, 100, 0]),
        duties(200, &[0, 0, 200, 50, 50, 0]),
        duties(1, &[0, 0, 1, 1, 0]),
    );
    let groups = ThreeGroups::new(output(&[High, High]), a, b, c);
    let mut chip = Bd9420::new(
        output(&[Low, High, Low, High, Low]),
        groups,
        NoPin,
        waits(&times),
        CONFIG,
    );
    let mut pins = FaultPins::new(input(&[High, High]), NoPin);

    chip.set_brightness(Brightness::FULL).wait().unwrap();
    chip.power_up().wait().unwrap();
    chip.set_group_brightness(Pair::Ch34, Brightness::linear(0x4000))
        .wait()
        .unwrap();
    assert_eq!(chip.clear_latch(&mut pins).wait(), Ok(Protection::Running));
    chip.power_down().wait().unwrap();
    assert_eq!(
        chip.clear_latch(&mut pins).wait(),
        Ok(Protection::NotObservable)
    );
    assert_eq!(
        chip.group_brightness(Pair::Ch34),
        Brightness::linear(0x4000)
    );

    let (mut stb, groups, NoPin, mut delay) = chip.release();
    let (mut sel, mut a, mut b, mut c) = groups.release();
    for pin in [&mut stb, &mut sel, &mut pins.release().0] {
        pin.done();
    }
    for pwm in [&mut a, &mut b, &mut c] {
        pwm.done();
    }
    delay.done();
}

#[test]
fn two_groups_with_vref_and_every_wait_changed() {
    let config = CONFIG
        .with_low_time(Micros::new(1))
        .with_start_up_time(Micros::new(2))
        .with_discharge_time(Micros::new(3));
    let groups = TwoGroups::new(
        output(&[Low, Low]),
        duties(100, &[0, 0]),
        duties(200, &[0, 200, 200, 0]),
    );
    let dac = FilteredPwm::new(duties(3_300, &[900, 1_200, 1_200]), Millivolts::new(3_300));
    let (stb, delay) = (
        output(&[Low, High, Low, High, Low]),
        waits(&[1, 2, 1, 2, 4, 3]),
    );
    let mut chip = Bd9420::new(stb, groups, AnalogVref::new(dac, vref(900)), delay, config);
    let ovp = &mut Adc(|| Some(2_000));
    let mut pins = FaultPins::new(NoPin, ovp).with_settle_time(Micros::new(4));

    chip.power_up().wait().unwrap();
    chip.set_group_brightness(Triple::Ch456, Brightness::FULL)
        .wait()
        .unwrap();
    chip.set_vref(vref(1_200)).wait().unwrap();
    assert_eq!(
        (chip.vref(), chip.brightness()),
        (vref(1_200), Brightness::FULL)
    );
    assert_eq!(
        chip.clear_latch(&mut pins).wait(),
        Ok(Protection::OutputInRange)
    );
    chip.power_down().wait().unwrap();

    let (mut stb, groups, dac, mut delay) = chip.release();
    let (mut sel, mut a, mut c) = groups.release();
    for pin in [&mut stb, &mut sel] {
        pin.done();
    }
    for pwm in [&mut a, &mut c, &mut dac.release().release()] {
        pwm.done();
    }
    delay.done();
}
