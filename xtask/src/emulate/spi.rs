//! Carries SPI0's bytes to the models' bus, and times the chip selects around them.

use std::time::Duration;

use anyhow::{Result, ensure};
use backlight_sim::{Bus, Sim};
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, Mode, SpiBus};

use super::pico::{Byte, Gpio};

/// The SPI modes, by number.
pub const MODES: [Mode; 4] = [MODE_0, MODE_1, MODE_2, MODE_3];

/// CPUDO, CPUCLK and CPUDI. A hardware chip select would be a fourth.
const GPIOS: [Gpio; 3] = [Gpio(16), Gpio(18), Gpio(19)];
/// The BD9202's least set-up and hold time for CPUCS.
const SET_UP_AND_HOLD: Duration = Duration::from_nanos(50);

pub struct SpiLink {
    bus: Bus,
    cs_moved: Duration,
    byte_end: Duration,
}

impl SpiLink {
    pub fn new(sim: &Sim) -> Self {
        let bus = sim.bus();
        bus.set_takes_time(false);
        Self {
            bus,
            cs_moved: Duration::ZERO,
            byte_end: Duration::ZERO,
        }
    }

    pub fn chip_select_moved(&mut self, time: Duration) -> Result<()> {
        self.cs_moved = time;
        ensure!(
            time >= self.byte_end + SET_UP_AND_HOLD,
            "CS was not held for {SET_UP_AND_HOLD:?} after a byte"
        );
        Ok(())
    }

    /// Returns what the chips answer.
    pub fn exchange(&mut self, byte: &Byte) -> Result<u8> {
        ensure!(byte.gpios == GPIOS, "SPI is on {:?}", byte.gpios);
        ensure!(byte.bits == 8, "SPI sends words of {} bits", byte.bits);
        ensure!(
            byte.start >= self.cs_moved + SET_UP_AND_HOLD,
            "CS was not set up {SET_UP_AND_HOLD:?} before a byte"
        );
        self.byte_end = byte.start + Duration::from_secs(8) / byte.hertz;
        self.bus.set_frequency_hz(byte.hertz);
        self.bus.set_mode(MODES[byte.mode]);
        let mut word = [byte.mosi];
        self.bus.transfer_in_place(&mut word)?;
        Ok(word[0])
    }
}
