//! The serial interface.

use embedded_hal::digital::PinState;

use super::registers::LAST_ADDRESS;
use super::state::State;
use super::{Cpudo, Frame};
use crate::model::{Byte, Context, Serial};
use crate::{BreachKind, EventKind};

const MAX_CLOCK_HZ: u32 = 10_000_000;

#[derive(Debug, Default)]
pub(super) struct Port {
    pub(super) absent: bool,
    pub(super) cpudo: Cpudo,
    pub(super) frames: u64,
    pub(super) cut_frames: u64,
    /// Bytes since CS became active.
    received: u8,
    first_byte: u8,
    /// Whether the chip has lost track of this frame.
    lost: bool,
}

impl Port {
    /// Spoils a frame that is under way.
    pub(super) fn interrupt(&mut self) {
        self.lost |= self.received > 0;
    }
}

impl State {
    /// Why the chip cannot take `byte` in, if it cannot.
    fn obstacle(&self, byte: &Byte) -> Option<BreachKind> {
        if !self.en {
            Some(BreachKind::ClockWhileDisabled)
        } else if byte.start < self.ready_at {
            Some(BreachKind::ClockDuringStartUp)
        } else if byte.frequency_hz > MAX_CLOCK_HZ {
            Some(BreachKind::ClockTooFast(byte.frequency_hz))
        } else if byte.mode != self.config.spi_mode {
            Some(BreachKind::WrongSpiMode)
        } else {
            None
        }
    }

    /// Carries out a whole frame; returns whether it was a write.
    fn execute(&mut self, bytes: [u8; 2], cx: &mut Context<'_>) -> bool {
        let layout = self.config.layout;
        let address = layout.address(bytes[0]);
        if address > LAST_ADDRESS {
            cx.breach(BreachKind::ForbiddenAddress(address));
        }
        let is_write = !layout.is_read(bytes[0]);
        let frame = if is_write {
            let data = (u16::from_be_bytes(bytes) >> layout.data_shift()) as u8;
            self.registers.write(address, data);
            Frame::Write { address, data }
        } else {
            let data = self.registers.read(address);
            Frame::Read { address, data }
        };
        self.port.frames += 1;
        let chip = cx.chip;
        cx.record(EventKind::Frame { chip, frame });
        is_write
    }
}

impl Serial for State {
    fn selects_high(&self) -> bool {
        self.config.cs_active == PinState::High
    }

    fn restart(&mut self) {
        let port = &mut self.port;
        port.cut_frames += u64::from(port.received == 1);
        port.received = 0;
        port.lost = false;
    }

    fn answer(&self, byte: &Byte, idle: u8) -> u8 {
        let port = &self.port;
        let first_byte = match (port.cpudo, port.received) {
            _ if port.absent => return idle,
            (Cpudo::StuckHigh, _) => return 0xFF,
            (Cpudo::StuckLow, _) => return 0x00,
            (Cpudo::Wired, 0) => byte.mosi,
            (Cpudo::Wired, 1) => port.first_byte,
            _ => return idle,
        };
        let layout = self.config.layout;
        if !layout.is_read(first_byte) || port.lost || self.obstacle(byte).is_some() {
            return idle;
        }
        // The data can begin in the first byte, but only after the last address bit.
        let data = self.registers.read(layout.address(first_byte));
        let word = u16::from(data ^ idle) << layout.data_shift();
        word.to_be_bytes()[usize::from(port.received)] ^ idle
    }

    fn receive(&mut self, byte: &Byte, cx: &mut Context<'_>) -> bool {
        if self.port.absent {
            return false;
        }
        if !self.port.lost
            && let Some(breach) = self.obstacle(byte)
        {
            cx.breach(breach);
            self.port.lost = true;
        }
        self.port.received = self.port.received.saturating_add(1);
        match self.port.received {
            1 => self.port.first_byte = byte.mosi,
            2 if !self.port.lost => return self.execute([self.port.first_byte, byte.mosi], cx),
            3 => cx.breach(BreachKind::FrameTooLong),
            _ => {}
        }
        false
    }
}
