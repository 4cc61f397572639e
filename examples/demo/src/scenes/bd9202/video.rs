//! A moving picture, dimmed by `backlight-zones`.

use anyhow::Result;
use backlight_zones::{Config, Dimmer, Grid, Map, Size};

use super::board::Firmware;
use super::zones::{AMBIENT, COLUMNS, ROWS};
use crate::landscape;

const PICTURE: Size = Size::new(120, 48);
/// The frames in which the moon crosses the sky.
const FRAMES: u32 = 90;
const FRAME_PERIOD_MS: u32 = 40;

pub struct Video {
    dimmer: Dimmer<{ COLUMNS * ROWS }>,
    frame: u32,
}

impl Video {
    pub fn new() -> Result<Self> {
        let config = Config::new(PICTURE, Grid::new(COLUMNS as u8, ROWS as u8)).with_floor(AMBIENT);
        Ok(Self {
            dimmer: Dimmer::new(config)?,
            frame: 0,
        })
    }

    /// Plays the next `frames`, whatever the supervisor is doing meanwhile.
    pub fn play(&mut self, app: &mut Firmware, frames: u32) -> Result<()> {
        for _ in 0..frames {
            let progress = f64::from(self.frame) / f64::from(FRAMES);
            for y in 0..PICTURE.height {
                self.dimmer
                    .add_line(y, &landscape::line(PICTURE, y, progress))?;
            }
            let duties = self.dimmer.finish(app.stage.now()).to_panel(Map::COLUMNS)?;
            app.light.chip_mut().set_all(&duties);
            app.run_ms(FRAME_PERIOD_MS);
            self.frame += 1;
        }
        Ok(())
    }

    pub fn frames_left(&self) -> u32 {
        FRAMES.saturating_sub(self.frame)
    }
}
