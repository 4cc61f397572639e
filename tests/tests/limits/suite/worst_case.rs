//! Verdicts and waits hold for a chip at the limits of its electrical table.

use std::time::Duration;

use backlight_core::{Brightness, Hertz, Instant, Micros, Millis, NoPin, Ohms};
use backlight_sim::{self as sim, Pwm, Sim};
use bd9420_ctl::{Discharge, FaultPins, Protection};
use sim::bd9420::{Channel, Fault};

use super::*;

#[test]
fn a_tb62771_is_normal_only_where_the_slowest_chip_detects() {
    let sim = Sim::new();
    let slowest = sim::tb62771::Config::new().with_switching_hz(186_000);
    let model = sim::tb62771::Tb62771::new(&sim, slowest);
    let config = tb62771_ctl::Config::new(Ohms::new(36_750), Hertz::new(1_000)).unwrap();
    let mut chip = Tb62771::new(
        model.en(),
        model.dim(Pwm::new(1_000, 1_000)),
        sim.delay(),
        config,
    );
    let mut pins = tb62771_ctl::FaultPins::new(model.flt());
    chip.power_up().wait().unwrap();
    for level in (1..3_000).chain((1..3_000).rev()) {
        chip.set_brightness(Brightness::linear(level))
            .wait()
            .unwrap();
        let is_normal = chip.protection(&mut pins) == Ok(tb62771_ctl::Protection::Normal);
        assert_eq!(is_normal, model.detects_short(), "{level}");
    }
    chip.set_brightness(Brightness::linear(1_934))
        .wait()
        .unwrap();
    assert_eq!(chip.blind(), Some(tb62771_ctl::Blind::OpenAndShort));
}

#[test]
fn a_bd9420_that_was_never_lit_still_shows_its_faults() {
    let sim = Sim::new();
    let (model, mut chip) = bd9420(&sim, bd9420_config(), |_| NoPin);
    let mut pins = FaultPins::new(model.rt(), NoPin);
    chip.power_up().wait().unwrap();
    model.inject(Fault::OutputShort);
    sim.advance(Duration::from_millis(220));
    assert_eq!(chip.protection(&mut pins).wait(), Ok(Protection::Halted));
    assert_eq!(chip.clear_latch(&mut pins).wait(), Ok(Protection::Halted));
    model.remove(Fault::OutputShort);
    assert_eq!(
        chip.clear_latch(&mut pins).wait(),
        Ok(Protection::NotObservable)
    );
}

#[test]
fn the_discharge_outlasts_the_slowest_chips_and_an_old_instant_does_not_end_it() {
    let sim = Sim::new();
    // 1.0043 s on the model's typical 0.6286 s/µF.
    let slowest = sim::bd9420::Config::new().with_reg75_nanofarads(1_597);
    let model = sim::bd9420::Bd9420::new(&sim, slowest);
    let mut chip = Bd9420::new(
        model.stb(),
        groups(&model),
        NoPin,
        sim.delay(),
        bd9420_config(),
    );
    chip.set_brightness(FIFTH).wait().unwrap();
    chip.power_up().wait().unwrap();
    chip.power_down().wait().unwrap();
    assert_eq!((model.is_output_charged(), sim.breaches()), (false, vec![]));

    chip.power_up().wait().unwrap();
    for now in [1_001, 1_000] {
        let progress = chip.poll_power_down(Instant::from_millis(now));
        assert_eq!(progress, Ok(Discharge::Wait(Millis::new(1_006))));
    }
}

#[test]
fn with_a_gap_in_its_pwm_a_bd9420_latches_a_second_faulty_string() {
    for (gap, latched, full) in [(0, 1, 1.0), (14, 2, 0.986)] {
        let sim = Sim::new();
        let (model, mut chip) =
            bd9420(&sim, bd9420_config().with_pwm_gap(Micros::new(gap)), hybrid);
        chip.set_brightness(Brightness::FULL).wait().unwrap();
        chip.power_up().wait().unwrap();
        for channel in [Channel::Ch1, Channel::Ch4] {
            model.inject(Fault::LedShort(channel));
            sim.advance(Duration::from_millis(100));
        }
        sim.advance(Duration::from_secs(1));
        assert_eq!(model.latched().len(), latched);
        backlight_tests::assert_near(model.light(Channel::Ch6), full, 1e-9);
    }
}
