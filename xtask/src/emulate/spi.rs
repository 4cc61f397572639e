//! Carries the MCU's SPI bytes to the models' bus, and times the chip selects around them.

use std::time::Duration;

use anyhow::{Result, ensure};
use backlight_sim::{Bus, Sim};
use embedded_hal::digital::PinState;
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, Mode, SpiBus};

use super::board::{Board, Gpio};
use super::mcu::Byte;

/// The SPI modes, by number.
pub const MODES: [Mode; 4] = [MODE_0, MODE_1, MODE_2, MODE_3];

/// The BD9202's least set-up and hold time for CPUCS.
const SET_UP_AND_HOLD: Duration = Duration::from_nanos(50);
const FRAME_BYTES: u32 = 2;

/// What is asked of a chip select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CsTiming {
    /// It keeps its set-up and hold times.
    Kept,
    /// It may move at any time, as it does after a dropped transfer. It is active low.
    Free,
}

pub struct SpiLink {
    bus: Bus,
    /// A hardware chip select would be a fourth.
    gpios: [Gpio; 3],
    timing: CsTiming,
    cs_moved: Duration,
    byte_end: Duration,
    hertz: Option<u32>,
    /// The whole bytes since a chip was selected in the middle of one.
    bytes_after_stray_bits: Option<u32>,
    shifted_frames: u32,
}

impl SpiLink {
    pub fn new(sim: &Sim, board: Board) -> Self {
        let bus = sim.bus();
        bus.set_takes_time(false);
        Self {
            bus,
            gpios: board.spi(),
            timing: CsTiming::Kept,
            cs_moved: Duration::ZERO,
            byte_end: Duration::ZERO,
            hertz: None,
            bytes_after_stray_bits: None,
            shifted_frames: 0,
        }
    }

    pub fn set_cs_timing(&mut self, timing: CsTiming) {
        self.timing = timing;
    }

    /// The clock of the last byte.
    pub fn hertz(&self) -> Option<u32> {
        self.hertz
    }

    /// How many frames began with the last bits of an earlier byte. A real chip would take such a
    /// frame for another, but a model hears only whole bytes, and does not notice.
    pub fn shifted_frames(&self) -> u32 {
        self.shifted_frames
    }

    pub fn chip_select_moved(&mut self, time: Duration, level: PinState) -> Result<()> {
        self.cs_moved = time;
        self.bytes_after_stray_bits = (level == PinState::Low && time < self.byte_end).then_some(0);
        ensure!(
            self.timing == CsTiming::Free || time >= self.byte_end + SET_UP_AND_HOLD,
            "CS was not held for {SET_UP_AND_HOLD:?} after a byte"
        );
        Ok(())
    }

    /// Returns what the chips answer.
    pub fn exchange(&mut self, byte: &Byte) -> Result<u8> {
        let spi = &byte.setting;
        ensure!(spi.gpios == self.gpios, "SPI is on {:?}", spi.gpios);
        ensure!(spi.bits == 8, "SPI sends words of {} bits", spi.bits);
        ensure!(
            self.timing == CsTiming::Free || byte.start >= self.cs_moved + SET_UP_AND_HOLD,
            "CS was not set up {SET_UP_AND_HOLD:?} before a byte"
        );
        if let Some(bytes) = &mut self.bytes_after_stray_bits {
            *bytes += 1;
            self.shifted_frames += u32::from(*bytes == FRAME_BYTES);
        }
        self.byte_end = byte.start + Duration::from_secs(8) / spi.hertz;
        self.hertz = Some(spi.hertz);
        self.bus.set_frequency_hz(spi.hertz);
        self.bus.set_mode(MODES[spi.mode]);
        let mut word = [byte.mosi];
        self.bus.transfer_in_place(&mut word)?;
        Ok(word[0])
    }
}
