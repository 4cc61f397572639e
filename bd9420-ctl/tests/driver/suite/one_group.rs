//! A board that ties the PWM inputs to one pin of the MCU.

use std::time::Duration;

use backlight_sim::{Failure, PwmPin};
use backlight_tests::assert_near;
use bd9420_ctl::{
    AllChannels, Brightness, Error, FaultPins, GroupError, HybridVref, Instant, Millis, NoDelay,
    NoPin, OneGroup, State, Vref,
};
use embedded_hal::digital::PinState;

use super::{Bd9420, CONFIG, Flavour, PWM, Sim, Supervisor, filtered, light, model};

const QUARTER: Brightness = Brightness::linear(0x4000);

fn board(sel: PinState) -> (Sim, model::Bd9420, OneGroup<PwmPin>) {
    let sim = Sim::new();
    let model = model::Bd9420::new(&sim, model::Config::new().with_sel(sel));
    let pwm = PwmPin::joined([model.pwm_a(PWM), model.pwm_b(PWM), model.pwm_c(PWM)]);
    (sim, model, OneGroup::new(pwm))
}

#[test]
fn one_write_dims_all_six_channels_with_either_strap_on_sel() {
    for sel in [PinState::Low, PinState::High] {
        let (sim, model, group) = board(sel);
        let mut chip = Bd9420::new(model.stb(), group, NoPin, sim.delay(), CONFIG);
        chip.power_up().wait().unwrap();
        assert!(chip.is_blind(AllChannels));
        let before = sim.access_count();
        chip.set_brightness(QUARTER).wait().unwrap();
        assert_eq!((light(&model), sim.access_count() - before), ([0.25; 6], 1));
        assert!(!chip.is_blind(AllChannels));

        sim.fail_access(0, Failure::WithoutEffect);
        let failed = chip.set_group_brightness(AllChannels, Brightness::FULL);
        assert!(matches!(
            failed.wait(),
            Err(Error::Groups(GroupError::PwmA(_)))
        ));
        chip.refresh().wait().unwrap();
        assert_eq!(light(&model), [1.0; 6]);

        chip.power_down().wait().unwrap();
        assert!(!model.is_output_charged());
        assert_eq!((light(&model), sim.breaches()), ([0.0; 6], vec![]));
    }
}

#[test]
fn hybrid_dimming_follows_the_one_group() {
    let (sim, model, group) = board(PinState::Low);
    let vref = HybridVref::new(filtered(&model, 3_300, 3_300), Vref::MAX);
    let mut chip = Bd9420::new(model.stb(), group, vref, sim.delay(), CONFIG);
    chip.set_brightness(Brightness::FULL).wait().unwrap();
    chip.power_up().wait().unwrap();
    let dimmed = chip.set_group_brightness(AllChannels, QUARTER);
    dimmed.wait().unwrap();
    assert_near(model.vref_volts(), 0.75, 0.001);
    assert_near(light(&model)[5], 0.25, 0.001);
}

#[test]
fn a_supervisor_fades_it_restarts_it_and_shuts_it_down() {
    let (sim, model, group) = board(PinState::High);
    let chip = Bd9420::new(model.stb(), group, NoPin, NoDelay, CONFIG);
    let mut supervisor = Supervisor::new(chip, FaultPins::new(model.rt(), NoPin));
    let run = |supervisor: &mut Supervisor<_, _>| {
        for _ in 0..500 {
            let now = Instant::from_millis(sim.now().as_millis() as u32);
            supervisor.poll(now).wait();
            sim.advance(Duration::from_millis(10));
        }
        (supervisor.state(), light(&model))
    };
    supervisor.power_up();
    supervisor.fade_to(QUARTER, Millis::new(300));
    assert_eq!(run(&mut supervisor), (State::On, [0.25; 6]));

    model.inject(model::Fault::OutputShort);
    sim.advance(Duration::from_millis(300));
    model.remove(model::Fault::OutputShort);
    assert_eq!(light(&model), [0.0; 6]);
    assert_eq!(run(&mut supervisor), (State::On, [0.25; 6]));

    supervisor.fade_out(Millis::new(300));
    assert_eq!(run(&mut supervisor), (State::Off, [0.0; 6]));
    assert_eq!((model.is_output_charged(), sim.breaches()), (false, vec![]));
}
