//! The `--picture` command: dims one picture on modelled BD9202s.

mod board;
mod draw;
mod read;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use backlight_zones::pixelcolor::Rgb888;
use backlight_zones::{Compensation, Config, Dimmer, Grid, Instant, Map, Point, Rectangle, Size};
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
}

pub struct Dimmed {
    size: Size,
    pixels: Vec<Rgb888>,
    grid: Grid,
    compensation: Compensation<MOST_ZONES>,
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
    let (size, pixels) = match &job.source {
        Source::File(path) => {
            read::picture(path).with_context(|| format!("cannot read {}", path.display()))?
        }
        Source::Sample => {
            let lines = (0..SAMPLE.height).flat_map(|y| landscape::line(SAMPLE, y, 0.72));
            (SAMPLE, lines.collect())
        }
    };
    let grid = job.grid;
    let mut dimmer = Dimmer::<MOST_ZONES>::new(Config::new(size, grid))
        .with_context(|| format!("cannot dim {}", describe(size, grid)))?;
    dimmer.add_rectangle(Rectangle::new(Point::zero(), size), &pixels)?;
    let duties: [[Duty; 8]; MOST_CHIPS] =
        dimmer.finish(Instant::from_millis(0)).to_panel(Map::ROWS)?;
    Ok(Dimmed {
        size,
        pixels,
        grid,
        compensation: dimmer.compensation(),
        shown: board::show(&duties, grid.zones())?,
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
        let mut opened = self.pixels.clone();
        let area = Rectangle::new(Point::zero(), self.size);
        self.compensation
            .apply_rectangle(area, &mut opened)
            .map_err(io::Error::other)?;
        let backlight = draw::Backlight::new(self.size, self.grid, &self.shown.light);
        draw::side_by_side(&self.pixels, &opened, &backlight, out).map_err(io::Error::other)
    }

    pub fn report(&self, out: &mut dyn Write) -> io::Result<()> {
        let Shown {
            light,
            chips,
            start_frames,
            duty_frames,
        } = &self.shown;
        let power = light.iter().sum::<f64>() / light.len() as f64;
        writeln!(out, "Picture:          {}", describe(self.size, self.grid))?;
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

fn describe(size: Size, grid: Grid) -> String {
    let (columns, rows) = (grid.columns(), grid.rows());
    format!(
        "{}x{} pixels in {columns}x{rows} zones",
        size.width, size.height
    )
}
