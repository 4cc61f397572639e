//! What a dropped transfer leaves behind in the microcontroller's SPI peripheral.

use std::collections::VecDeque;

use crate::time::Nanos;

/// What becomes of an async transfer that is dropped after it has begun.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OnDrop {
    /// No further clock goes out.
    #[default]
    Stop,
    /// All of its bytes were queued and still go out, as on embassy-rp 0.10. A transfer is then
    /// also `Pending` between queuing its bytes and their first clock.
    ///
    /// The last `clocks` clocks outlast the drop, and reach whichever chips are selected as time
    /// passes, or else just ahead of the next operation that clocks or writes. A flush and a
    /// transaction without operations do not wait for them.
    ///
    /// The answers that the transfer had not yet read, which for a write are all, stay in a
    /// receive FIFO and make later reads late by as many bytes. A write drains it, and so does a
    /// transfer that writes more than it reads.
    KeepShifting {
        /// How many clocks are still to go after the drop, if that many were left.
        clocks: u8,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Fifos {
    /// Bits still to go out. The last one ends a byte.
    transmit: VecDeque<bool>,
    /// When the first of them will be out.
    pub(crate) next_clock: Nanos,
    /// The answer to the byte that is going out.
    shift_register: u8,
    receive: VecDeque<u8>,
}

impl Fifos {
    pub(crate) fn queue(&mut self, mosi: u8) {
        let bits = (0..8).rev().map(|bit| mosi >> bit & 1 == 1);
        self.transmit.extend(bits);
    }

    pub(crate) fn clocks_left(&self) -> usize {
        self.transmit.len()
    }

    pub(crate) fn next_bit(&self) -> Option<bool> {
        self.transmit.front().copied()
    }

    /// Trades the next bit for its answer.
    pub(crate) fn shift(&mut self, miso: bool) {
        self.transmit.pop_front();
        self.shift_register = self.shift_register << 1 | u8::from(miso);
        if self.transmit.len().is_multiple_of(8) {
            self.keep(self.shift_register);
        }
    }

    /// Stores an answer that nobody reads now.
    pub(crate) fn keep(&mut self, miso: u8) {
        self.receive.push_back(miso);
    }

    /// Takes in an answer, and gives the oldest one.
    pub(crate) fn read(&mut self, miso: u8) -> u8 {
        let Some(oldest) = self.receive.pop_front() else {
            return miso;
        };
        self.keep(miso);
        oldest
    }

    pub(crate) fn drain(&mut self) {
        self.receive.clear();
    }
}
