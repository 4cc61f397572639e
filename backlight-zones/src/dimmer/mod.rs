//! Takes pixels, and gives levels.

mod highlights;

use backlight_core::{Brightness, Instant, RangeError};
use embedded_graphics_core::primitives::Rectangle;

use crate::compensation::Compensation;
use crate::config::Config;
use crate::error::Error;
use crate::geometry::layout::Layout;
use crate::geometry::plane::Plane;
use crate::light::levels::Levels;
use crate::light::optics::Optics;
use crate::light::solver::solve;
use crate::light::tolerance::Tolerance;
use crate::light::zones::{Rounded, Zones};
use crate::pixel::color::Color;
use crate::pixel::srgb;
pub use highlights::{Clipped, Highlights, Kept, Share};

/// Turns pictures into backlight levels, for a grid of up to `N` zones.
///
/// Add a picture's pixels in any order, and [`finish`](Self::finish) it. Each picture starts
/// black, so add all that is on the screen and not just what has changed. The dimmer keeps no
/// pixels: its size depends on `N` alone.
///
/// **The levels darken the picture** unless it is sent through the
/// [`compensation`](Self::compensation). For a GUI, use a [`Screen`](crate::Screen).
#[derive(Clone, Debug)]
pub struct Dimmer<const N: usize, H = Kept> {
    layout: Layout<N>,
    /// The largest sRGB code so far in each cell of the unfinished picture.
    peaks: Plane<u8, N>,
    highlights: H,
    zones: Zones<N>,
}

impl<const N: usize> Dimmer<N> {
    /// A dimmer with every zone at the floor, or the rule that `config` breaks.
    pub fn new(config: Config) -> Result<Self, RangeError> {
        config.check(N)?;
        let layout = Layout::new(&config);
        Ok(Self {
            peaks: Plane::filled(layout.across.cells(), 0),
            highlights: Kept,
            zones: Zones::new(config),
            layout,
        })
    }

    /// Saves more power by letting up to `share` of each zone's pixels, the brightest, be short.
    /// [`with_tolerance`](Dimmer::with_tolerance) then limits how short.
    ///
    /// It takes a histogram of 128 bytes for each zone, and more time for each pixel. Call it
    /// between pictures: it discards the pixels of an unfinished one.
    #[must_use]
    pub fn with_clipping(mut self, share: Share) -> Dimmer<N, Clipped<N>> {
        let Layout { across, down, .. } = self.layout;
        let zone = u32::from(across.pixels_per_zone()) * u32::from(down.pixels_per_zone());
        self.peaks.clear();
        Dimmer {
            layout: self.layout,
            peaks: self.peaks,
            highlights: Clipped::new(share.of(zone)),
            zones: self.zones,
        }
    }
}

impl<const N: usize> Dimmer<N, Clipped<N>> {
    /// Lets no clipped pixel be short by more than `tolerance`.
    ///
    /// Without it they may be short by any amount, and a few pixels more or less, such as a
    /// blinking cursor, can swing a zone between dark and full.
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: Tolerance) -> Self {
        self.highlights.tolerance = tolerance;
        self
    }
}

impl<const N: usize, H: Highlights> Dimmer<N, H> {
    /// Adds the whole of line `y`, counted from 0 at the top.
    pub fn add_line<C: Color>(&mut self, y: u32, pixels: &[C]) -> Result<(), Error> {
        self.add_rectangle(self.layout.line(y), pixels)
    }

    /// Adds the pixels of `area`, which come line by line from the top.
    ///
    /// Where areas overlap, the light is enough for both.
    pub fn add_rectangle<C: Color>(
        &mut self,
        area: Rectangle,
        mut pixels: &[C],
    ) -> Result<(), Error> {
        let window = self.layout.window(area, pixels.len())?;
        for y in window.lines.clone() {
            let line = pixels.split_off(..window.columns.len()).unwrap_or_default();
            let row = self.layout.down.cell_of(y);
            let cells = window.first_cell..self.layout.across.cells();
            let peaks = self.peaks.row_mut(cells.clone(), row);
            self.layout.raise_peaks(&window, line, peaks, C::raise);
            if H::CLIPS {
                self.layout
                    .for_each_cell(&window, line, cells, |cell, pixels| {
                        self.highlights
                            .count(self.layout.zone_of(cell, row), pixels);
                    });
            }
        }
        Ok(())
    }

    /// Tells it the master level that dims all zones, such as a `Supervisor`'s `shown()`.
    ///
    /// It is as [`Screen::set_master`](crate::Screen::set_master). Make a new
    /// [`compensation`](Self::compensation) after the next `finish` or `poll`.
    pub fn set_master(&mut self, level: Brightness) {
        self.zones.set_master(level);
    }

    /// Ends the picture, and gives the levels to show with it from `now` on.
    ///
    /// A zone that needs more light has it at once. One that needs less starts to fall now, and
    /// goes on with each later `finish` or [`poll`](Self::poll).
    pub fn finish(&mut self, now: Instant) -> Levels<'_> {
        self.zones.fall_until(now);
        if H::CLIPS {
            self.clip();
        }
        let floor = self.zones.config.floor;
        let needed = solve(self.optics(), &self.peaks, floor, srgb::light);
        self.zones.need(&needed);
        self.peaks.clear();
        self.poll(now)
    }

    /// The levels at `now` for the last finished picture, while there is no new one.
    pub fn poll(&mut self, now: Instant) -> Levels<'_> {
        self.zones.fall_until(now);
        self.zones.show(&self.zones.wanted());
        self.zones.levels()
    }

    /// Whether every zone has ended its fall, so that [`poll`](Self::poll) has nothing new to give.
    pub fn is_settled(&self) -> bool {
        self.zones.is_settled()
    }

    /// The compensation for the levels that [`finish`](Self::finish) or [`poll`](Self::poll) last
    /// gave.
    pub fn compensation(&self) -> Compensation<N> {
        let mut compensation = Compensation::new(self.layout.clone(), &self.zones.config.spread);
        compensation.relight(self.optics(), &self.zones.light(Rounded::Up), drop);
        compensation
    }

    /// Lowers each cell's peak to the ceiling of its zone, as far as the tolerance allows.
    fn clip(&mut self) {
        let ceilings: [u8; N] = core::array::from_fn(|zone| self.highlights.take_ceiling(zone));
        let columns = 0..self.layout.across.cells();
        for row in 0..self.layout.down.cells() {
            for (column, peak) in columns
                .clone()
                .zip(self.peaks.row_mut(columns.clone(), row))
            {
                if let Some(&ceiling) = ceilings.get(self.layout.zone_of(column, row))
                    && ceiling < *peak
                {
                    *peak = ceiling.max(self.highlights.least_for(*peak));
                }
            }
        }
    }

    fn optics(&self) -> Optics<'_> {
        Optics::new(&self.layout, &self.zones.config.spread)
    }
}
