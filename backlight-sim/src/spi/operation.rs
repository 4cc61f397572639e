//! Carries out an SPI operation byte by byte.

use embedded_hal::spi::Operation;

use super::wires::exchange;
use crate::{Sim, tasks};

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

fn step(sim: &Sim, operation: &mut Operation<'_, u8>, index: usize) {
    let (mosi, read) = match operation {
        Operation::Read(words) => (FILLER, words.get_mut(index)),
        Operation::Write(words) => (words[index], None),
        Operation::Transfer(read, write) => {
            (*write.get(index).unwrap_or(&FILLER), read.get_mut(index))
        }
        Operation::TransferInPlace(words) => (words[index], words.get_mut(index)),
        Operation::DelayNs(_) => return,
    };
    let miso = exchange(sim, mosi);
    if let Some(read) = read {
        *read = miso;
    }
}

pub(super) fn run(sim: &Sim, operation: &mut Operation<'_, u8>) {
    if let Operation::DelayNs(ns) = *operation {
        embedded_hal::delay::DelayNs::delay_ns(&mut sim.delay(), ns);
    }
    for index in 0..len(operation) {
        step(sim, operation, index);
    }
}

/// Is `Pending` after every byte.
pub(super) async fn run_async(sim: &Sim, operation: &mut Operation<'_, u8>) {
    if let Operation::DelayNs(ns) = *operation {
        embedded_hal_async::delay::DelayNs::delay_ns(&mut sim.delay(), ns).await;
    }
    for index in 0..len(operation) {
        step(sim, operation, index);
        tasks::pause(sim).await;
    }
}
