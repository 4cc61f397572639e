use std::time::Duration;

use backlight_sim::bd9202::{Channel, Config};
use backlight_sim::{Analog, BreachKind, Sim};
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

use crate::support::*;

const MILLIVOLTS: Analog = Analog::new(3.0, 3000);

#[test]
fn light_is_the_duty_times_the_share_of_the_current() {
    // 130 kOhm gives 53.2 mA per volt and 80 kOhm 79.8, less 8 mA.
    let low_rset = Config::new().with_rset_ohms(80_000);
    for (config, millivolts, share) in [
        (Config::new(), 900, 39.88 / 98.4),
        (Config::new(), 1650, 79.78 / 98.4),
        (Config::new(), 2400, 1.0),
        (Config::new(), 100, 0.0),
        (low_rset, 1000, 71.8 / 151.6),
    ] {
        let (_, chip) = bd9202(config);
        chip.vset(MILLIVOLTS).set_duty_cycle(millivolts).unwrap();
        send(&chip, &[[0x03, 2], [0x00, 0x01]]);
        assert_close(chip.vset_volts(), f64::from(millivolts) / 1e3);
        assert_close(chip.light(Channel::Led1), share / 2.0);
    }
}

#[test]
fn the_light_range_follows_vset() {
    let (_, chip) = bd9202(Config::new());
    chip.vset(MILLIVOLTS).set_volts(1.65);
    send(&chip, &[[0x01, 0x01]]);
    chip.reset_light_range();
    for volts in [2.0, 0.9, 1.65] {
        chip.vset(MILLIVOLTS).set_volts(volts);
    }
    assert_close(chip.peak_light(Channel::Led1), 1.0);
    assert_close(chip.trough_light(Channel::Led1), 39.88 / 98.4);
}

#[test]
fn vset_out_of_range_is_a_breach_while_en_is_high() {
    let (sim, chip) = bd9202(Config::new());
    let vset = chip.vset(MILLIVOLTS);
    let mut en = chip.en();
    en.set_high().unwrap();
    sim.advance(Duration::from_millis(1));
    for volts in [0.8995, 2.4005, 0.898, 0.898, 2.402] {
        vset.set_volts(volts);
    }
    assert_eq!(
        breach_kinds(&sim),
        [0.898, 2.402].map(BreachKind::VsetOutOfRange)
    );
}

#[test]
fn vset_may_pass_through_0_v_around_en_but_no_led_may_be_turned_on_with_it() {
    let (sim, chip) = bd9202(Config::new());
    let (vset, mut en) = (chip.vset(MILLIVOLTS), chip.en());
    for (volts, expected) in [(1.0, vec![]), (0.0, vec![BreachKind::VsetOutOfRange(0.0)])] {
        en.set_high().unwrap();
        sim.advance(Duration::from_millis(1));
        vset.set_volts(volts);
        send(&chip, &[[0x01, 0x01]]);
        vset.set_volts(0.0);
        en.set_low().unwrap();
        assert_eq!(breach_kinds(&sim), expected);
    }
}

#[test]
fn a_duty_that_is_taken_up_after_vset_has_fallen_was_still_set_with_a_voltage() {
    let (sim, chip) = bd9202(Config::new());
    let (vset, mut en) = (chip.vset(MILLIVOLTS), chip.en());
    en.set_high().unwrap();
    sim.advance(Duration::from_millis(1));
    vset.set_volts(1.0);
    send(&chip, &[[0x00, 0x01], [0x03, 2]]);
    assert_close(chip.light(Channel::Led1), 0.0);
    vset.set_volts(0.0);
    sim.advance(Duration::from_millis(2));
    en.set_low().unwrap();
    assert_eq!(breach_kinds(&sim), []);
}

#[test]
fn vset_without_vreg_is_a_breach() {
    let (sim, chip) = bd9202(Config::new());
    let (vset, mut en) = (chip.vset(MILLIVOLTS), chip.en());
    vset.set_volts(1.0);
    vset.set_volts(0.0);
    en.set_high().unwrap();
    sim.advance(Duration::from_micros(999));
    vset.set_volts(1.1);
    sim.advance(Duration::from_micros(1));
    vset.set_volts(1.2);
    en.set_low().unwrap();
    assert_eq!(
        breach_kinds(&sim),
        [1.0, 1.1, 1.2].map(BreachKind::VsetAboveVreg)
    );
}

#[test]
fn with_en_tied_high_the_range_applies_from_the_first_write() {
    let (sim, chip) = bd9202(Config::new());
    let mut vset = chip.vset(MILLIVOLTS);
    assert_eq!((chip.vset_volts(), sim.breaches()), (0.0, vec![]));
    vset.set_duty_cycle(0).unwrap();
    assert_eq!(breach_kinds(&sim), [BreachKind::VsetOutOfRange(0.0)]);
}

#[test]
fn vset_is_in_the_dump_only_once_it_is_taken() {
    let signals = |sim: &Sim| {
        let mut vcd = Vec::new();
        sim.write_vcd(&mut vcd).unwrap();
        String::from_utf8(vcd).unwrap().matches("vset_0").count()
    };
    let (sim, chip) = bd9202(Config::new());
    assert_eq!((signals(&sim), chip.vset_volts()), (0, 2.0));
    for _ in 0..2 {
        chip.vset(MILLIVOLTS).set_volts(1.0);
        assert_eq!(signals(&sim), 1);
    }
}

#[test]
#[should_panic = "RSET"]
fn an_rset_that_gives_no_current_panics() {
    let _ = Config::new().with_rset_ohms(1_975_000);
}

#[test]
fn behind_a_filter_the_pin_and_the_light_follow_with_its_time_constant() {
    let (sim, chip) = bd9202(Config::new().with_vset_filter(ms(10)));
    let vset = chip.vset(MILLIVOLTS);
    send(&chip, &[[0x01, 0x01]]);
    sim.advance(ms(50));
    vset.set_volts(2.0);
    assert_close(chip.vset_volts(), 0.0);
    sim.advance(ms(10));
    let risen = 2.0 * (1.0 - (-1.0_f64).exp());
    assert_close(chip.light(Channel::Led1), (53.2 * risen - 8.0) / 98.4);

    vset.set_volts(1.0);
    sim.advance(ms(3));
    assert_close(chip.vset_volts(), 1.0 + (risen - 1.0) * (-0.3_f64).exp());
    sim.advance(ms(100));
    assert_close(chip.light(Channel::Led1), 45.2 / 98.4);
    assert_eq!(breach_kinds(&sim), []);
}
