//! Carries out an SPI operation byte by byte.

use embedded_hal::spi::Operation;

use crate::board::Board;
use crate::delay::Delay;
use crate::tasks;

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

fn step(board: &Board, operation: &mut Operation<'_, u8>, index: usize) {
    let (mosi, read) = match operation {
        Operation::Read(words) => (FILLER, words.get_mut(index)),
        Operation::Write(words) => (words[index], None),
        Operation::Transfer(read, write) => {
            (*write.get(index).unwrap_or(&FILLER), read.get_mut(index))
        }
        Operation::TransferInPlace(words) => (words[index], words.get_mut(index)),
        Operation::DelayNs(_) => return,
    };
    let miso = exchange(board, mosi);
    if let Some(read) = read {
        *read = miso;
    }
}

pub(super) fn run(board: &Board, operation: &mut Operation<'_, u8>) {
    if let Operation::DelayNs(ns) = *operation {
        embedded_hal::delay::DelayNs::delay_ns(&mut Delay::new(board), ns);
    }
    for index in 0..len(operation) {
        step(board, operation, index);
    }
}

/// Is `Pending` after every byte.
pub(super) async fn run_async(board: &Board, operation: &mut Operation<'_, u8>) {
    if let Operation::DelayNs(ns) = *operation {
        embedded_hal_async::delay::DelayNs::delay_ns(&mut Delay::new(board), ns).await;
    }
    for index in 0..len(operation) {
        step(board, operation, index);
        tasks::pause(board).await;
    }
}

/// Clocks one byte, after any hook that is due.
fn exchange(board: &Board, mosi: u8) -> u8 {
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
    world.exchange(mosi)
}
