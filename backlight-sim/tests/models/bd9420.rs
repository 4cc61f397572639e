use backlight_sim::bd9420::{Bd9420, Channel, Config, Fault, Mode};
use backlight_sim::{Analog, BreachKind, Pwm, PwmPin, Sim};
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

use crate::support::*;

/// A chip with STB high and PWM low. One count of PWM is one clock of 150 kHz.
fn standing_by(config: Config) -> (Sim, Bd9420, [PwmPin; 3]) {
    let sim = Sim::new();
    let chip = Bd9420::new(&sim, config);
    let pwm = Pwm::new(150, 1000);
    let pins = [chip.pwm_a(pwm), chip.pwm_b(pwm), chip.pwm_c(pwm)];
    chip.stb().set_high().unwrap();
    (sim, chip, pins)
}

fn started(config: Config, duty: u16) -> (Sim, Bd9420, [PwmPin; 3]) {
    let (sim, chip, mut pins) = standing_by(config);
    set(&mut pins, [duty; 3]);
    sim.advance(ms(100));
    (sim, chip, pins)
}

fn set(pins: &mut [PwmPin; 3], duties: [u16; 3]) {
    for (pin, duty) in pins.iter_mut().zip(duties) {
        pin.set_duty_cycle(duty).unwrap();
    }
}

fn light(chip: &Bd9420) -> [f64; 6] {
    Channel::ALL.map(|channel| chip.light(channel))
}

fn rt_high(chip: &Bd9420) -> bool {
    chip.rt().is_driven_high()
}

#[test]
fn sel_groups_the_channels() {
    let (_, chip, mut pins) = standing_by(Config::new().with_sel(true.into()));
    set(&mut pins, [100, 200, 300]);
    assert_eq!(light(&chip), [0.1, 0.1, 0.2, 0.2, 0.3, 0.3]);
    chip.sel().set_low().unwrap();
    assert_eq!(light(&chip), [0.1, 0.1, 0.1, 0.3, 0.3, 0.3]);
}

#[test]
fn the_soft_start_counts_from_the_first_pulse_on_a_used_input() {
    let (sim, chip, mut pins) = standing_by(Config::new());
    set(&mut pins, [0, 500, 0]);
    sim.advance(ms(500));
    assert_eq!(chip.mode(), Mode::Standby);
    set(&mut pins, [1, 0, 0]);
    set(&mut pins, [0, 0, 0]);
    assert_eq!(chip.mode(), Mode::SoftStart);
    assert_after(&sim, us(83_200), us(1), || chip.mode() == Mode::Operation);
}

#[test]
fn the_soft_start_masks_led_faults() {
    let (sim, chip, mut pins) = standing_by(Config::new());
    chip.inject(Fault::LedShort(Channel::Ch1));
    set(&mut pins, [500; 3]);
    assert_after(&sim, us(83_200 + 218_500), us(50), || chip.is_latched());
}

#[test]
fn vref_scales_the_light_and_has_a_range() {
    let sim = Sim::new();
    let chip = Bd9420::new(&sim, Config::new().with_pwm(true.into()));
    let mut vref = chip.vref(Analog::new(3.3, 3300));
    vref.set_duty_cycle(1500).unwrap();
    chip.stb().set_high().unwrap();
    assert_close(chip.light(Channel::Ch1), 0.5);
    for volts in [0.5991, 3.0009, 0.598, 3.002] {
        vref.set_volts(volts);
    }
    let expected = [0.598, 3.002].map(BreachKind::VrefOutOfRange);
    assert_eq!(breach_kinds(&sim), expected);
}

#[test]
fn open_and_short_latch_one_channel_and_do_not_show_on_rt() {
    for fault in [Fault::LedOpen(Channel::Ch2), Fault::LedShort(Channel::Ch2)] {
        let (sim, chip, _) = started(Config::new(), 500);
        chip.inject(fault);
        assert_after(&sim, us(218_500), us(50), || chip.is_latched());
        chip.remove(fault);
        assert_eq!(light(&chip), [0.5, 0.0, 0.5, 0.5, 0.5, 0.5]);
        assert!(rt_high(&chip));
    }
}

#[test]
fn losing_every_channel_takes_rt_low() {
    let (sim, chip, _) = started(Config::new().with_unused(Channel::Ch6), 1000);
    for &channel in &Channel::ALL[..5] {
        chip.inject(Fault::LedOpen(channel));
    }
    assert_after(&sim, us(218_500), us(50), || !rt_high(&chip));
    assert_eq!(chip.mode(), Mode::Halted);
}

#[test]
fn whole_chip_latches_take_rt_low_until_stb_is_cycled() {
    for (fault, time, slack, volts) in [
        (Fault::LedGroundShort(Channel::Ch3), 219_300, 50, 2.5),
        (Fault::OverVoltage, 1_748_000, 500, 3.2),
        (Fault::OutputShort, 218_500, 50, 0.0),
    ] {
        let (sim, chip, _) = started(Config::new(), 500);
        chip.inject(fault);
        assert_eq!(chip.ovp_volts(), volts);
        assert_after(&sim, us(time), us(slack), || !rt_high(&chip));
        chip.remove(fault);
        assert_eq!((chip.latched(), light(&chip)), (vec![fault], [0.0; 6]));
        pulse_low(&sim, &mut chip.stb(), us(999));
        assert!(!rt_high(&chip));
        pulse_low(&sim, &mut chip.stb(), ms(1));
        assert_eq!((rt_high(&chip), light(&chip)), (true, [0.5; 6]));
        assert_eq!(sim.breaches(), []);
    }
}

#[test]
fn counts_scale_with_rt() {
    let (sim, chip, _) = started(Config::new().with_rt_ohms(75_000), 500);
    chip.inject(Fault::OutputShort);
    assert_after(&sim, us(32_768 * 5), us(1), || chip.is_latched());
}

#[test]
fn pulses_of_four_clocks_mask_led_faults() {
    for (duty, seen) in [(4, false), (5, true)] {
        let (sim, chip, _) = started(Config::new(), duty);
        chip.inject(Fault::LedOpen(Channel::Ch1));
        sim.advance(ms(1000));
        assert_eq!(chip.is_latched(), seen);
    }
}

#[test]
fn a_count_outlasts_pwm_but_not_its_fault() {
    let (sim, chip, mut pins) = started(Config::new(), 500);
    let fault = Fault::LedShort(Channel::Ch1);
    chip.inject(fault);
    sim.advance(ms(200));
    chip.remove(fault);
    chip.inject(fault);
    set(&mut pins, [0; 3]);
    assert_after(&sim, us(218_500), us(50), || chip.is_latched());
}

#[test]
fn a_late_second_fault_needs_a_pwm_edge() {
    let faults = [Channel::Ch1, Channel::Ch2].map(Fault::LedOpen);
    for (duty, latches) in [(999, 2), (1000, 1)] {
        let (sim, chip, _) = started(Config::new(), duty);
        for fault in faults {
            chip.inject(fault);
            sim.advance(ms(200));
        }
        assert_eq!(chip.latched(), faults[..1]);
        sim.advance(ms(40));
        assert_eq!(chip.latched(), faults[..latches]);
        sim.advance(ms(1000));
        assert_eq!(chip.latched(), faults[..latches]);
    }
}

#[test]
fn unlatched_protections_recover_by_themselves() {
    for (fault, lit, rt, after) in [
        (Fault::RtGroundShort, 0.0, false, Mode::Operation),
        (Fault::VccUnderVoltage, 0.0, true, Mode::SoftStart),
        (Fault::Reg75UnderVoltage, 0.0, true, Mode::SoftStart),
        (Fault::ThermalShutdown, 0.0, true, Mode::SoftStart),
        (Fault::OverCurrent, 0.5, true, Mode::Operation),
    ] {
        let (sim, chip, _) = started(Config::new(), 500);
        chip.inject(fault);
        assert_eq!((light(&chip), rt_high(&chip)), ([lit; 6], rt), "{fault:?}");
        sim.advance(ms(5000));
        chip.remove(fault);
        assert_eq!((light(&chip), chip.mode()), ([0.5; 6], after));
    }
}

#[test]
fn under_voltage_clears_latches_only_if_so_configured() {
    for clears in [false, true] {
        let (sim, chip, _) = started(Config::new().with_under_voltage_clears_latches(clears), 500);
        chip.inject(Fault::OutputShort);
        sim.advance(ms(300));
        chip.inject(Fault::VccUnderVoltage);
        assert_eq!(chip.is_latched(), !clears);
    }
}

#[test]
fn pwm_that_runs_through_the_discharge_empties_the_output() {
    let (sim, chip, mut pins) = started(Config::new().with_reg75_nanofarads(2000), 500);
    chip.stb().set_low().unwrap();
    assert_eq!((chip.mode(), rt_high(&chip)), (Mode::Discharge, false));
    set(&mut pins, [0, 0, 1]);
    assert_after(&sim, us(1_257_200), us(1), || !chip.is_output_charged());
    set(&mut pins, [0; 3]);
    assert_eq!((chip.mode(), sim.breaches()), (Mode::Shutdown, vec![]));
}

#[test]
fn stopping_pwm_during_the_discharge_is_a_breach() {
    let (sim, chip, mut pins) = started(Config::new(), 500);
    chip.stb().set_low().unwrap();
    sim.advance(ms(600));
    set(&mut pins, [0; 3]);
    sim.advance(ms(600));
    let expected = BreachKind::DischargeCutShort(us(28_600));
    assert_eq!(breach_kinds(&sim), [expected]);
    assert!(chip.is_output_charged());
}

#[test]
fn a_dark_shutdown_leaves_the_output_charged() {
    let (sim, chip, mut pins) = started(Config::new(), 500);
    set(&mut pins, [0; 3]);
    chip.stb().set_low().unwrap();
    sim.advance(ms(1000));
    assert_eq!((chip.is_output_charged(), sim.breaches()), (true, vec![]));
}
