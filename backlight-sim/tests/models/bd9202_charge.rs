//! The boost's output on the datasheet's board. 0.5 A into 220 µF are 2273 V/s, and a string's 98.4 mA
//! out of it 447 V/s. The divider's 580 kΩ make a time constant of 127.6 s.

use backlight_sim::bd9202::{Bd9202, Boost, Channel, Config, Fault};
use backlight_sim::{Analog, Sim};

use crate::support::*;

const BOARD: Config = Config::new().with_boost(Boost::new());
const OPEN: Fault = Fault::LedOpen(Channel::Led1);
/// What the boost adds during the filter's 54 µs.
const OVERSHOOT: f64 = 0.123;

/// Resets the logic, and lights the first channels.
fn light(chip: &Bd9202, duties: &[u8]) {
    send(chip, &[[0x00, 0x80], [0x00, 0x00]]);
    for (address, &duty) in (2..).step_by(2).zip(duties) {
        send(chip, &[[address, duty]]);
    }
    send(chip, &[[0x00, 0x01]]);
}

#[track_caller]
fn assert_volts(chip: &Bd9202, expected: f64, tolerance: f64) {
    let volts = chip.output_volts().unwrap();
    assert!((volts - expected).abs() <= tolerance, "{volts}");
}

/// A chip whose first string was open while it was lit alone, and is whole again.
fn pumped(config: Config) -> (Sim, Bd9202) {
    let (sim, chip) = bd9202(config);
    chip.inject(OPEN);
    send(&chip, &[[0x01, 0x01]]);
    // From 24 V to the 49.3 V that put 1.7 V on the OVP pin, and then the filter.
    assert_after(&sim, us(11_132 + 54), us(2), || chip.is_latched());
    assert_eq!(chip.latched(), [OPEN]);
    assert_volts(&chip, 49.3 + OVERSHOOT, 0.001);
    chip.remove(OPEN);
    (sim, chip)
}

#[test]
fn the_output_rises_during_the_pulses_until_the_pins_have_0_75_v() {
    assert_eq!(bd9202(Config::new()).1.output_volts(), None);
    let (sim, chip) = bd9202(BOARD);
    sim.advance(ms(1_000));
    assert_volts(&chip, 24.0, 0.0);
    light(&chip, &[128; 8]);
    sim.advance(10 * chip.pwm_period());
    assert_volts(&chip, 24.0 + 2_273.0 * 10.0 / 582.1 / 8.0, 0.01);
    sim.advance(ms(60_000));
    assert_volts(&chip, 39.15, 0.01);
    assert!(!chip.is_latched());
}

#[test]
fn beside_an_open_string_it_is_the_healthy_one_that_trips_first() {
    let (sim, chip) = bd9202(BOARD);
    chip.inject(OPEN);
    send(&chip, &[[0x01, 0x03]]);
    sim.advance(ms(20));
    assert_eq!(chip.latched(), [Fault::LedShort(Channel::Led2)]);
    assert_volts(&chip, 42.4 + OVERSHOOT, 0.01);
}

#[test]
fn the_charge_outlasts_a_restart_until_the_divider_has_drained_it() {
    // 127.6 s x ln(49.42 / 42.4) = 19.56 s, and the string takes 24 mV more during the filter's time.
    for (wait, trips) in [(10, true), (19_400, true), (19_600, false)] {
        let (sim, chip) = pumped(BOARD);
        pulse_low(&sim, &mut chip.en(), ms(wait));
        sim.advance(ms(1));
        light(&chip, &[255]);
        sim.advance(ms(10));
        assert_eq!(chip.is_latched(), trips, "{wait}");
    }
}

#[test]
fn pulses_that_are_too_short_for_the_filter_drain_it_without_a_latch() {
    let (sim, chip) = pumped(BOARD);
    light(&chip, &[12, 12]);
    sim.advance(ms(500));
    // Two strings for 12 clocks in 1024 take 10.48 V/s, and the divider 0.37 V/s.
    assert_volts(&chip, 49.42 - 0.5 * 10.85, 0.03);
    sim.advance(ms(200));
    send(&chip, &[[0x01, 0xFF]]);
    sim.advance(ms(100));
    assert_volts(&chip, 39.15, 0.01);
    assert!(!chip.is_latched());
}

#[test]
fn they_latch_if_they_outlast_the_filter_or_it_spans_them() {
    for (duty, spans, trips) in [(32, false, false), (33, false, true), (1, true, true)] {
        let (sim, chip) = pumped(BOARD.with_filter_spans_pulses(spans));
        light(&chip, &[duty]);
        sim.advance(ms(10));
        assert_eq!(chip.is_latched(), trips, "{duty}");
    }
}

#[test]
fn short_pulses_on_an_open_string_pump_the_output_up_to_ovp() {
    let (sim, chip) = pumped(BOARD);
    chip.inject(OPEN);
    light(&chip, &[12; 8]);
    // 8.58 V at 26.63 V/s, less the divider's 0.42 V/s.
    assert_after(&sim, ms(327), ms(3), || chip.is_latched());
    assert_eq!(chip.latched(), [Fault::OverVoltage]);
    assert_volts(&chip, 58.0, 0.01);

    // The whole strings alone bring it down again.
    light(&chip, &[0, 12, 12]);
    sim.advance(ms(2_000));
    assert_volts(&chip, 39.15, 0.01);
    assert!(!chip.is_latched());
}

#[test]
fn an_over_voltage_leaves_the_output_at_the_threshold() {
    let boost = Boost::new().with_divider_ohms(480_000, 20_000);
    let (sim, chip) = bd9202(Config::new().with_boost(boost.with_microfarads(10.0)));
    chip.inject(Fault::OverVoltage);
    chip.remove(Fault::OverVoltage);
    sim.advance(ms(1_000));
    assert_volts(&chip, 50.0 * (-1.0_f64 / 5.0).exp(), 0.001);
    sim.advance(ms(5_000));
    assert_volts(&chip, 24.0, 0.0);
}

#[test]
fn a_short_shows_beside_a_healthy_string_if_it_lifts_its_pin_to_4_v() {
    let short = Fault::LedShort(Channel::Led1);
    for (bridged, forced, latched) in [(3.3, 3, vec![short]), (3.2, 3, vec![]), (6.4, 1, vec![])] {
        let boost = Boost::new().with_bridged_volts(bridged);
        let (sim, chip) = bd9202(Config::new().with_boost(boost));
        chip.inject(short);
        send(&chip, &[[0x01, forced]]);
        sim.advance(ms(100));
        assert_eq!(chip.latched(), latched);
    }
}

#[test]
fn a_string_needs_less_at_less_current_so_a_sudden_fall_of_vset_can_trip_it() {
    // From 2 V to 0.9 V the current falls by 58.52 mA, and a pin has 3.25 V to spare.
    for (ohms, trips) in [(0.0, false), (48.0, false), (60.0, true)] {
        let (sim, chip) = bd9202(Config::new().with_boost(Boost::new().with_string_ohms(ohms)));
        let vset = chip.vset(Analog::new(3.3, 3_300));
        vset.set_volts(2.0);
        send(&chip, &[[0x01, 0x01]]);
        sim.advance(ms(100));
        assert_volts(&chip, 39.15, 0.01);
        vset.set_volts(0.9);
        sim.advance(ms(100));
        assert_eq!(chip.is_latched(), trips, "{ohms}");
        if !trips {
            assert_volts(&chip, 39.15 - ohms * 0.058_52, 0.01);
        }
    }
}
