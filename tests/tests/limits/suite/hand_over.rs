//! A new driver takes over the light that a boot loader has left on.

use backlight_core::Brightness;
use backlight_sim::{self as sim, EventKind, Failure, Sim};
use backlight_tests::assert_near;
use embedded_hal::digital::PinState;

use super::*;

/// Asserts that every write since the trace was cleared keeps a fifth of the light.
fn assert_no_blink(sim: &Sim, fifth_duty: f64) {
    for event in sim.trace() {
        match event.kind() {
            EventKind::Pin { level, .. } => assert_eq!(level, PinState::High),
            EventKind::Pwm { duty, .. } => assert_near(duty, fifth_duty, 0.000_1),
            EventKind::Analog { volts, .. } => assert_near(volts, 0.6, 0.001),
            _ => {}
        }
    }
    assert_eq!(sim.breaches(), []);
}

#[test]
fn a_tb62771_is_adopted_with_no_blink_and_no_wait_whatever_fails() {
    for (access, &failure) in
        (0..3).flat_map(|access| Failure::ALL.iter().map(move |f| (access, f)))
    {
        let sim = Sim::new();
        let (model, mut loader) = tb62771(&sim);
        loader.set_brightness(FIFTH).wait().unwrap();
        loader.power_up().wait().unwrap();
        sim.clear_trace();
        let before = sim.now();

        let mut chip = Tb62771::new(model.en(), model.dim(PWM), sim.delay(), tb62771_config());
        sim.fail_access(access, failure);
        assert_eq!(chip.adopt(FIFTH).wait().is_ok(), access == 2);
        sim.clear_schedule();
        chip.set_brightness(FIFTH).wait().unwrap();
        assert_no_blink(&sim, 0.2);
        assert_eq!((sim.now(), chip.blind()), (before, None));
    }
}

#[test]
fn an_adopted_bd9420_does_not_blink_and_gets_its_discharge() {
    for access in 0..7 {
        let sim = Sim::new();
        let (model, mut loader) = bd9420(&sim, bd9420_config(), hybrid);
        loader.set_brightness(FIFTH).wait().unwrap();
        loader.power_up().wait().unwrap();
        sim.clear_trace();

        let mut chip = Bd9420::new(
            model.stb(),
            groups(&model),
            hybrid(&model),
            sim.delay(),
            bd9420_config(),
        );
        sim.fail_access(access, Failure::AfterEffect);
        assert_eq!(chip.adopt(FIFTH).wait().is_ok(), access == 6);
        sim.clear_schedule();
        chip.set_brightness(FIFTH).wait().unwrap();
        assert_no_blink(&sim, 1.0);
        assert!(!chip.is_blind(bd9420_ctl::Pair::Ch12));
        chip.power_down().wait().unwrap();
        assert_eq!((model.is_output_charged(), sim.breaches()), (false, vec![]));
    }
}

#[test]
fn a_bd9420_that_is_adopted_dark_still_gets_its_soft_start() {
    let sim = Sim::new();
    let (model, mut chip) = bd9420(&sim, bd9420_config(), hybrid);
    chip.adopt(Brightness::OFF).wait().unwrap();
    chip.set_brightness(FIFTH).wait().unwrap();
    assert_eq!(model.mode(), sim::bd9420::Mode::Operation);
}
