//! The times of a BD9420's shutdown while STB is out.

use std::time::Duration;

use backlight_core::{Brightness, Event, NoDelay, NoPin, State};
use backlight_sim::{Failure, PwmPin, bd9420 as model};
use bd9420_ctl::{Error, FaultPins, OneGroup};

use super::bd9420s::{CONFIG, PWM};
use super::*;
use crate::board::now;

/// The milliseconds after `power_down` at which each thing was first seen.
#[derive(Debug, Default)]
struct Shutdown {
    errors: Vec<u32>,
    stb_low: Option<u32>,
    dark: Option<u32>,
    off: Option<u32>,
    is_charged: bool,
}

fn shutdown_with_stb_out_for(outage_ms: u32) -> Shutdown {
    let sim = Sim::new();
    let model = model::Bd9420::new(&sim, model::Config::new());
    let group = OneGroup::new(model.pwm_a(PWM));
    let chip = Bd9420::new(model.stb(), group, NoPin, NoDelay, CONFIG);
    let mut light = Supervisor::new(chip, FaultPins::new(NoPin, NoPin));
    light.set_brightness(Brightness::FULL);
    light.power_up();
    while light.state() != State::On {
        light.poll(now(&sim)).wait();
        sim.advance(Duration::from_millis(1));
    }

    light.power_down();
    let mut seen = Shutdown::default();
    for millis in 0..4_000 {
        sim.set_failing(model.id(), Pin::Stb, millis < outage_ms);
        light.poll(now(&sim)).wait();
        while let Some((_, event)) = light.next_event() {
            if matches!(event, Event::Error(Error::Stb(_))) {
                seen.errors.push(millis);
            }
        }
        let first = |seen: Option<u32>, is_so: bool| seen.or(is_so.then_some(millis));
        seen.stb_low = first(seen.stb_low, !model.stb().is_driven_high());
        seen.dark = first(seen.dark, model.light(model::Channel::Ch1) == 0.0);
        seen.off = first(seen.off, light.state() == State::Off);
        sim.advance(Duration::from_millis(1));
    }
    assert_eq!(sim.breaches(), []);
    seen.is_charged = model.is_output_charged();
    seen
}

#[test]
fn an_stb_that_is_out_for_5_ms_is_reported_and_tried_again_and_the_discharge_follows() {
    let seen = shutdown_with_stb_out_for(5);
    assert_eq!(seen.errors, [0], "{seen:?}");
    assert_eq!((seen.stb_low, seen.dark), (Some(10), Some(10)));
    // 1.0043 s for the 1 µF on REG75, and up to three ticks of the clock.
    assert!(matches!(seen.off, Some(1_015..=1_018)), "{seen:?}");
    assert!(!seen.is_charged);
}

#[test]
fn the_discharge_counts_from_the_retry_that_lowers_stb() {
    // The retries come after 10, 30, 70, 150, 310 and 630 ms.
    let seen = shutdown_with_stb_out_for(500);
    assert_eq!((seen.stb_low, seen.dark), (Some(630), Some(630)));
    assert!(matches!(seen.off, Some(1_635..=1_638)), "{seen:?}");
    assert!(!seen.is_charged);
}

#[test]
fn an_stb_that_is_back_by_the_end_of_the_discharge_time_gets_all_of_it_again() {
    let seen = shutdown_with_stb_out_for(1_000);
    assert!(matches!(seen.stb_low, Some(1_005..=1_008)), "{seen:?}");
    assert!(matches!(seen.off, Some(2_010..=2_016)), "{seen:?}");
    assert!(!seen.is_charged);
}

#[test]
fn without_stb_the_pwm_ends_the_light_after_the_discharge_time() {
    let seen = shutdown_with_stb_out_for(u32::MAX);
    assert_eq!(seen.errors[..8], [0, 10, 30, 70, 150, 310, 630, 1_270]);
    assert!(matches!(seen.dark, Some(1_005..=1_008)), "{seen:?}");
    assert_eq!(seen.off, None);
}

type Chip = Bd9420<ControlPin, OneGroup<PwmPin>, NoPin, Delay>;

fn lit(sim: &Sim) -> (model::Bd9420, Chip) {
    let model = model::Bd9420::new(sim, model::Config::new());
    let group = OneGroup::new(model.pwm_a(PWM));
    let mut chip = Bd9420::new(model.stb(), group, NoPin, sim.delay(), CONFIG);
    chip.set_brightness(Brightness::FULL).wait().unwrap();
    chip.power_up().wait().unwrap();
    (model, chip)
}

#[test]
fn power_down_reports_lost_writes_within_one_discharge_time_and_the_next_call_drains() {
    for lost in 1..=4 {
        let sim = Sim::new();
        let (model, mut chip) = lit(&sim);
        let start = sim.now();
        (0..lost).for_each(|access| sim.fail_access(access, Failure::WithoutEffect));
        assert!(matches!(chip.power_down().wait(), Err(Error::Stb(_))));
        assert!(sim.now() - start < Duration::from_millis(1_005));
        assert!(!model.stb().is_driven_high(), "{lost}");
        chip.power_down().wait().unwrap();
        assert_eq!((model.is_output_charged(), sim.breaches()), (false, vec![]));
    }
}

#[test]
fn without_stb_poll_power_down_ends_the_light_after_the_discharge_time() {
    let sim = Sim::new();
    let (model, mut chip) = lit(&sim);
    sim.set_failing(model.id(), Pin::Stb, true);
    for (millis, light) in [(0, 1.0), (1_004, 1.0), (1_007, 0.0)] {
        let result = chip.poll_power_down(Instant::from_millis(millis));
        assert!(matches!(result, Err(Error::Stb(_))));
        assert_eq!(model.light(model::Channel::Ch1), light, "at {millis} ms");
    }
}
