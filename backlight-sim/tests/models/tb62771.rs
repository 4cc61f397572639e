use std::time::Duration;

use backlight_sim::tb62771::{Channel, Config, ControlMode, Fault, Mode, Tb62771};
use backlight_sim::{BreachKind, Pwm, PwmPin, Sim};
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

use crate::support::*;

/// A chip past its soft start. One count of DIM is 100 ns, a tenth of a default switching clock.
fn started(config: Config, duty: u16) -> (Sim, Tb62771, PwmPin) {
    let sim = Sim::new();
    let chip = Tb62771::new(&sim, config);
    let mut dim = chip.dim(Pwm::new(1000, 10_000));
    chip.en().set_high().unwrap();
    dim.set_duty_cycle(duty).unwrap();
    sim.advance(ms(100));
    (sim, chip, dim)
}

fn light(chip: &Tb62771) -> [f64; 4] {
    Channel::ALL.map(|channel| chip.light(channel))
}

fn reports(chip: &Tb62771) -> bool {
    !chip.flt().is_driven_high()
}

#[test]
fn modes_follow_en_and_dim() {
    let sim = Sim::new();
    let chip = Tb62771::new(&sim, Config::new());
    assert_eq!(chip.mode(), Mode::Shutdown);
    chip.en().set_high().unwrap();
    assert_eq!(chip.mode(), Mode::SoftStart);
    assert_after(&sim, ms(100), us(1), || chip.mode() == Mode::Standby);
    assert!(chip.is_switching());

    let mut dim = chip.dim(Pwm::new(200, 4));
    dim.set_duty_cycle(1).unwrap();
    assert_eq!((chip.mode(), light(&chip)), (Mode::Operation, [0.25; 4]));
    dim.set_duty_cycle(0).unwrap();
    assert_eq!((chip.mode(), chip.is_switching()), (Mode::Standby, false));
}

#[test]
fn the_soft_start_can_be_dark() {
    let sim = Sim::new();
    let config = Config::new().with_dim(true.into());
    let chip = Tb62771::new(&sim, config.with_dark_soft_start(true));
    chip.en().set_high().unwrap();
    assert_after(&sim, ms(100), us(1), || light(&chip) == [1.0; 4]);
    assert_eq!(sim.breaches(), []);
}

#[test]
fn an_inverting_stage_gives_full_light_at_duty_zero() {
    let chip = Tb62771::new(&Sim::new(), Config::new());
    let mut dim = chip.dim(Pwm::new(200, 4).inverted());
    chip.en().set_high().unwrap();
    assert_eq!(light(&chip), [1.0; 4]);
    dim.set_duty_cycle(3).unwrap();
    assert_eq!(light(&chip), [0.25; 4]);
}

#[test]
fn the_control_mode_has_hysteresis_between_five_and_six_clocks() {
    // 14.7 kΩ gives 500 kHz, so a clock is 20 counts.
    let (_, chip, mut dim) = started(Config::new().with_rt_ohms(14_700), 0);
    for (duty, mode) in [
        (119, ControlMode::Ovp),
        (120, ControlMode::MinimumOut),
        (100, ControlMode::MinimumOut),
        (0, ControlMode::MinimumOut),
        (99, ControlMode::Ovp),
    ] {
        dim.set_duty_cycle(duty).unwrap();
        assert_eq!(chip.control_mode(), mode, "duty {duty}");
    }
}

#[test]
fn short_pulses_blind_the_detections() {
    for (duty, open, short) in [(59, false, false), (79, true, false), (80, true, true)] {
        for (fault, seen) in [
            (Fault::LedOpen(Channel::Out1), open),
            (Fault::LedShort(Channel::Out1), short),
        ] {
            let (sim, chip, _) = started(Config::new(), duty);
            assert_eq!((chip.detects_open(), chip.detects_short()), (open, short));
            chip.inject(fault);
            sim.advance(ms(10));
            assert_eq!(reports(&chip), seen, "{fault:?} at {duty}");
        }
    }
}

#[test]
fn an_open_string_latches_its_channel_until_en_is_cycled() {
    let (sim, chip, _) = started(Config::new(), 5000);
    let fault = Fault::LedOpen(Channel::Out2);
    chip.inject(fault);
    chip.remove(fault);
    assert_eq!((reports(&chip), light(&chip)), (true, [0.5, 0.0, 0.5, 0.5]));
    pulse_low(&sim, &mut chip.en(), us(999));
    assert_eq!(chip.latched(), [fault]);
    pulse_low(&sim, &mut chip.en(), ms(1));
    assert_eq!((reports(&chip), light(&chip)), (false, [0.5; 4]));

    chip.inject(fault);
    assert_after(&sim, ms(100), us(1), || reports(&chip));
}

#[test]
fn a_short_releases_by_itself_while_dim_runs() {
    let (sim, chip, mut dim) = started(Config::new(), 5000);
    let fault = Fault::LedShort(Channel::Out4);
    chip.inject(fault);
    assert_after(&sim, us(8), us(1), || reports(&chip));
    assert_eq!(light(&chip), [0.5, 0.5, 0.5, 0.0]);
    dim.set_duty_cycle(0).unwrap();
    chip.remove(fault);
    sim.advance(ms(10));
    dim.set_duty_cycle(5000).unwrap();
    assert_after(&sim, us(8), us(1), || !reports(&chip));
    assert_eq!((chip.is_latched(), light(&chip)), (false, [0.5; 4]));
}

#[test]
fn losing_every_channel_halts_the_chip() {
    for fault in [Fault::LedOpen, Fault::LedShort] {
        let (sim, chip, _) = started(Config::new().with_unused(Channel::Out4), 5000);
        for channel in [Channel::Out1, Channel::Out2, Channel::Out3] {
            assert_eq!(chip.mode(), Mode::Operation);
            chip.inject(fault(channel));
            sim.advance(ms(1));
        }
        assert_eq!((chip.mode(), chip.is_switching()), (Mode::Halted, false));
    }
}

#[test]
fn unused_channels_and_disabled_detection_report_nothing() {
    let config = Config::new().with_unused(Channel::Out1);
    let (sim, chip, _) = started(config.with_short_detection(false), 5000);
    chip.inject(Fault::LedOpen(Channel::Out1));
    chip.inject(Fault::LedShort(Channel::Out2));
    sim.advance(ms(1));
    assert!(!reports(&chip));
}

#[test]
fn over_current_latches_after_five_clocks() {
    let (sim, chip, _) = started(Config::new().with_switching_hz(200_000), 5000);
    chip.inject(Fault::OverCurrent);
    assert_after(&sim, us(25), us(1), || reports(&chip));
    chip.remove(Fault::OverCurrent);
    assert_eq!((chip.mode(), light(&chip)), (Mode::Halted, [0.0; 4]));
    pulse_low(&sim, &mut chip.en(), ms(1));
    assert_eq!((reports(&chip), light(&chip)), (false, [0.5; 4]));
}

#[test]
fn over_voltage_and_the_current_limit_do_not_show() {
    for (fault, switching) in [(Fault::OverVoltage, false), (Fault::CurrentLimit, true)] {
        let (sim, chip, _) = started(Config::new(), 5000);
        chip.inject(fault);
        sim.advance(ms(1000));
        assert_eq!((reports(&chip), light(&chip)), (false, [0.5; 4]));
        assert_eq!(chip.is_switching(), switching);
    }
}

#[test]
fn supply_faults_stop_the_chip_and_restart_it() {
    for (fault, on_flt, reported) in [
        (Fault::VinUnderVoltage, true, false),
        (Fault::VccUnderVoltage, true, false),
        (Fault::ThermalShutdown, false, false),
        (Fault::ThermalShutdown, true, true),
    ] {
        let (_, chip, _) = started(Config::new().with_thermal_shutdown_on_flt(on_flt), 5000);
        chip.inject(fault);
        assert_eq!((reports(&chip), light(&chip)), (reported, [0.0; 4]));
        chip.remove(fault);
        assert_eq!((reports(&chip), chip.mode()), (false, Mode::SoftStart));
    }
}

#[test]
fn dim_has_a_frequency_range_and_a_shortest_pulse() {
    let (sim, _, dim) = started(Config::new(), 0);
    for (hz, duty) in [(100.0, 0.5), (30e3, 0.5), (1e6, 1.0), (1e3, 330e-6)] {
        dim.set_waveform(hz, duty);
    }
    assert_eq!(sim.breaches(), []);
    for (hz, duty) in [(99.0, 0.5), (99.0, 0.6), (30_001.0, 0.5), (1e3, 329e-6)] {
        dim.set_waveform(hz, duty);
    }
    let expected = [
        BreachKind::DimFrequency(99.0),
        BreachKind::DimFrequency(30_001.0),
        BreachKind::DimPulseTooShort(Duration::from_nanos(329)),
    ];
    assert_eq!(breach_kinds(&sim), expected);
}
