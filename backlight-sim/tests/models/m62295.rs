use backlight_sim::m62295::{Config, Fault, M62295, Mode};
use backlight_sim::{Analog, Sim};
use embedded_hal::digital::OutputPin;

use crate::support::*;

/// A chip with P/C high, to which `fault` happened either before that or in operation.
fn faulty(config: Config, fault: Fault, at_start_up: bool) -> (Sim, M62295) {
    let sim = Sim::new();
    let chip = M62295::new(&sim, config);
    if at_start_up {
        chip.inject(fault);
    }
    chip.pc().set_high().unwrap();
    chip.inject(fault);
    (sim, chip)
}

#[test]
fn adj2_dims_inversely_down_to_a_tenth() {
    for (full, volts, light) in [
        (0.0, 0.0, 1.0),
        (0.0, 1.2, 0.55),
        (0.0, 2.4, 0.1),
        (0.0, 2.5, 0.1),
        (0.2, 0.2, 1.0),
    ] {
        let chip = M62295::new(&Sim::new(), Config::new().with_full_light_volts(full));
        chip.adj2(Analog::new(3.3, 255)).set_volts(volts);
        assert_eq!((chip.mode(), chip.light()), (Mode::Shutdown, 0.0));
        chip.pc().set_high().unwrap();
        assert_close(chip.light(), light);
    }
}

#[test]
fn every_row_latches_after_its_time_until_pc_is_cycled() {
    for (fault, at_start_up, time) in [
        (Fault::ShortFullCurrent, true, 96),
        (Fault::ShortNoCurrent, true, 96),
        (Fault::LampOpen, true, 1923),
        (Fault::BlackMode, true, 1923),
        (Fault::ShortFullCurrent, false, 96),
        (Fault::ShortNoCurrent, false, 96),
        (Fault::LampOpen, false, 96),
    ] {
        let (sim, chip) = faulty(Config::new(), fault, at_start_up);
        assert_eq!(chip.light(), 0.0);
        assert_after(&sim, ms(time), us(500), || chip.latched() == [fault]);
        chip.remove(fault);
        pulse_low(&sim, &mut chip.pc(), us(999));
        assert_eq!((chip.mode(), chip.light()), (Mode::Halted, 0.0));
        pulse_low(&sim, &mut chip.pc(), ms(1));
        assert_eq!((chip.mode(), chip.light()), (Mode::Operation, 1.0));
    }
}

#[test]
fn the_tables_own_words_can_be_modelled() {
    let config = Config::new().with_cscp2_time(ms(10));
    let config = config.with_instant_stop(true);
    let (sim, chip) = faulty(config, Fault::ShortFullCurrent, true);
    assert_after(&sim, ms(10), us(1), || chip.is_latched());
    assert!(faulty(config, Fault::ShortNoCurrent, true).1.is_latched());
    assert!(faulty(config, Fault::LampOpen, false).1.is_latched());
}

#[test]
fn a_lamp_that_strikes_in_time_starts_normally() {
    let (sim, chip) = faulty(Config::new(), Fault::BlackMode, true);
    sim.advance(ms(1900));
    assert_eq!(chip.mode(), Mode::StartUp);
    chip.remove(Fault::BlackMode);
    chip.inject(Fault::BlackMode);
    sim.advance(ms(5000));
    assert_eq!((chip.mode(), chip.light()), (Mode::Operation, 1.0));
}

#[test]
fn under_voltage_stops_the_lamp_while_it_lasts() {
    let (sim, chip) = faulty(Config::new(), Fault::UnderVoltage, false);
    sim.advance(ms(5000));
    assert_eq!((chip.mode(), chip.light()), (Mode::Halted, 0.0));
    chip.remove(Fault::UnderVoltage);
    assert_eq!(chip.light(), 1.0);
}
