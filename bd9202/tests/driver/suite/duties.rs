//! Duties, forcing, blanking and pairing.

use std::cell::RefCell;
use std::convert::Infallible;

use backlight_sim::{Failure, Sim};
use bd9202::{Brightness, Channel, Duty, Millis, Pair};
use embedded_hal::spi::{ErrorType, Operation};

use super::{Backlight, Bd9202, Board, Flavour, duty, model};

/// A bus that only keeps the frames, fast enough for a million cases.
struct Recorder<'a>(&'a RefCell<Vec<[u8; 2]>>);

impl ErrorType for Recorder<'_> {
    type Error = Infallible;
}

impl embedded_hal::spi::SpiDevice for Recorder<'_> {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let [Operation::Write([address, data])] = operations else {
            panic!("not one write of two bytes: {operations:?}");
        };
        self.0.borrow_mut().push([*address, *data]);
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiDevice for Recorder<'_> {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        embedded_hal::spi::SpiDevice::transaction(self, operations)
    }
}

/// LEDEN, SETPWM31 and SETPWM32 for a duty on LED3.
fn led3_registers(clocks: u16) -> [u8; 3] {
    let [low, high] = clocks.min(1023).to_le_bytes();
    [if clocks == 1024 { 0x04 } else { 0 }, low, high]
}

#[test]
fn every_pair_of_duties_takes_the_fewest_frames_and_never_overshoots() {
    let frames = RefCell::new(Vec::new());
    let mut chip = Bd9202::new(Recorder(&frames)).write_only();
    chip.init().wait().unwrap();
    frames.borrow_mut().clear();
    let mut old = 0;
    let mut go_to = |new: u16| {
        chip.set_duty(Channel::Led3, duty(new)).wait().unwrap();
        let (mut held, wanted) = (led3_registers(old), led3_registers(new));
        for [address, data] in frames.borrow_mut().drain(..) {
            let at = match address {
                0x01 => 0,
                0x06 => 1,
                0x07 => 2,
                _ => panic!("{old} to {new} wrote {address}"),
            };
            // Only a wrong byte is written, and only with its final value: so none is wasted.
            assert!(
                held[at] != wanted[at] && data == wanted[at],
                "{old} to {new}"
            );
            held[at] = data;
            let shown = if held[0] == 0 {
                u16::from_le_bytes([held[1], held[2]])
            } else {
                1024
            };
            assert!(shown <= old.max(new), "{old} to {new} showed {shown}");
        }
        assert_eq!(held, wanted, "{old} to {new}");
        old = new;
    };
    for first in 0..=1024 {
        go_to(first);
        for second in first..=1024 {
            go_to(second);
            go_to(first);
        }
    }
}

const EDGES: [u16; 10] = [0, 1, 255, 256, 300, 511, 512, 768, 1023, 1024];

#[test]
fn set_all_sends_the_changed_bytes_and_the_model_sees_no_flash() {
    let (board, mut chip) = Board::running();
    // At 100 Hz the counter wraps during every frame.
    board.sim.bus().set_frequency_hz(100);
    let pattern =
        |start: usize, stride| std::array::from_fn(|at| EDGES[(start + at * stride) % 10]);
    for (start, stride) in (0..100).map(|case| (case % 10, case / 10)) {
        let (old, before) = (board.light(), board.model.registers());
        let new: [u16; 8] = pattern(start * 3, stride);
        board.model.reset_light_range();
        chip.set_all(&new.map(duty)).wait().unwrap();

        assert_eq!(board.light(), new);
        assert_eq!(chip.duties(), new.map(duty));
        let changed = before
            .iter()
            .zip(board.model.registers())
            .filter(|(a, b)| *a != b)
            .count();
        assert_eq!(board.writes().len(), changed);
        for (at, channel) in model::Channel::ALL.into_iter().enumerate() {
            assert!(board.model.peak_light(channel) * 1024.0 <= old[at].max(new[at]).into());
        }
    }
}

#[test]
fn failures_never_show_more_than_the_brightest_request_since() {
    let levels = [0x010, 0x1FF, 0x200, 0x2F0, 0x300];
    for case in 0..125 * 8 {
        let [old, failed, new] = [1, 5, 25].map(|place| levels[case / place % 5]);
        let (point, failure) = (case / 125 % 4, Failure::ALL[case / 500]);
        let (board, mut chip) = Board::running();
        chip.set_duty(Channel::Led1, duty(old)).wait().unwrap();
        board.sim.bus().set_frequency_hz(100);
        board.sim.fail_access(point as u64, failure);
        for clocks in [failed, new] {
            let _ = chip.set_duty(Channel::Led1, duty(clocks)).wait();
        }
        board.sim.clear_schedule();
        chip.refresh().wait().unwrap();
        assert_eq!(board.light()[0], new);
        let peak = board.model.peak_light(model::Channel::Led1) * 1024.0;
        assert!(
            peak <= old.max(failed).max(new).into(),
            "{old} {failed} {new} {point}: {peak}"
        );
    }
}

#[test]
fn full_is_always_on_and_the_top_of_a_ramp_does_not_dip() {
    let (board, mut chip) = Board::running();
    chip.set_duty(Channel::Led5, duty(1022)).wait().unwrap();
    board.light();
    board.model.reset_light_range();
    for clocks in [1023, 1024, 1023, 1024, 1022] {
        chip.set_duty(Channel::Led5, duty(clocks)).wait().unwrap();
        assert_eq!(board.light()[4], clocks);
    }
    assert_eq!(
        board.model.trough_light(model::Channel::Led5),
        1022.0 / 1024.0
    );
}

#[test]
fn a_later_duty_ends_a_force() {
    let (board, mut chip) = Board::running();
    let duties = [10, 20, 30, 1024, 0, 0, 0, 0];
    chip.set_all(&duties.map(duty)).wait().unwrap();
    chip.force_on(&[Channel::Led1, Channel::Led2, Channel::Led4])
        .wait()
        .unwrap();
    assert_eq!(board.light(), [1024, 1024, 30, 1024, 0, 0, 0, 0]);
    assert_eq!(chip.duties().map(Duty::get), board.light());

    chip.set_duty(Channel::Led1, duty(10)).wait().unwrap();
    assert_eq!(board.light(), [10, 1024, 30, 1024, 0, 0, 0, 0]);
    chip.force_on(&[Channel::Led3]).wait().unwrap();
    assert_eq!(board.light(), [10, 20, 1024, 1024, 0, 0, 0, 0]);
    chip.set_all(&duties.map(duty)).wait().unwrap();
    assert_eq!(board.light(), duties);
}

#[test]
fn blanking_darkens_full_channels_too_and_keeps_the_duties() {
    let (board, mut chip) = Board::running();
    chip.blank().wait().unwrap();
    chip.blank().wait().unwrap();
    assert_eq!(board.writes(), [(0, 0)]);
    chip.set_duty(Channel::Led1, Duty::FULL).wait().unwrap();
    assert_eq!(board.writes(), [(2, 0xFF), (3, 3)]);
    assert_eq!(board.light(), [0; 8]);

    chip.unblank().wait().unwrap();
    assert_eq!(board.light(), [1024, 0, 0, 0, 0, 0, 0, 0]);
    board.frames();
    chip.unblank().wait().unwrap();
    chip.blank().wait().unwrap();
    assert_eq!(board.writes(), [(0, 0), (1, 0)]);
}

#[test]
fn a_paired_chip_has_four_channels() {
    let board = Board::new(&Sim::new(), model::Config::new());
    let mut chip = Bd9202::new(board.model.spi()).paired();
    chip.init().wait().unwrap();
    assert_eq!(board.model.registers()[0], 0x03);
    board.frames();

    let duties = [1, 1024, 0, 256].map(duty);
    chip.set_all(&duties).wait().unwrap();
    assert_eq!(
        board.writes(),
        [(0x01, 0x0C), (0x02, 1), (0x06, 0xFF), (0x07, 3), (0x0F, 1)]
    );
    assert_eq!(board.light(), [1, 1, 1024, 1024, 0, 0, 256, 256]);
    assert_eq!(chip.read_duties().wait(), Ok(duties));

    chip.force_on(&[Pair::Led78]).wait().unwrap();
    chip.set_duty(Pair::Led56, duty(7)).wait().unwrap();
    assert_eq!(board.light(), [1, 1, 1024, 1024, 7, 7, 1024, 1024]);
    assert_eq!(board.model.registers()[1], 0xCC);
}

#[test]
fn brightness_covers_every_channel_and_the_least_is_still_lit() {
    let (board, mut chip) = Board::running();
    for (light, clocks, read) in [
        (1, 1, 64),
        (0x8000, 512, 0x8000),
        (0xFFFF, 1024, 0xFFFF),
        (0, 0, 0),
    ] {
        Backlight::set_brightness(&mut chip, Brightness::linear(light))
            .wait()
            .unwrap();
        assert_eq!(board.light(), [clocks; 8]);
        assert_eq!(Backlight::brightness(&chip), Brightness::linear(read));
    }
    chip.set_duty(Channel::Led6, duty(256)).wait().unwrap();
    assert_eq!(chip.brightness(), Brightness::linear(0x4000));
}

#[test]
fn a_fade_takes_each_channel_from_its_own_duty() {
    let (board, mut chip) = Board::running();
    chip.set_duty(Channel::Led1, Duty::FULL).wait().unwrap();
    board.frames();
    let start = board.sim.now();
    Backlight::fade_to(
        &mut &mut chip,
        Brightness::OFF,
        Millis::new(20),
        &mut board.sim.delay(),
    )
    .wait()
    .unwrap();
    // Half the lightness is 18.4 % of the light: 189.
    assert_eq!(board.writes(), [(1, 0), (3, 0), (2, 189), (2, 0)]);
    assert_eq!((board.sim.now() - start).as_millis(), 20);
}
