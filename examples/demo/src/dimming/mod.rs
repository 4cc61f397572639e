//! The `--picture` and `--gui` commands: local dimming on modelled BD9202s.

mod board;
mod draw;
mod gui;
mod read;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use backlight_zones::pixelcolor::Rgb888;
use backlight_zones::{Config, Dimmer, Grid, Instant, Map, Point, Rectangle, Size};
use bd9202::Duty;

use crate::landscape;
use board::Shown;

const MOST_CHIPS: usize = 128;
const MOST_ZONES: usize = 8 * MOST_CHIPS;
const SAMPLE: Size = Size::new(320, 240);

pub struct Job {
    pub source: Source,
    pub grid: Grid,
    pub duties: Option<PathBuf>,
    pub out: Option<PathBuf>,
}

pub enum Source {
    File(PathBuf),
    Sample,
    Gui,
}

/// A picture, and what goes to the display and to the backlight for it.
struct Frame {
    size: Size,
    pixels: Vec<Rgb888>,
    opened: Vec<Rgb888>,
    duties: [[Duty; 8]; MOST_CHIPS],
}

pub struct Dimmed {
    frame: Frame,
    grid: Grid,
    shown: Shown,
}

/// Reads a grid such as `8x4`.
pub fn parse_grid(text: &str) -> Result<Grid, String> {
    let count = |text: &str| text.parse().ok().filter(|&count| count > 0);
    let grid = text
        .split_once(['x', 'X'])
        .and_then(|(columns, rows)| Some(Grid::new(count(columns)?, count(rows)?)))
        .ok_or_else(|| {
            format!("--zones needs columns by rows from 1 to 255, such as 8x4, not {text:?}")
        })?;
    match grid.zones() {
        ..=MOST_ZONES => Ok(grid),
        zones => Err(format!(
            "--zones {text} is {zones} zones, and the most is {MOST_ZONES}"
        )),
    }
}

pub fn run(job: &Job) -> Result<Dimmed> {
    let grid = job.grid;
    let frame = match &job.source {
        Source::File(path) => {
            let context = || format!("cannot read {}", path.display());
            let (size, pixels) = read::picture(path).with_context(context)?;
            still(size, pixels, grid)?
        }
        Source::Sample => {
            let lines = (0..SAMPLE.height).flat_map(|y| landscape::line(SAMPLE, y, 0.72));
            still(SAMPLE, lines.collect(), grid)?
        }
        Source::Gui => gui::run(grid)?,
    };
    Ok(Dimmed {
        shown: board::show(&frame.duties, grid.zones())?,
        frame,
        grid,
    })
}

fn still(size: Size, pixels: Vec<Rgb888>, grid: Grid) -> Result<Frame> {
    let mut dimmer = Dimmer::<MOST_ZONES>::new(Config::new(size, grid))
        .with_context(|| cannot_dim(size, grid))?;
    let area = Rectangle::new(Point::zero(), size);
    dimmer.add_rectangle(area, &pixels)?;
    let duties = dimmer.finish(Instant::from_millis(0)).to_panel(Map::ROWS)?;
    let mut opened = pixels.clone();
    dimmer.compensation().apply_rectangle(area, &mut opened)?;
    Ok(Frame {
        size,
        pixels,
        opened,
        duties,
    })
}

impl Dimmed {
    pub fn write_duties(&self, out: &mut dyn Write) -> io::Result<()> {
        for row in self.shown.light.chunks(self.grid.columns().into()) {
            let duties: Vec<_> = row
                .iter()
                .map(|light| format!("{:.0}", light * 1024.0))
                .collect();
            writeln!(out, "{}", duties.join(","))?;
        }
        Ok(())
    }

    /// Writes a PNG of the original, the backlight and the result, side by side.
    pub fn draw(&self, out: &mut dyn Write) -> io::Result<()> {
        let Frame {
            size,
            pixels,
            opened,
            ..
        } = &self.frame;
        let backlight = draw::Backlight::new(*size, self.grid, &self.shown.light);
        draw::side_by_side(pixels, opened, &backlight, out).map_err(io::Error::other)
    }

    pub fn report(&self, out: &mut dyn Write) -> io::Result<()> {
        let Shown {
            light,
            chips,
            start_frames,
            duty_frames,
        } = &self.shown;
        let power = light.iter().sum::<f64>() / light.len() as f64;
        let picture = describe(self.frame.size, self.grid);
        writeln!(out, "Picture:          {picture}")?;
        writeln!(out, "Modelled BD9202s: {chips}")?;
        writeln!(
            out,
            "Power saved:      {:.1} % of a full backlight",
            100.0 * (1.0 - power)
        )?;
        writeln!(
            out,
            "SPI frames sent:  {duty_frames}, after {start_frames} to start the chips"
        )
    }
}

fn cannot_dim(size: Size, grid: Grid) -> String {
    format!("cannot dim {}", describe(size, grid))
}

fn describe(size: Size, grid: Grid) -> String {
    let (columns, rows) = (grid.columns(), grid.rows());
    format!(
        "{}x{} pixels in {columns}x{rows} zones",
        size.width, size.height
    )
}
