use backlight_sim::bd9202::{Bd9202, Channel, Config, Fault};
use embedded_hal::digital::{InputPin, OutputPin};

use crate::support::*;

fn fail_pins(chip: &Bd9202) -> (bool, bool) {
    let high = |mut pin: backlight_sim::StatusPin| pin.is_high().unwrap();
    (high(chip.fail1()), high(chip.fail2()))
}

#[test]
fn latching_faults_pull_their_pin_low_after_the_filter_time() {
    for (fault, time, pins) in [
        (Fault::OverVoltage, us(54), (false, true)),
        (Fault::OverCurrent, us(54), (false, true)),
        (Fault::LedOpen(Channel::Led2), us(200), (true, false)),
        (Fault::LedShort(Channel::Led2), us(200), (true, false)),
    ] {
        let (sim, chip) = bd9202(Config::new().with_cp2_picofarads(100));
        send(&chip, &[[0x01, 0xFF]]);
        chip.inject(fault);
        sim.advance(time - us(1));
        chip.remove(fault);
        chip.inject(fault);
        assert_after(&sim, time, us(1), || fail_pins(&chip) == pins);

        chip.remove(fault);
        assert_eq!((fail_pins(&chip), chip.latched()), (pins, vec![fault]));
        assert_eq!((chip.light(Channel::Led1), read(&chip, 0x01)), (0.0, 0xFF));
        send(&chip, &[[0x00, 0x80], [0x00, 0x00]]);
        assert_eq!(fail_pins(&chip), (true, true));
    }
}

#[test]
fn supply_faults_wipe_and_hold_without_a_sign() {
    for fault in [
        Fault::VregUnderVoltage,
        Fault::ExtUnderVoltage,
        Fault::ThermalShutdown,
    ] {
        let (sim, chip) = bd9202(Config::new());
        send(&chip, &[[0x01, 0xFF]]);
        chip.inject(fault);
        send(&chip, &[[0x00, 0x01]]);
        sim.advance(ms(10));
        assert_eq!((read(&chip, 0x00), read(&chip, 0x01)), (0, 0));
        assert_eq!(fail_pins(&chip), (true, true));
        assert_eq!(chip.light(Channel::Led1), 0.0);
        chip.remove(fault);
        send(&chip, &[[0x00, 0x01]]);
        assert_eq!(read(&chip, 0x00), 1);
    }
}

#[test]
fn a_brown_out_clears_registers_and_latches() {
    let (sim, chip) = bd9202(Config::new());
    send(&chip, &[[0x01, 0xFF]]);
    chip.inject(Fault::OverVoltage);
    sim.advance(ms(1));
    chip.remove(Fault::OverVoltage);
    chip.brown_out();
    assert_eq!((chip.registers(), chip.is_latched()), ([0; 18], false));
}

#[test]
fn led_faults_need_a_pulse_that_outlasts_the_filter() {
    // 54 µs is a little over 32 clocks of 596 kHz.
    for (duty, spans, seen) in [
        (0, true, false),
        (32, false, false),
        (33, false, true),
        (1, true, true),
    ] {
        let (sim, chip) = bd9202(Config::new().with_filter_spans_pulses(spans));
        send(&chip, &[[0x02, duty], [0x01, 0x02], [0x00, 0x01]]);
        chip.inject(Fault::LedOpen(Channel::Led1));
        assert_eq!(chip.light(Channel::Led1), 0.0);
        sim.advance(ms(100));
        assert_eq!(chip.is_latched(), seen, "duty {duty}");
    }
}

#[test]
fn an_led_fault_in_the_dark_part_of_a_period_waits_for_the_next_pulse() {
    let (sim, chip) = bd9202(Config::new());
    send(&chip, &[[0x03, 1], [0x01, 0x02], [0x00, 0x01]]);
    sim.advance(ms(1));
    chip.inject(Fault::LedShort(Channel::Led1));
    let time = chip.pwm_period() - ms(1) + us(54);
    assert_after(&sim, time, us(1), || chip.is_latched());
}

#[test]
fn en_clears_a_latch_that_pwmrst_does_not() {
    let (sim, chip) = bd9202(Config::new().with_pwmrst_clears_latches(false));
    chip.inject(Fault::OverVoltage);
    sim.advance(ms(1));
    chip.remove(Fault::OverVoltage);
    send(&chip, &[[0x00, 0x80], [0x00, 0x00], [0x01, 0xFF]]);
    assert!(chip.is_latched());

    let mut en = chip.en();
    assert_eq!(chip.registers(), [0; 18]);
    sim.advance(us(999));
    en.set_high().unwrap();
    assert_eq!(fail_pins(&chip), (false, true));
    pulse_low(&sim, &mut en, ms(1));
    assert_eq!(fail_pins(&chip), (true, true));
}

#[test]
fn over_current_can_leave_the_light_on() {
    let (sim, chip) = bd9202(Config::new().with_lit_after_over_current(true));
    send(&chip, &[[0x01, 0x01]]);
    chip.inject(Fault::OverCurrent);
    sim.advance(ms(1));
    assert_eq!((chip.is_latched(), chip.light(Channel::Led1)), (true, 1.0));
}

#[test]
fn a_short_shows_only_while_a_healthy_string_is_on_too() {
    // 54 µs is a little over 32 clocks of 596 kHz.
    for (shorted, healthy, seen) in [
        (255, 0, false),
        (255, 32, false),
        (32, 255, false),
        (255, 33, true),
        (33, 255, true),
    ] {
        let (sim, chip) = bd9202(Config::new());
        chip.inject(Fault::LedShort(Channel::Led1));
        send(&chip, &[[0x02, shorted], [0x04, healthy], [0x00, 0x01]]);
        sim.advance(ms(100));
        let light = if seen {
            0.0
        } else {
            f64::from(shorted) / 1024.0
        };
        let outcome = (chip.is_latched(), chip.light(Channel::Led1));
        assert_eq!(outcome, (seen, light), "{shorted} beside {healthy}");
    }
}

#[test]
fn a_faulty_string_does_not_reveal_a_short_and_an_open_one_trips_alone() {
    let open = Fault::LedOpen(Channel::Led2);
    for (neighbour, forced, latched) in [
        (Fault::LedShort(Channel::Led2), 0x03, vec![]),
        (open, 0x03, vec![open]),
        (open, 0x02, vec![open]),
    ] {
        let (sim, chip) = bd9202(Config::new());
        chip.inject(Fault::LedShort(Channel::Led1));
        chip.inject(neighbour);
        send(&chip, &[[0x01, forced]]);
        sim.advance(ms(100));
        assert_eq!(chip.latched(), latched);
    }
}
