//! The yardstick: a naive driver, which writes all sixteen duty registers of every chip whenever
//! the panel changes. It has a board of its own, so that its frames stay out of the VCD.

use anyhow::{Result, ensure};
use backlight_sim::Sim;
use backlight_sim::bd9202::{Bd9202, Frame};
use bd9202::Millis;
use embedded_hal::spi::SpiDevice;

use super::board::{Firmware, Models, add_models};
use super::zones::CHIPS;
use crate::recording::Comparison;

const PWMCNT: u8 = 0x00;
const PWMEN: u8 = 0x01;
const FIRST_SETPWM: u8 = 0x02;

pub struct Race<'a> {
    models: &'a Models,
    naive: Models,
    updates: u64,
    /// Each board's frames up to the last count.
    counted: [Frames; 2],
}

#[derive(Clone, Copy, Default)]
struct Frames {
    writes: u64,
    reads: u64,
}

impl<'a> Race<'a> {
    pub fn new(models: &'a Models) -> Result<Self> {
        let naive = add_models(&Sim::new());
        for chip in &naive {
            chip.spi().write(&[PWMCNT, PWMEN])?;
        }
        let counted = [models, &naive].map(frames);
        Ok(Self {
            models,
            naive,
            updates: 0,
            counted,
        })
    }

    /// Runs `app` for `time`, and has the naive driver repeat each update that it makes.
    pub fn run(&mut self, app: &mut Firmware, time: Millis) -> Result<()> {
        let mut outcome = Ok(());
        app.run(time, |_| {
            outcome = self.follow();
            outcome.is_err()
        });
        outcome
    }

    /// The updates since the last call, and the frames of the checks, which are the only reads.
    pub fn take_count(&mut self) -> (Comparison, u64) {
        let [driver_before, naive_before] = self.counted;
        self.counted = [self.models, &self.naive].map(frames);
        let [driver, naive] = self.counted;
        let comparison = Comparison {
            updates: std::mem::take(&mut self.updates),
            driver: driver.writes - driver_before.writes,
            naive: naive.writes - naive_before.writes,
        };
        (comparison, driver.reads - driver_before.reads)
    }

    fn follow(&mut self) -> Result<()> {
        let wanted = registers(self.models);
        if registers(&self.naive) != wanted {
            self.updates += 1;
            for (chip, bytes) in self.naive.iter().zip(wanted) {
                for address in FIRST_SETPWM..FIRST_SETPWM + 16 {
                    chip.spi().write(&[address, bytes[usize::from(address)]])?;
                }
            }
        }
        ensure!(
            registers(&self.naive) == wanted,
            "the two drivers left different registers"
        );
        Ok(())
    }
}

fn registers(models: &Models) -> [[u8; 18]; CHIPS] {
    models.each_ref().map(Bd9202::registers)
}

fn frames(models: &Models) -> Frames {
    let mut count = Frames::default();
    for frame in models.iter().flat_map(Bd9202::frames) {
        match frame {
            Frame::Write { .. } => count.writes += 1,
            Frame::Read { .. } => count.reads += 1,
        }
    }
    count
}
