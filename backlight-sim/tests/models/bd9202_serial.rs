use std::cell::RefCell;

use backlight_sim::bd9202::{Bd9202, Config, Cpudo, Frame, Layout};
use backlight_sim::{BreachKind, Error};
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::spi::{MODE_0, MODE_3, Operation, SpiBus, SpiDevice};
use embedded_hal_bus::spi::{ExclusiveDevice, RefCellDevice};

use crate::support::*;

#[test]
fn each_layout_writes_and_reads_a5h_at_address_04h() {
    // The spare bit is set in each write, and MISO idles high.
    let cases = [
        ([0x44, 0xA5], [0x84, 0], [0xFF, 0xA5]),
        ([0xC4, 0xA5], [0x04, 0], [0xFF, 0xA5]),
        ([0x09, 0xA5], [0x88, 0], [0xFF, 0xA5]),
        ([0x89, 0xA5], [0x08, 0], [0xFF, 0xA5]),
        ([0x09, 0x4B], [0x88, 0], [0xFF, 0x4B]),
        ([0x89, 0x4B], [0x08, 0], [0xFF, 0x4B]),
    ];
    for (layout, (write, read, answer)) in Layout::ALL.iter().copied().zip(cases) {
        let (sim, chip) = bd9202(Config::new().with_layout(layout));
        assert_eq!(transfer(&chip, write), [0xFF; 2]);
        assert_eq!(transfer(&chip, read), answer, "{layout:?}");
        let (address, data) = (0x04, 0xA5);
        let frames = [
            Frame::Write { address, data },
            Frame::Read { address, data },
        ];
        assert_eq!(chip.frames(), frames);
        assert_eq!(sim.breaches(), []);
    }
}

#[test]
fn the_top_data_bit_can_come_back_in_the_first_byte() {
    let (sim, chip) = bd9202(Config::new().with_layout(Layout::ALL[4]));
    sim.bus().set_idle_miso(PinState::Low);
    send(&chip, &[[0x09, 0x00]]);
    assert_eq!(transfer(&chip, [0x88, 0]), [0x01, 0x00]);
}

#[test]
fn a_frame_may_be_split_over_operations() {
    let (_, chip) = bd9202(Config::new());
    send(&chip, &[[0x02, 0x5A]]);
    let mut data = [0];
    let mut operations = [Operation::Write(&[0x82]), Operation::Read(&mut data)];
    chip.spi().transaction(&mut operations).unwrap();
    assert_eq!(data, [0x5A]);
}

#[test]
fn empty_and_cut_frames_do_nothing() {
    let (sim, chip) = bd9202(Config::new());
    chip.spi().write(&[]).unwrap();
    chip.spi().write(&[0x3F]).unwrap();
    assert_eq!((chip.frame_count(), chip.cut_frame_count()), (0, 1));
    assert_eq!(sim.breaches(), []);
}

#[test]
fn a_long_frame_commits_its_first_16_clocks_and_is_a_breach() {
    let (sim, chip) = bd9202(Config::new());
    chip.spi().write(&[0x02, 0x11, 0x04, 0x22]).unwrap();
    assert_eq!(chip.registers()[2..5], [0x11, 0, 0]);
    let breaches: Vec<_> = sim.breaches().iter().map(ToString::to_string).collect();
    let text = "BD9202EFS #0 at 24µs: more than 16 clocks in one select";
    assert_eq!(breaches, [text]);
    sim.clear_breaches();
    assert_eq!(sim.breaches(), []);
}

#[test]
fn addresses_above_11h_are_breaches() {
    let (sim, chip) = bd9202(Config::new());
    send(&chip, &[[0x11, 0], [0x12, 0xFF], [0xBF, 0]]);
    let expected = [0x12, 0x3F].map(BreachKind::ForbiddenAddress);
    assert_eq!(breach_kinds(&sim), expected);
    assert_eq!(chip.registers(), [0; 18]);
}

#[test]
fn a_clock_above_10_mhz_is_a_breach() {
    let (sim, chip) = bd9202(Config::new());
    for hz in [10_000_000, 10_000_001] {
        sim.bus().set_frequency_hz(hz);
        send(&chip, &[[0x02, 1]]);
    }
    assert_eq!(breach_kinds(&sim), [BreachKind::ClockTooFast(10_000_001)]);
}

#[test]
fn clocks_before_the_chip_is_up_are_breaches_and_are_lost() {
    let (sim, chip) = bd9202(Config::new());
    sim.bus().set_takes_time(false);
    let mut en = chip.en();
    send(&chip, &[[0x02, 1]]);
    en.set_high().unwrap();
    sim.advance(us(999));
    send(&chip, &[[0x04, 1]]);
    sim.advance(us(1));
    send(&chip, &[[0x06, 1]]);
    let expected = [
        BreachKind::ClockWhileDisabled,
        BreachKind::ClockDuringStartUp,
    ];
    assert_eq!(breach_kinds(&sim), expected);
    assert_eq!(chip.registers()[2..7], [0, 0, 0, 0, 1]);
    assert_eq!(sim.now(), ms(1));
}

#[test]
fn the_wrong_mode_gets_no_answer() {
    let (sim, chip) = bd9202(Config::new().with_spi_mode(MODE_3));
    for (mode, answer) in [(MODE_0, 0xFF), (MODE_3, 0x00)] {
        sim.bus().set_mode(mode);
        assert_eq!(read(&chip, 0x02), answer);
    }
    assert_eq!(breach_kinds(&sim), [BreachKind::WrongSpiMode]);
}

#[test]
fn the_wrong_polarity_gets_no_answer() {
    let (sim, chip) = bd9202(Config::new().with_cs_active(PinState::High));
    send(&chip, &[[0x02, 0x12]]);
    assert_eq!(read(&chip, 0x02), 0x12);

    let mut active_low = ExclusiveDevice::new(sim.bus(), chip.cs(), sim.delay()).unwrap();
    let mut frame = [0x82, 0];
    active_low.transfer_in_place(&mut frame).unwrap();
    assert_eq!(frame, [0xFF; 2]);
    assert_eq!(breach_kinds(&sim), [BreachKind::WrongCsPolarity]);
}

#[test]
fn a_bad_link_gives_a_fixed_level() {
    let (sim, chip) = bd9202(Config::new());
    send(&chip, &[[0x02, 0x12]]);
    chip.set_cpudo(Cpudo::StuckLow);
    assert_eq!(transfer(&chip, [0x82, 0]), [0x00; 2]);
    chip.set_cpudo(Cpudo::Unwired);
    assert_eq!(transfer(&chip, [0x82, 0]), [0xFF; 2]);
    sim.bus().set_idle_miso(PinState::Low);
    chip.set_cpudo(Cpudo::StuckHigh);
    assert_eq!(transfer(&chip, [0x82, 0]), [0xFF; 2]);
    chip.set_present(false);
    assert_eq!(transfer(&chip, [0x02, 0x34]), [0x00; 2]);
    assert_eq!(chip.registers()[2], 0x12);
}

#[test]
fn exactly_the_selected_chips_hear_the_bus() {
    let (sim, left) = bd9202(Config::new());
    let right = Bd9202::new(&sim, Config::new());
    let bus = RefCell::new(sim.bus());
    let mut device = RefCellDevice::new(&bus, left.cs(), sim.delay()).unwrap();
    device.write(&[0x02, 1]).unwrap();
    assert_eq!((left.registers()[2], right.registers()[2]), (1, 0));

    right.cs().set_low().unwrap();
    device.write(&[0x02, 2]).unwrap();
    assert_eq!((left.registers()[2], right.registers()[2]), (2, 2));
    right.cs().set_high().unwrap();
    sim.bus().write(&[0x02, 3]).unwrap();
    assert_eq!((left.frame_count(), right.frame_count()), (2, 1));
    assert_eq!(sim.breaches(), []);
}

#[test]
fn one_chips_device_can_fail_for_good() {
    let (sim, bad) = bd9202(Config::new());
    let good = Bd9202::new(&sim, Config::new());
    bad.set_spi_failing(true);
    let error: Error = bad.spi().write(&[0x02, 1]).unwrap_err();
    assert_eq!(bad.cs().set_low(), Err(error));
    send(&good, &[[0x02, 1]]);
    assert_eq!((bad.frame_count(), good.frame_count()), (0, 1));
    bad.set_spi_failing(false);
    assert_eq!(bad.spi().write(&[0x02, 1]), Ok(()));
}
