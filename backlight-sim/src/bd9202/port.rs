//! The serial interface.

use super::config::Config;
use super::registers::{LAST_ADDRESS, Registers};
use super::terms::Cpudo;
use crate::breach::BreachKind;
use crate::frame::Frame;
use crate::model::{Byte, Context};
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
    /// Bytes since CS became active.
    received: u8,
    first_byte: u8,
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

    /// Why the chip cannot take `byte` in, if it cannot.
    fn obstacle(&self, byte: &Byte, config: &Config) -> Option<BreachKind> {
        let Some(ready_at) = self.ready_at else {
            return Some(BreachKind::ClockWhileDisabled);
        };
        if byte.start < ready_at {
            Some(BreachKind::ClockDuringStartUp)
        } else if byte.frequency_hz > MAX_CLOCK_HZ {
            Some(BreachKind::ClockTooFast(byte.frequency_hz))
        } else if byte.mode != config.spi_mode {
            Some(BreachKind::WrongSpiMode)
        } else {
            None
        }
    }

    /// Carries out a whole frame; returns whether it was a write.
    fn execute(
        &mut self,
        bytes: [u8; 2],
        config: &Config,
        registers: &mut Registers,
        cx: &mut Context<'_>,
    ) -> bool {
        let layout = config.layout;
        let address = layout.address(bytes[0]);
        if address > LAST_ADDRESS {
            cx.breach(BreachKind::ForbiddenAddress(address));
        }
        let is_write = !layout.is_read(bytes[0]);
        let frame = if is_write {
            let data = (u16::from_be_bytes(bytes) >> layout.data_shift()) as u8;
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
        self.cut_frames += u64::from(self.received == 1);
        self.received = 0;
        self.lost = false;
    }

    pub(super) fn answer(
        &self,
        byte: &Byte,
        idle: u8,
        config: &Config,
        registers: &Registers,
    ) -> u8 {
        let first_byte = match (self.cpudo, self.received) {
            _ if self.absent => return idle,
            (Cpudo::StuckHigh, _) => return 0xFF,
            (Cpudo::StuckLow, _) => return 0x00,
            (Cpudo::Wired, 0) => byte.mosi,
            (Cpudo::Wired, 1) => self.first_byte,
            _ => return idle,
        };
        let layout = config.layout;
        if !layout.is_read(first_byte) || self.lost || self.obstacle(byte, config).is_some() {
            return idle;
        }
        // The data can begin in the first byte, but only after the last address bit.
        let data = registers.read(layout.address(first_byte));
        let word = u16::from(data ^ idle) << layout.data_shift();
        word.to_be_bytes()[usize::from(self.received)] ^ idle
    }

    pub(super) fn receive(
        &mut self,
        byte: &Byte,
        config: &Config,
        registers: &mut Registers,
        cx: &mut Context<'_>,
    ) -> bool {
        if self.absent {
            return false;
        }
        if !self.lost
            && let Some(breach) = self.obstacle(byte, config)
        {
            cx.breach(breach);
            self.lost = true;
        }
        self.received = self.received.saturating_add(1);
        match self.received {
            1 => self.first_byte = byte.mosi,
            2 if !self.lost => {
                return self.execute([self.first_byte, byte.mosi], config, registers, cx);
            }
            3 => cx.breach(BreachKind::FrameTooLong),
            _ => {}
        }
        false
    }
}
