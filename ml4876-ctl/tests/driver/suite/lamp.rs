//! The lamp-out latch, and outputs at the edge.

use ml4876_ctl::{Brightness, Error, Millivolts, VoltageRange};

use super::{Board, Flavour, Sim, model};

#[test]
fn the_lamp_out_latch_clears_with_the_contrast_supply_running() {
    let sim = Sim::new();
    let Board { model, mut chip } = Board::new(&sim, 3_300, 3_300);
    chip.set_brightness(Brightness::FULL).wait().unwrap();
    chip.power_up().wait().unwrap();
    model.inject(model::Fault::LampOut);
    model.remove(model::Fault::LampOut);
    assert_eq!(model.light(), 0.0);

    let accesses = sim.access_count();
    chip.clear_latch().wait().unwrap();
    // L ON twice, and each voltage once.
    assert_eq!((model.light(), sim.access_count() - accesses), (1.0, 4));
}

#[test]
fn an_output_that_falls_short_is_refused_before_any_pin_moves() {
    for (full_scale, max_duty) in [(0, 255), (2_499, 255), (2_999, 255), (3_000, 1)] {
        let sim = Sim::new();
        let mut chip = Board::new(&sim, full_scale, max_duty).chip;
        assert!(matches!(chip.power_up().wait(), Err(Error::AnalogRange)));
        assert!(matches!(chip.standby().wait(), Err(Error::AnalogRange)));
        assert_eq!(sim.access_count(), 0);
    }
}

#[test]
fn the_coarsest_and_the_finest_pwm_reach_full_light() {
    for max_duty in [2, u16::MAX] {
        let Board { model, mut chip } = Board::new(&Sim::new(), 3_000, max_duty);
        chip.set_brightness(Brightness::FULL).wait().unwrap();
        chip.power_up().wait().unwrap();
        backlight_tests::assert_near(model.light(), 1.0, 0.000_1);
    }
}

#[test]
fn a_range_must_rise() {
    let valid =
        |(low, high)| VoltageRange::new(Millivolts::new(low), Millivolts::new(high)).is_ok();
    assert!([(0, 1), (0, 65_000)].into_iter().all(valid));
    assert!(
        ![(0, 0), (2, 1), (0, 65_001), (u32::MAX, u32::MAX)]
            .into_iter()
            .any(valid)
    );
}

#[test]
fn errors_name_the_part() {
    let errors = [
        Error::OnOff(1),
        Error::LOn(2),
        Error::Brightness(3),
        Error::Contrast(4),
    ];
    let texts = [
        "ON/OFF failed: 1",
        "L ON failed: 2",
        "the brightness output failed: 3",
        "the contrast output failed: 4",
    ];
    assert_eq!(errors.map(|error| error.to_string()), texts);
}
