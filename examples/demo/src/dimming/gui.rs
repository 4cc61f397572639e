//! Runs the instrument cluster through a `Screen` with compensation, and keeps its last frame.

use anyhow::{Context, Result};
use backlight_cluster::{Canvas, Cluster, FRAME_MS, SIZE, Scene, pixels};
use backlight_zones::{Config, Grid, Instant, Map, Screen};
use bd9202::Duty;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;

use super::{Frame, MOST_CHIPS, MOST_ZONES, cannot_dim};

/// The needle is then a little past the top, and its sweep so far is still lit.
const FRAMES: u32 = 101;

pub(super) fn run(grid: Grid) -> Result<Frame> {
    let screen = Screen::<MOST_ZONES>::new(Config::new(SIZE, grid));
    let mut screen = screen
        .with_context(|| cannot_dim(SIZE, grid))?
        .with_compensation();
    let (mut gui, mut display) = (Cluster::new(Scene::Black), Canvas::new());
    let mut duties = [[Duty::OFF; 8]; MOST_CHIPS];
    for frame in 0..FRAMES {
        gui.draw_changes(&mut screen.watch(&mut display))?;
        let now = Instant::from_millis(frame * FRAME_MS);
        duties = screen.finish(now).to_panel(Map::ROWS)?;
        while let Some(area) = screen.next_stale() {
            gui.draw_all(&mut screen.watch(&mut display).clipped(&area))?;
        }
    }
    let mut original = Canvas::new();
    gui.draw_all(&mut original)?;
    Ok(Frame {
        size: SIZE,
        pixels: pixels(&original).map(Rgb888::from).collect(),
        opened: pixels(&display).map(Rgb888::from).collect(),
        duties,
    })
}
