//! The panel, and how it is to be dimmed.

use backlight_core::{Brightness, Millis, RangeError, const_try};
use embedded_graphics_core::geometry::Size;

use crate::error::require;
use crate::geometry::grid::Grid;
use crate::light::spread::Spread;

/// The panel, and how it is to be dimmed. [`Screen::new`](crate::Screen::new) and
/// [`Dimmer::new`](crate::Dimmer::new) check it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) grid: Grid,
    pub(crate) spread: Spread,
    pub(crate) floor: Brightness,
    pub(crate) steps: u16,
    pub(crate) fall_time: Millis,
}

impl Config {
    /// Pictures of `picture` pixels, at most 65535 each way, in front of `grid`.
    pub const fn new(picture: Size, grid: Grid) -> Self {
        Self {
            width: picture.width,
            height: picture.height,
            grid,
            spread: Spread::BILINEAR,
            floor: Brightness::OFF,
            steps: 1024,
            fall_time: Millis::new(500),
        }
    }

    /// How a zone's light reaches into its neighbours'. The default is [`Spread::BILINEAR`].
    #[must_use]
    pub const fn with_spread(mut self, spread: Spread) -> Self {
        self.spread = spread;
        self
    }

    /// The level below which no zone goes. The default is off.
    #[must_use]
    pub const fn with_floor(mut self, floor: Brightness) -> Self {
        self.floor = floor;
        self
    }

    /// The duty at which the backlight's PWM is always on. The default is 1024, as on the BD9202.
    ///
    /// Every level is rounded up to a whole step. A driver that takes the nearest duty then shows
    /// just that level: no pixel is short, and the compensation matches the light.
    #[must_use]
    #[doc(alias = "max_duty")]
    pub const fn with_steps(mut self, steps: u16) -> Self {
        self.steps = steps;
        self
    }

    /// The time in which a zone falls from full to dark, at a rate that looks even: 500 ms by
    /// default, and at most 10 s. With zero, each picture gets its own levels at once.
    #[must_use]
    pub const fn with_fall_time(mut self, fall_time: Millis) -> Self {
        self.fall_time = fall_time;
        self
    }

    /// Checks it for a dimmer or screen that has room for `capacity` zones.
    pub(crate) const fn check(&self, capacity: usize) -> Result<(), RangeError> {
        const MOST_PIXELS: u32 = u16::MAX as u32;
        let (columns, rows) = (self.grid.columns() as u32, self.grid.rows() as u32);
        const_try!(require(
            columns > 0 && rows > 0,
            "the grid needs at least one column and one row",
        ));
        const_try!(require(
            self.grid.zones() <= capacity,
            "the grid has more zones than the dimmer's N",
        ));
        const_try!(require(
            self.width <= MOST_PIXELS && self.height <= MOST_PIXELS,
            "the picture must be at most 65535 pixels each way",
        ));
        const_try!(require(
            self.width >= columns && self.height >= rows,
            "a zone must be at least one pixel wide and high",
        ));
        const_try!(require(self.steps > 0, "the PWM needs at least one step"));
        require(
            self.fall_time.get() <= 10_000,
            "the fall time must be at most 10 s",
        )
    }
}
