//! Fades take their time, and spend it where the chip can show it.

use std::time::Duration;

use backlight_core::{Brightness, Micros, Millis, NoPin};
use backlight_sim::{self as sim, EventKind, Pin, Pwm, Sim};
use bd9420_ctl::Pair;

use super::*;

const HALF: Brightness = Brightness::linear(0x8000);

#[test]
fn the_drivers_own_waits_count_towards_a_fade() {
    // From groups that need VREF to settle at every step, and from dark with a soft start to come.
    for from in [[u16::MAX, 0x8000, u16::MAX], [0; 3]] {
        let sim = Sim::new();
        let (model, mut chip) = bd9420(&sim, bd9420_config(), hybrid);
        for (group, level) in Pair::ALL.into_iter().zip(from) {
            chip.set_group_brightness(group, Brightness::linear(level))
                .wait()
                .unwrap();
        }
        chip.power_up().wait().unwrap();
        let start = sim.now();
        chip.fade_to(HALF, Millis::new(1_000), &mut sim.delay())
            .wait()
            .unwrap();
        let took = (sim.now() - start).as_millis();
        assert!((1_000..=1_011).contains(&took), "{took} ms");
        for channel in sim::bd9420::Channel::ALL {
            backlight_tests::assert_near(model.light(channel), 0.5, 0.001);
        }
    }
}

#[test]
fn an_m62295_fades_from_its_floor() {
    let sim = Sim::new();
    let (_, mut chip) = m62295(&sim);
    assert_eq!(Backlight::floor(&&mut chip), Brightness::linear(6_554));
    chip.power_up().wait().unwrap();
    for target in [Brightness::perceptual(32_768), Brightness::OFF] {
        sim.clear_trace();
        let start = sim.now();
        chip.fade_to(target, Millis::new(1_000), &mut sim.delay())
            .wait()
            .unwrap();
        assert_eq!(sim.now() - start, Duration::from_secs(1));
        let is_write = |kind| matches!(kind, EventKind::Analog { pin: Pin::Adj2, .. });
        // 8.4 % of the light is 224 mV, so every one of the 100 steps moves Adj2 or ends the light.
        let writes = sim
            .trace()
            .iter()
            .filter(|event| is_write(event.kind()))
            .count();
        assert!(writes >= 99, "{writes}");
    }
}

#[test]
fn every_driver_tells_its_floor() {
    let sim = Sim::new();
    assert_eq!(
        Backlight::floor(&bd9420(&sim, bd9420_config(), |_| NoPin).1),
        Brightness::linear(6)
    );
    let model = sim::bd9420::Bd9420::new(&sim, Default::default());
    let groups =
        bd9420_ctl::TwoGroups::new(NoPin, model.pwm_a(PWM), model.pwm_c(Pwm::new(1_000, 100)));
    let coarse = Bd9420::new(
        model.stb(),
        groups,
        hybrid(&model),
        sim.delay(),
        bd9420_config(),
    );
    // 1 % of the duty at a fifth of the current.
    assert_eq!(coarse.floor(), Brightness::linear(131));

    let model = sim::ml4876::Ml4876::new(&sim, Default::default());
    let undimmed = Ml4876::new(
        model.on_off(),
        model.l_on(),
        NoPin,
        NoPin,
        sim.delay(),
        Default::default(),
    );
    assert_eq!(undimmed.floor(), Brightness::FULL);
}

#[test]
fn no_wait_of_zero_reaches_a_timer() {
    let (sim, none) = (Sim::new(), Micros::new(0));
    let model = sim::tb62771::Tb62771::new(&sim, Default::default());
    let config = tb62771_config()
        .with_low_time(none)
        .with_start_up_time(none);
    let mut chip = Tb62771::new(model.en(), model.dim(PWM), sim.delay(), config);
    chip.power_up().wait().unwrap();
    chip.fade_to(HALF, Millis::new(0), &mut sim.delay())
        .wait()
        .unwrap();
    let mut pins = tb62771_ctl::FaultPins::new(model.flt()).with_settle_time(none);
    chip.clear_latch(&mut pins).wait().unwrap();
    assert_eq!(model.light(sim::tb62771::Channel::Out1), 0.5);

    let config = bd9420_config().with_low_time(none).with_start_up_time(none);
    let config = config.with_discharge_time(none).with_vref_settle_time(none);
    let (model, mut chip) = bd9420(&sim, config, hybrid);
    chip.power_up().wait().unwrap();
    chip.fade_to(HALF, Millis::new(0), &mut sim.delay())
        .wait()
        .unwrap();
    let mut pins = bd9420_ctl::FaultPins::new(model.rt(), NoPin).with_settle_time(none);
    chip.clear_latch(&mut pins).wait().unwrap();
    chip.power_down().wait().unwrap();

    assert!(
        !sim.trace()
            .iter()
            .any(|event| matches!(event.kind(), EventKind::Wait(_)))
    );
}
