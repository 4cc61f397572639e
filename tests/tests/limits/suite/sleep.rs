//! The MCU resets its outputs in a deep sleep. No start and no `refresh` may trust them.

use backlight_core::{Brightness, InvertedPwm, Millivolts, NoPin};
use backlight_sim::{self as sim, EventKind, Pin, Sim};
use backlight_tests::assert_near;
use bd9420_ctl::{AnalogVref, FaultPins, Vref};
use embedded_hal::digital::{OutputPin, PinState};
use ml4876_ctl::{Adjust, VoltageRange};

use super::*;
use crate::pwm::Timer;

/// Whether any logic input was driven low since the trace was cleared.
fn a_pin_fell(sim: &Sim) -> bool {
    let is_low = |kind| {
        matches!(
            kind,
            EventKind::Pin {
                level: PinState::Low,
                ..
            }
        )
    };
    sim.trace().iter().any(|event| is_low(event.kind()))
}

#[test]
fn every_start_of_an_m62295_sets_adj2() {
    for way in 0..5 {
        let (model, mut chip) = m62295(&Sim::new());
        chip.set_brightness(FIFTH).wait().unwrap();
        chip.power_up().wait().unwrap();
        match way {
            0 => chip.power_down().wait().unwrap(),
            1 => chip.set_brightness(Brightness::OFF).wait().unwrap(),
            _ => model.pc().set_low().unwrap(),
        }
        model.adj2(ANALOG).set_volts(0.0);
        match way {
            0 | 2 => chip.power_up().wait().unwrap(),
            1 => chip.set_brightness(FIFTH).wait().unwrap(),
            3 => chip.clear_latch().wait().unwrap(),
            _ => chip.refresh().wait().unwrap(),
        }
        assert_near(model.light(), 0.2, 0.001);
    }
}

#[test]
fn every_start_of_an_ml4876_sets_its_voltages_and_keeps_the_order() {
    for way in 0..6 {
        let sim = Sim::new();
        let model = sim::ml4876::Ml4876::new(&sim, Default::default());
        let range = VoltageRange::new(Millivolts::new(0), Millivolts::new(2_500)).unwrap();
        let [brightness, contrast] = [model.brightness(ANALOG), model.contrast(ANALOG)]
            .map(|pin| Adjust::new(filtered(pin), range));
        let new = |brightness, contrast| {
            let (on_off, l_on) = (model.on_off(), model.l_on());
            Ml4876::new(
                on_off,
                l_on,
                brightness,
                contrast,
                sim.delay(),
                Default::default(),
            )
        };
        let mut chip = new(brightness, contrast);
        // The least light has the voltage of `OFF`.
        let least = Brightness::linear(1);
        chip.set_brightness(least).wait().unwrap();
        chip.power_up().wait().unwrap();
        match way {
            0 => chip.power_down().wait().unwrap(),
            1 => chip.standby().wait().unwrap(),
            2 => chip.set_brightness(Brightness::OFF).wait().unwrap(),
            3 => {
                let (_, _, brightness, contrast, _) = chip.release();
                chip = new(brightness, contrast);
                chip.set_brightness(least).wait().unwrap();
            }
            4 => {}
            _ => [model.l_on(), model.on_off()]
                .iter_mut()
                .for_each(|pin| pin.set_low().unwrap()),
        }
        model.brightness(ANALOG).set_volts(0.0);
        if way != 2 {
            model.contrast(ANALOG).set_volts(0.0);
        }
        sim.clear_trace();
        match way {
            2 => chip.set_brightness(least).wait().unwrap(),
            4 => chip.clear_latch().wait().unwrap(),
            5 => chip.refresh().wait().unwrap(),
            _ => chip.power_up().wait().unwrap(),
        }
        assert_eq!(model.mode(), sim::ml4876::Mode::Operation, "{way}");
        assert_near(model.brightness_volts(), 2.5, 0.001);
        assert_near(model.contrast_volts(), 1.25, 0.001);
        assert_eq!(sim.breaches(), []);
        if way == 5 {
            let pins = sim
                .trace()
                .into_iter()
                .filter_map(|event| match event.kind() {
                    EventKind::Pin { pin, .. } => Some(pin),
                    EventKind::Wait(_) => Some(Pin::Contrast),
                    _ => None,
                });
            assert_eq!(
                Vec::from_iter(pins),
                [Pin::OnOff, Pin::Contrast, Pin::LOn],
                "a wait between"
            );
            assert!(!a_pin_fell(&sim));
        }
    }
}

#[test]
fn a_tb62771_darkens_an_inverted_dim_again_before_en_rises() {
    let sim = Sim::new();
    let model = sim::tb62771::Tb62771::new(&sim, Default::default());
    let dim = model.dim(PWM.inverted());
    let mut chip = Tb62771::new(
        model.en(),
        InvertedPwm::new(dim.clone()),
        sim.delay(),
        tb62771_config(),
    );
    chip.set_brightness(FIFTH).wait().unwrap();
    chip.power_up().wait().unwrap();
    chip.power_down().wait().unwrap();
    dim.set_waveform(0.0, 0.0);
    sim.clear_trace();
    chip.power_up().wait().unwrap();
    assert!(matches!(
        sim.trace()[0].kind(),
        EventKind::Pwm { duty: 0.0, .. }
    ));

    for by_refresh in [true, false] {
        model.en().set_low().unwrap();
        dim.set_waveform(0.0, 0.0);
        sim.clear_trace();
        let before = sim.now();
        match by_refresh {
            true => chip.refresh().wait().unwrap(),
            false => chip.power_up().wait().unwrap(),
        }
        assert_near(model.light(sim::tb62771::Channel::Out1), 0.2, 1e-9);
        assert!(!a_pin_fell(&sim) && sim.now() == before);
    }
}

#[test]
fn a_bd9420_sets_vref_for_the_pwms_present_top_before_stb_rises() {
    for way in 0..3 {
        let sim = Sim::new();
        let model = sim::bd9420::Bd9420::new(&sim, Default::default());
        let mut timer = Timer::new(model.vref(ANALOG));
        let vref = AnalogVref::new(
            filtered(timer.clone()),
            Vref::new(Millivolts::new(1_800)).unwrap(),
        );
        let mut chip = Bd9420::new(
            model.stb(),
            groups(&model),
            vref,
            sim.delay(),
            bd9420_config(),
        );
        chip.power_up().wait().unwrap();
        chip.power_down().wait().unwrap();
        if way == 1 {
            let (stb, groups, vref, delay) = chip.release();
            chip = Bd9420::new(stb, groups, vref, delay, bd9420_config());
        }
        timer.set_top(1_650);
        assert_eq!(model.vref_volts(), 3.3);
        chip.power_up().wait().unwrap();
        if way == 2 {
            timer.set_top(3_300);
            chip.clear_latch(&mut FaultPins::new(NoPin, NoPin))
                .wait()
                .unwrap();
        }
        assert_near(model.vref_volts(), 1.8, 0.002);
        assert_eq!(sim.breaches(), []);
    }
}

#[test]
fn refresh_relights_a_bd9420_with_no_edge_on_stb() {
    let sim = Sim::new();
    let (model, mut chip) = bd9420(&sim, bd9420_config(), hybrid);
    chip.set_brightness(FIFTH).wait().unwrap();
    chip.set_group_brightness(bd9420_ctl::Pair::Ch34, Brightness::FULL)
        .wait()
        .unwrap();
    chip.power_up().wait().unwrap();
    for pwm in [model.pwm_a(PWM), model.pwm_b(PWM), model.pwm_c(PWM)] {
        pwm.set_waveform(0.0, 0.0);
    }
    [model.stb(), model.sel()]
        .iter_mut()
        .for_each(|pin| pin.set_low().unwrap());
    model.vref(ANALOG).set_volts(0.0);
    sim.clear_trace();
    chip.refresh().wait().unwrap();
    for (channel, light) in sim::bd9420::Channel::ALL
        .into_iter()
        .zip([0.2, 0.2, 1.0, 1.0, 0.2, 0.2])
    {
        assert_near(model.light(channel), light, 0.001);
    }
    assert!(!a_pin_fell(&sim));
    assert_eq!(sim.breaches(), []);
}
