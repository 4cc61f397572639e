//! A moving picture, dimmed by `backlight-zones`.

use anyhow::Result;
use backlight_zones::{Config, Dimmer, Grid, Map, Size};

use super::zones::{AMBIENT, COLUMNS, Duties, ROWS};
use crate::landscape;
use crate::recording::Kind;
use crate::stage::Stage;

const PICTURE: Size = Size::new(120, 48);
const FRAMES: u32 = 30;
const FRAME_PERIOD_MS: u32 = 40;

/// Plays the moon's way across the sky, and gives each frame's duties to `show`.
pub fn play(stage: &Stage, mut show: impl FnMut(&Duties) -> Result<()>) -> Result<()> {
    let config = Config::new(PICTURE, Grid::new(COLUMNS as u8, ROWS as u8)).with_floor(AMBIENT);
    let mut dimmer = Dimmer::<{ COLUMNS * ROWS }>::new(config)?;
    for frame in 0..FRAMES {
        let progress = f64::from(frame) / f64::from(FRAMES);
        for y in 0..PICTURE.height {
            dimmer.add_line(y, &landscape::line(PICTURE, y, progress))?;
        }
        show(&dimmer.finish(stage.now()).to_panel(Map::COLUMNS)?)?;
        stage.hold_ms(FRAME_PERIOD_MS);
        if frame == FRAMES / 2 {
            stage.note(Kind::Action, "a Dimmer follows a video of the moon");
        }
    }
    Ok(())
}
