//! The yardstick: a driver that writes all sixteen duty registers of every chip at every update.

use backlight_sim::{Error, Sim};
use embedded_hal::spi::SpiDevice;

use super::zones::Duties;
use super::{Models, add_models};

const PWMCNT: u8 = 0x00;
const PWMEN: u8 = 0x01;
const FIRST_SETPWM: u8 = 0x02;

/// It has a board of its own, so that its frames stay out of the VCD.
pub struct Naive {
    pub models: Models,
}

impl Naive {
    pub fn new() -> Result<Self, Error> {
        let sim = Sim::new();
        sim.set_tracing(false);
        let models = add_models(&sim);
        for chip in &models {
            chip.spi().write(&[PWMCNT, PWMEN])?;
        }
        Ok(Self { models })
    }

    pub fn set_all(&mut self, duties: &Duties) -> Result<(), Error> {
        for (chip, duties) in self.models.iter().zip(duties) {
            let bytes = duties.iter().flat_map(|duty| duty.get().to_le_bytes());
            for (address, byte) in (FIRST_SETPWM..).zip(bytes) {
                chip.spi().write(&[address, byte])?;
            }
        }
        Ok(())
    }
}
