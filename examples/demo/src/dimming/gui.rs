//! Runs the instrument cluster through a `Screen` with compensation, and keeps its last frame.

use std::convert::Infallible;

use anyhow::{Context, Result};
use backlight_cluster::{Cluster, FRAME_MS, SIZE, Scene};
use backlight_zones::{Config, Grid, Instant, Map, Screen};
use bd9202::Duty;
use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_graphics::prelude::*;

use super::{Frame, MOST_CHIPS, MOST_ZONES, cannot_dim};

/// The needle is then a little past the top, and its sweep so far is still lit.
const FRAMES: u32 = 101;

pub(super) fn run(grid: Grid) -> Result<Frame> {
    let screen = Screen::<MOST_ZONES>::new(Config::new(SIZE, grid));
    let mut screen = screen
        .with_context(|| cannot_dim(SIZE, grid))?
        .with_compensation();
    let (mut gui, mut display) = (Cluster::new(Scene::Black), Display::new());
    let mut duties = [[Duty::OFF; 8]; MOST_CHIPS];
    for frame in 0..FRAMES {
        gui.draw_changes(&mut screen.watch(&mut display))?;
        let now = Instant::from_millis(frame * FRAME_MS);
        duties = screen.finish(now).to_panel(Map::ROWS)?;
        while let Some(area) = screen.next_stale() {
            gui.draw_all(&mut screen.watch(&mut display).clipped(&area))?;
        }
    }
    let mut original = Display::new();
    gui.draw_all(&mut original)?;
    Ok(Frame {
        size: SIZE,
        pixels: original.0,
        opened: display.0,
        duties,
    })
}

/// Its pixels, line by line from the top.
struct Display(Vec<Rgb888>);

impl Display {
    fn new() -> Self {
        Self(vec![Rgb888::BLACK; (SIZE.width * SIZE.height) as usize])
    }
}

impl OriginDimensions for Display {
    fn size(&self) -> Size {
        SIZE
    }
}

impl DrawTarget for Display {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if self.bounding_box().contains(point) {
                self.0[(point.y * SIZE.width as i32 + point.x) as usize] = color.into();
            }
        }
        Ok(())
    }
}
