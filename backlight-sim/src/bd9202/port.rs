//! The serial interface.

use super::config::Config;
use super::registers::{LAST_ADDRESS, Registers};
use super::terms::Cpudo;
use crate::breach::BreachKind;
use crate::frame::{FRAME_CLOCKS, Frame};
use crate::model::{Bits, Context};
use crate::time::Nanos;
use crate::trace::EventKind;

const MAX_CLOCK_HZ: u32 = 10_000_000;

#[derive(Debug, Default)]
pub(super) struct Port {
    pub(super) absent: bool,
    pub(super) cpudo: Cpudo,
    pub(super) frames: u64,
    pub(super) cut_frames: u64,
    /// When the interface works from; `None` while EN is low.
    pub(super) ready_at: Option<Nanos>,
    /// Clocks since CS became active.
    received: u8,
    /// The bits of the frame so far, from the top down.
    word: u16,
    /// Whether the chip has lost track of this frame.
    lost: bool,
}

impl Port {
    /// A port whose EN has always been high.
    pub(super) fn ready() -> Self {
        Self {
            ready_at: Some(0),
            ..Self::default()
        }
    }

    /// Spoils a frame that is under way.
    pub(super) fn interrupt(&mut self) {
        self.lost |= self.received > 0;
    }

    /// Why the chip cannot take `bits` in, if it cannot.
    fn obstacle(&self, bits: &Bits, config: &Config) -> Option<BreachKind> {
        let Some(ready_at) = self.ready_at else {
            return Some(BreachKind::ClockWhileDisabled);
        };
        if bits.start < ready_at {
            Some(BreachKind::ClockDuringStartUp)
        } else if bits.frequency_hz > MAX_CLOCK_HZ {
            Some(BreachKind::ClockTooFast(bits.frequency_hz))
        } else if bits.mode != config.spi_mode {
            Some(BreachKind::WrongSpiMode)
        } else {
            None
        }
    }

    /// The frame so far, followed by as many of `bits` as it has room for.
    fn word_with(&self, bits: &Bits) -> u16 {
        let incoming = u16::from_be_bytes([bits.mosi, 0]);
        self.word | incoming.unbounded_shr(self.received.into())
    }

    /// Carries out a whole frame; returns whether it was a write.
    fn execute(
        &mut self,
        config: &Config,
        registers: &mut Registers,
        cx: &mut Context<'_>,
    ) -> bool {
        let layout = config.layout;
        let [first_byte, _] = self.word.to_be_bytes();
        let address = layout.address(first_byte);
        if address > LAST_ADDRESS {
            cx.breach(BreachKind::ForbiddenAddress(address));
        }
        let is_write = !layout.is_read(first_byte);
        let frame = if is_write {
            let data = (self.word >> layout.data_shift()) as u8;
            registers.write(address, data);
            Frame::Write { address, data }
        } else {
            let data = registers.read(address);
            Frame::Read { address, data }
        };
        self.frames += 1;
        let chip = cx.chip;
        cx.record(EventKind::Frame { chip, frame });
        is_write
    }

    pub(super) fn restart(&mut self) {
        self.cut_frames += u64::from((1..FRAME_CLOCKS).contains(&self.received));
        self.received = 0;
        self.word = 0;
        self.lost = false;
    }

    pub(super) fn answer(
        &self,
        bits: &Bits,
        idle: u8,
        config: &Config,
        registers: &Registers,
    ) -> u8 {
        let [first_byte, _] = match self.cpudo {
            _ if self.absent => return idle,
            Cpudo::StuckHigh => return 0xFF,
            Cpudo::StuckLow => return 0x00,
            Cpudo::Wired if self.received < FRAME_CLOCKS => self.word_with(bits).to_be_bytes(),
            _ => return idle,
        };
        let layout = config.layout;
        if !layout.is_read(first_byte) || self.lost || self.obstacle(bits, config).is_some() {
            return idle;
        }
        // The data can begin in the first byte, but only after the last address bit.
        let data = registers.read(layout.address(first_byte));
        let word = u16::from(data ^ idle) << layout.data_shift();
        (word << self.received).to_be_bytes()[0] ^ idle
    }

    pub(super) fn receive(
        &mut self,
        bits: &Bits,
        config: &Config,
        registers: &mut Registers,
        cx: &mut Context<'_>,
    ) -> bool {
        if self.absent {
            return false;
        }
        if !self.lost
            && let Some(breach) = self.obstacle(bits, config)
        {
            cx.breach(breach);
            self.lost = true;
        }
        self.word = self.word_with(bits);
        let before = self.received;
        self.received = before.saturating_add(bits.clocks);
        let completed = before < FRAME_CLOCKS && self.received >= FRAME_CLOCKS;
        let overran = before <= FRAME_CLOCKS && self.received > FRAME_CLOCKS;
        let written = completed && !self.lost && self.execute(config, registers, cx);
        if overran {
            cx.breach(BreachKind::FrameTooLong);
        }
        written
    }
}
