use backlight_sim::bd9202::{Bd9202, Channel, Config, Frame};
use backlight_sim::{BreachKind, OnDrop, Sim};
use embassy_futures::block_on;
use embedded_hal_async::spi::{SpiBus, SpiDevice};
use embedded_hal_bus::spi::ExclusiveDevice;

use crate::support::*;

/// Polls after which a `Device` has selected its chip, and after which it has queued its bytes.
const SELECTED: usize = 2;
const QUEUED: usize = 3;

fn keeps_shifting(clocks: u8) -> (Sim, Bd9202) {
    let (sim, chip) = bd9202(Config::new());
    sim.bus().set_on_drop(OnDrop::KeepShifting { clocks });
    (sim, chip)
}

fn drop_transfer(chip: &Bd9202, mut frame: [u8; 2], polls: usize) {
    assert_eq!(
        poll_times(chip.spi().transfer_in_place(&mut frame), polls),
        None
    );
}

fn close(chip: &Bd9202) {
    block_on(chip.spi().transaction(&mut [])).unwrap();
}

#[test]
fn leftover_clocks_shift_the_next_frame() {
    for clocks in 1..=15 {
        let (sim, chip) = keeps_shifting(clocks);
        drop_transfer(&chip, [0x80, 0x00], QUEUED);
        close(&chip);
        block_on(sim.bus().flush()).unwrap();
        send(&chip, &[[0x06, 0x99]]);
        let [address, data] = (0x0699_u16 >> clocks).to_be_bytes();
        assert_eq!(chip.frames(), [Frame::Write { address, data }]);
        assert_eq!(chip.cut_frame_count(), 1);
        assert_eq!(breach_kinds(&sim), [BreachKind::FrameTooLong]);
    }
}

#[test]
fn a_dropped_read_turns_the_next_duty_into_pwmcnt_0() {
    let (sim, chip) = keeps_shifting(8);
    send(&chip, &[[0x03, 2], [0x00, 0x01]]);
    assert_eq!(chip.light(Channel::Led1), 0.5);
    let mut device = ExclusiveDevice::new(sim.bus(), chip.cs(), sim.delay()).unwrap();
    assert!(poll_times(device.transfer_in_place(&mut [0x80, 0]), 2).is_none());
    block_on(device.transaction(&mut [])).unwrap();
    block_on(device.write(&[0x04, 0x55])).unwrap();
    assert_eq!((chip.registers()[0], chip.light(Channel::Led1)), (0, 0.0));
}

#[test]
fn reads_are_late_until_a_write() {
    // Two bytes late gives PWMCNT for LEDEN; one gives the idle level, or all channels full.
    for (polls, leden) in [(QUEUED, 0x03), (QUEUED + 1, 0xFF), (QUEUED + 2, 0x01)] {
        let (sim, chip) = keeps_shifting(15);
        send(&chip, &[[0x00, 0x03], [0x01, 0x01]]);
        drop_transfer(&chip, [0x80, 0], polls);
        sim.advance(ms(1));
        close(&chip);
        assert_eq!(read(&chip, 0x01), leden);
        send(&chip, &[[0x80, 0]]);
        assert_eq!((read(&chip, 0x01), sim.breaches()), (0x01, vec![]));
    }
}

#[test]
fn a_dropped_write_leaves_all_its_answers_and_a_short_read_drains_them() {
    let (_, chip) = keeps_shifting(0);
    assert_eq!(poll_times(chip.spi().write(&[0x02, 7]), QUEUED + 2), None);
    close(&chip);
    assert_eq!([read(&chip, 0x02), read(&chip, 0x00)], [0xFF, 7]);
    block_on(chip.spi().transfer(&mut [0], &[0x80, 0])).unwrap();
    assert_eq!(read(&chip, 0x02), 7);
}

#[test]
fn leftover_clocks_go_out_as_time_passes() {
    for (clocks, polls, at_drop) in [(5, QUEUED, 11), (255, QUEUED, 0), (12, QUEUED + 1, 8)] {
        let (sim, chip) = keeps_shifting(clocks);
        drop_transfer(&chip, [0x02, 0xA5], polls);
        assert_eq!(sim.now(), us(at_drop));
        sim.advance(us(15 - at_drop));
        assert_eq!(chip.registers()[2], 0);
        sim.advance(us(1));
        assert_eq!(chip.registers()[2], 0xA5);
    }
}

#[test]
fn an_empty_write_waits_and_drains_unless_it_is_skipped() {
    for (skips, time, answer) in [(false, 16, 0xA5), (true, 12, 0xFF)] {
        let (sim, chip) = keeps_shifting(4);
        sim.bus().set_skips_empty_writes(skips);
        drop_transfer(&chip, [0x02, 0xA5], QUEUED);
        block_on(sim.bus().write(&[])).unwrap();
        assert_eq!(sim.now(), us(time));
        sim.advance(ms(1));
        close(&chip);
        assert_eq!(read(&chip, 0x02), answer);
    }
}

#[test]
fn a_transfer_that_has_not_begun_leaves_nothing() {
    let (sim, chip) = keeps_shifting(8);
    drop_transfer(&chip, [0x02, 0xA5], SELECTED);
    sim.advance(ms(1));
    assert!(chip.is_selected());
    assert_eq!((read(&chip, 0x02), sim.breaches()), (0, vec![]));
}

#[test]
fn a_drop_can_release_cs_and_leave_its_clocks_to_another_chip() {
    let (sim, left) = keeps_shifting(8);
    let right = Bd9202::new(&sim, Config::new());
    sim.bus().set_deselects_on_drop(true);
    drop_transfer(&left, [0x02, 0x04], QUEUED);
    assert_eq!((left.is_selected(), left.cut_frame_count()), (false, 1));
    send(&right, &[[0x06, 0x99]]);
    assert_eq!(left.registers(), [0; 18]);
    assert_eq!(right.registers()[4..7], [0x06, 0, 0]);
}

#[test]
fn the_settings_leave_a_run_without_drops_as_it_is() {
    let [stops, shifts] = [OnDrop::Stop, OnDrop::KeepShifting { clocks: 9 }].map(|on_drop| {
        let (sim, chip) = bd9202(Config::new());
        sim.bus().set_on_drop(on_drop);
        sim.bus().set_deselects_on_drop(on_drop != OnDrop::Stop);
        block_on(chip.spi().write(&[0x02, 7])).unwrap();
        assert_eq!(read(&chip, 0x02), 7);
        sim.trace()
    });
    assert_eq!(stops, shifts);
}
