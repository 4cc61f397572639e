//! Outputs that cannot serve, their rounding, and the order of their writes.

use backlight_core::{Brightness, FilteredPwm, Hertz, Millivolts, NoPin, Ohms};
use backlight_sim::{self as sim, Analog, EventKind, Failure, Pin, Pwm, Sim};
use backlight_tests::assert_near;
use bd9420_ctl::{AnalogVref, Pair, TwoGroups, Vref};

use super::*;
use crate::pwm::Timer;

#[test]
fn a_pwm_whose_maximum_is_zero_is_refused_before_any_pin_moves() {
    let sim = Sim::new();
    let model = sim::tb62771::Tb62771::new(&sim, Default::default());
    let mut dim = Timer::new(model.dim(PWM));
    dim.set_top(0);
    let mut chip = Tb62771::new(model.en(), dim.clone(), sim.delay(), tb62771_config());
    assert_eq!(chip.power_up().wait(), Err(tb62771_ctl::Error::PwmRange));
    assert_eq!(chip.standby().wait(), Err(tb62771_ctl::Error::PwmRange));
    let error = chip.adopt(FIFTH).wait().unwrap_err();
    assert!(error.to_string().contains("maximum duty is 0"));
    assert_eq!(sim.access_count(), 0);
    dim.set_top(100);
    chip.power_up().wait().unwrap();
    dim.set_top(0);
    assert_eq!(
        chip.set_brightness(FIFTH).wait(),
        Err(tb62771_ctl::Error::PwmRange)
    );

    for broken in 0..2 {
        let sim = Sim::new();
        let model = sim::bd9420::Bd9420::new(&sim, Default::default());
        let mut pwms = [model.pwm_a(PWM), model.pwm_c(PWM)].map(Timer::new);
        pwms[broken].set_top(0);
        let groups = TwoGroups::new(NoPin, pwms[0].clone(), pwms[1].clone());
        let mut chip = Bd9420::new(model.stb(), groups, NoPin, sim.delay(), bd9420_config());
        assert_eq!(chip.power_up().wait(), Err(bd9420_ctl::Error::PwmRange));
        let error = chip.adopt(FIFTH).wait().unwrap_err();
        assert!(error.to_string().contains("maximum duty is 0"));
        assert_eq!(sim.access_count(), 0);
        pwms[broken].set_top(100);
        chip.power_up().wait().unwrap();
        pwms[broken].set_top(0);
        assert_eq!(
            chip.set_brightness(FIFTH).wait(),
            Err(bd9420_ctl::Error::PwmRange)
        );
    }
}

#[test]
fn an_analog_output_that_loses_its_steps_while_lit_is_an_error() {
    let sim = Sim::new();
    let model = sim::m62295::M62295::new(&sim, Default::default());
    let mut timer = Timer::new(model.adj2(ANALOG));
    let mut chip = M62295::new(
        model.pc(),
        filtered(timer.clone()),
        sim.delay(),
        Default::default(),
    );
    chip.power_up().wait().unwrap();
    timer.set_top(0);
    assert_eq!(
        chip.set_brightness(FIFTH).wait(),
        Err(m62295_ctl::Error::AnalogRange)
    );
    assert_eq!(model.light(), 0.0);
}

#[test]
fn vref_gets_the_nearest_step_that_is_in_range() {
    for (full_mv, steps) in [3_000, 3_300, 5_000]
        .into_iter()
        .flat_map(|mv| [3, 5, 7, 255, 4_095].map(|steps| (mv, steps)))
    {
        let sim = Sim::new();
        let (model, mut chip) = bd9420(&sim, bd9420_config(), |model| {
            let pin = model.vref(Analog::new(f64::from(full_mv) / 1000.0, steps));
            AnalogVref::new(FilteredPwm::new(pin, Millivolts::new(full_mv)), Vref::MIN)
        });
        let volts = |step: u32| f64::from(step * full_mv) / f64::from(steps) / 1000.0;
        let mut in_range = (0..=steps.into())
            .map(volts)
            .filter(|volts| (0.6..=3.0).contains(volts));
        chip.power_up().wait().unwrap();
        assert_near(model.vref_volts(), in_range.next().unwrap(), 1e-9);
        let least = model.vref_volts();
        chip.set_vref(Vref::MAX).wait().unwrap();
        // A request is in whole millivolts, which may cost a fine output one step.
        assert_near(
            model.vref_volts(),
            in_range.next_back().unwrap_or(least),
            0.001_3,
        );
        assert!(model.vref_volts() <= 3.0);
    }
}

#[test]
fn after_a_failed_rise_of_vref_a_group_goes_dark_before_it_rises() {
    for &failure in Failure::ALL {
        let sim = Sim::new();
        let (model, mut chip) = bd9420(&sim, bd9420_config(), hybrid);
        chip.set_brightness(FIFTH).wait().unwrap();
        chip.power_up().wait().unwrap();
        sim.fail_access(0, failure);
        let result = chip.set_brightness(Brightness::FULL).wait();
        assert!(matches!(result, Err(bd9420_ctl::Error::Vref(_))));
        sim.clear_trace();
        chip.set_group_brightness(Pair::Ch12, Brightness::OFF)
            .wait()
            .unwrap();

        let position = |wanted: fn(EventKind) -> bool| {
            sim.trace().iter().position(|e| wanted(e.kind())).unwrap()
        };
        let dark = position(|kind| {
            matches!(
                kind,
                EventKind::Pwm {
                    pin: Pin::PwmA,
                    duty: 0.0,
                    ..
                }
            )
        });
        let risen =
            position(|kind| matches!(kind, EventKind::Analog { volts, .. } if volts > 0.61));
        assert!(dark < risen);
        assert!(matches!(sim.trace()[risen - 1].kind(), EventKind::Wait(_)));
        assert_near(model.light(sim::bd9420::Channel::Ch6), 1.0, 0.001);
    }
}

#[test]
fn the_least_pulse_is_the_first_count_of_330_ns_on_any_pwm() {
    let mut rng = backlight_tests::rig::Rng::with_seed(1);
    let random = std::iter::repeat_with(|| (rng.u32(100..=30_000), rng.u16(1..)));
    for (hz, top) in [(800, 64_394), (20_000, 10_000)]
        .into_iter()
        .chain(random.take(2_000))
    {
        let sim = Sim::new();
        let model = sim::tb62771::Tb62771::new(&sim, Default::default());
        let config = tb62771_ctl::Config::new(Ohms::new(7_350), Hertz::new(hz)).unwrap();
        let mut chip = Tb62771::new(
            model.en(),
            model.dim(Pwm::new(hz, top)),
            sim.delay(),
            config,
        );
        chip.adopt(Brightness::linear(1)).wait().unwrap();
        let counts = (330 * u64::from(hz) * u64::from(top)).div_ceil(1_000_000_000);
        let least = counts as f64 / f64::from(top);
        assert_eq!(
            model.light(sim::tb62771::Channel::Out1),
            least,
            "{hz} Hz, top {top}"
        );
        assert_near(
            f64::from(Backlight::floor(&chip).to_linear()),
            least * 65_535.0,
            1.0,
        );
        assert_eq!(sim.breaches(), []);
    }
}
