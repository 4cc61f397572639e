//! Carries out an SPI operation byte by byte.

use std::ops::Range;
use std::sync::MutexGuard;

use embedded_hal::spi::Operation;

use crate::board::Board;
use crate::delay::Delay;
use crate::fifos::OnDrop;
use crate::tasks;
use crate::world::World;

/// What is sent while there is nothing to write.
const FILLER: u8 = 0x00;

fn len(operation: &Operation<'_, u8>) -> usize {
    match operation {
        Operation::Read(words) | Operation::TransferInPlace(words) => words.len(),
        Operation::Write(words) => words.len(),
        Operation::Transfer(read, write) => read.len().max(write.len()),
        Operation::DelayNs(_) => 0,
    }
}

fn mosi(operation: &Operation<'_, u8>, index: usize) -> u8 {
    match operation {
        Operation::Write(words) => words[index],
        Operation::TransferInPlace(words) => words[index],
        Operation::Transfer(_, write) => *write.get(index).unwrap_or(&FILLER),
        Operation::Read(_) | Operation::DelayNs(_) => FILLER,
    }
}

fn step(world: &mut World, operation: &mut Operation<'_, u8>, index: usize) {
    let miso = world.exchange(mosi(operation, index));
    let read = match operation {
        Operation::Read(words)
        | Operation::TransferInPlace(words)
        | Operation::Transfer(words, _) => words.get_mut(index),
        Operation::Write(_) | Operation::DelayNs(_) => None,
    };
    match read {
        Some(read) => *read = world.bus.fifos.read(miso),
        None if world.bus.on_drop != OnDrop::Stop => world.bus.fifos.keep(miso),
        None => {}
    }
}

/// An operation that does not read all its answers waits for the bus and discards the rest.
fn finish(world: &mut World, operation: &Operation<'_, u8>) {
    let drains = match operation {
        Operation::Write(words) => !(words.is_empty() && world.bus.skips_empty_writes),
        Operation::Transfer(read, write) => write.len() > read.len(),
        _ => false,
    };
    if drains {
        world.shift_leftovers(0);
        world.bus.fifos.drain();
    }
}

/// The world, after any hook that is due ahead of the next clock.
fn before_clocks(board: &Board) -> MutexGuard<'_, World> {
    let mut world = board.world();
    if !world.bus.clocked {
        while let Some(hook) = world.bus.frames.take_due() {
            drop(world);
            hook();
            world = board.world();
        }
        world.bus.frames.count += 1;
        world.bus.clocked = true;
    }
    world
}

pub(super) fn run(board: &Board, operation: &mut Operation<'_, u8>) {
    if let Operation::DelayNs(ns) = *operation {
        embedded_hal::delay::DelayNs::delay_ns(&mut Delay::new(board), ns);
    }
    let len = len(operation);
    let mut world = if len == 0 {
        board.world()
    } else {
        before_clocks(board)
    };
    for index in 0..len {
        step(&mut world, operation, index);
    }
    finish(&mut world, operation);
}

/// Is `Pending` after every byte, and ahead of the first if that is already queued by then.
pub(super) async fn run_async(board: &Board, operation: &mut Operation<'_, u8>) {
    if let Operation::DelayNs(ns) = *operation {
        embedded_hal_async::delay::DelayNs::delay_ns(&mut Delay::new(board), ns).await;
    }
    let unsent = 0..len(operation);
    let mut transfer = InFlight {
        board,
        operation,
        unsent,
    };
    if !transfer.unsent.is_empty() && board.world().bus.on_drop != OnDrop::Stop {
        tasks::pause(board).await;
    }
    for index in transfer.unsent.by_ref() {
        step(&mut before_clocks(board), transfer.operation, index);
        tasks::pause(board).await;
    }
    finish(&mut board.world(), transfer.operation);
}

/// An async operation that has begun, and applies [`OnDrop`] to its unsent bytes.
struct InFlight<'a, 'words> {
    board: &'a Board,
    operation: &'a mut Operation<'words, u8>,
    unsent: Range<usize>,
}

impl Drop for InFlight<'_, '_> {
    fn drop(&mut self) {
        if self.unsent.is_empty() {
            return;
        }
        let OnDrop::KeepShifting { clocks } = self.board.world().bus.on_drop else {
            return;
        };
        let keep = usize::from(clocks);
        let mut world = before_clocks(self.board);
        world.shift_leftovers(0);
        for index in self.unsent.clone() {
            let mosi = mosi(self.operation, index);
            let clocks_after = 8 * (self.unsent.end - index - 1);
            if clocks_after >= keep {
                let miso = world.exchange(mosi);
                world.bus.fifos.keep(miso);
            } else {
                world.bus.fifos.queue(mosi);
            }
        }
        world.bus.fifos.next_clock = world.now.saturating_add(world.bus.time_of(1));
        world.shift_leftovers(keep);
    }
}
