use backlight_sim::bd9202::{Channel, Config};

use crate::support::*;

#[test]
fn datasheet_example_of_forced_channels() {
    let (_, chip) = bd9202(Config::new());
    send(&chip, &[[0x01, 0x84]]);
    let light = Channel::ALL.map(|channel| chip.light(channel));
    assert_eq!(light, [0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn datasheet_example_of_pwm() {
    let (sim, chip) = bd9202(Config::new());
    send(&chip, &[[0x06, 0x99], [0x07, 1], [0x10, 0x33], [0x11, 3]]);
    assert_eq!(chip.light(Channel::Led3), 0.0);
    send(&chip, &[[0x00, 0x01]]);
    assert_eq!(chip.light(Channel::Led3), 409.0 / 1024.0);
    assert_eq!(chip.light(Channel::Led8), 819.0 / 1024.0);
    assert_eq!(sim.breaches(), []);
}

#[test]
fn a_duty_is_taken_up_at_the_wrap() {
    let (sim, chip) = bd9202(Config::new());
    assert_eq!((1.0 / chip.pwm_period().as_secs_f64()).round(), 582.0);
    send(&chip, &[[0x00, 0x01], [0x03, 0x02]]);
    let left = chip.pwm_period() - us(16);
    assert_after(&sim, left, us(1), || chip.light(Channel::Led1) == 0.5);
}

#[test]
fn a_wrap_between_the_two_bytes_shows_in_the_light_range() {
    for (first, second, range) in [
        ([0x03, 1], [0x02, 0], (255.0, 511.0)),
        ([0x02, 0], [0x03, 1], (0.0, 256.0)),
    ] {
        let (sim, chip) = bd9202(Config::new());
        send(&chip, &[[0x02, 255], [0x00, 0x01]]);
        chip.reset_light_range();
        for frame in [first, second] {
            send(&chip, &[frame]);
            sim.advance(chip.pwm_period());
        }
        let trough = chip.trough_light(Channel::Led1) * 1024.0;
        assert_eq!((trough, chip.peak_light(Channel::Led1) * 1024.0), range);
    }
}

#[test]
fn leden_overrides_pwm_until_it_is_cleared() {
    let (_, chip) = bd9202(Config::new());
    send(&chip, &[[0x03, 1], [0x00, 0x01], [0x01, 0x01]]);
    assert_eq!(chip.light(Channel::Led1), 1.0);
    send(&chip, &[[0x01, 0x00]]);
    assert_eq!(chip.light(Channel::Led1), 0.25);
}

#[test]
fn paradrv_makes_even_channels_follow_odd_ones() {
    let (_, chip) = bd9202(Config::new());
    send(&chip, &[[0x03, 1], [0x05, 2], [0x01, 0x24], [0x00, 0x03]]);
    let light = Channel::ALL.map(|channel| chip.light(channel));
    assert_eq!(light, [0.25, 0.25, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
}

#[test]
fn pwmrst_holds_every_other_bit_in_reset() {
    let (sim, chip) = bd9202(Config::new());
    send(&chip, &[[0x01, 0xFF], [0x00, 0x83], [0x02, 0x55]]);
    assert_eq!(chip.registers()[..3], [0x80, 0, 0]);
    assert_eq!(chip.light(Channel::Led1), 0.0);
    send(&chip, &[[0x00, 0x03]]);
    assert_eq!(chip.registers(), [0; 18]);
    assert_eq!(sim.breaches(), []);
}

#[test]
fn unused_bits_read_zero() {
    let (_, chip) = bd9202(Config::new());
    send(&chip, &[[0x00, 0x7F], [0x11, 0xFF]]);
    assert_eq!((read(&chip, 0x00), read(&chip, 0x11)), (0x03, 0x03));
}

#[test]
fn a_long_run_keeps_no_trace() {
    let (sim, chip) = bd9202(Config::new());
    sim.set_tracing(false);
    send(&chip, &[[0x00, 0x01]]);
    for duty in 0..1024_u16 {
        let [low, high] = duty.to_le_bytes();
        send(&chip, &[[0x02, low], [0x03, high]]);
        sim.advance(ms(3_600_000));
        assert_eq!(chip.light(Channel::Led1) * 1024.0, f64::from(duty));
    }
    assert_eq!((chip.frame_count(), sim.trace().len()), (2049, 0));
}
