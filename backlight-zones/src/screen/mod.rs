//! Local dimming behind a GUI that draws only what has changed.
//!
//! [`watch`] and the `add` calls tell the [`memory`] what is drawn. `finish` turns that into light,
//! and in the [`compensated`] mode into the areas that are [`stale`]. The memory's [`marks`] say
//! where it may be out of date, and [`leftovers`] has that drawn again.

mod compensated;
mod fill;
mod leftovers;
mod marks;
mod memory;
mod points;
mod stale;
mod strips;
mod watch;

use backlight_core::{Brightness, Instant, RangeError, const_try};
use embedded_graphics_core::primitives::Rectangle;

use crate::compensation::Compensation;
use crate::config::Config;
use crate::error::Error;
use crate::geometry::layout::Layout;
use crate::light::levels::Levels;
use crate::light::optics::Optics;
use crate::light::solver::solve;
use crate::light::tolerance::{Tolerance, remembering};
use crate::light::zones::Zones;
use crate::pixel::color::Color;
use crate::pixel::raw::{ByteOrder, Raw};
use crate::pixel::rgb565;
pub use compensated::{Compensated, Mode, Plain};
use leftovers::Leftovers;
use memory::Memory;
pub use watch::Watched;

/// Dims a grid of up to `N` zones behind a GUI, and keeps the picture as it was drawn.
///
/// Draw through [`watch`](Self::watch), and [`finish`](Self::finish) each frame. Unless it is made
/// [`with_compensation`](Self::with_compensation), no pixel is changed: each gets the least light
/// that keeps it within the [tolerance](Self::with_tolerance).
///
/// It keeps no pixels, only the brightest of each *cell*, which is a quarter of a zone wide and an
/// eighth high, and larger at the picture's edges. What is not drawn again keeps its light. A cell
/// needs less only once all of it has been drawn again: by one fill, or by lines or strips in order
/// from one side, which in a grid of one column must be level. What was never drawn counts as white.
/// [`next_leftover`](Self::next_leftover) names the cells that were erased only in part.
#[derive(Clone, Debug)]
pub struct Screen<const N: usize, M = Plain> {
    memory: Memory<N>,
    zones: Zones<N>,
    tolerance: Tolerance,
    leftovers: Leftovers,
    mode: M,
}

impl<const N: usize> Screen<N> {
    /// A screen on which nothing has been drawn, or the rule that `config` breaks.
    ///
    /// With [`checked!`](crate::checked) it can stand in a `static`.
    pub const fn new(config: Config) -> Result<Self, RangeError> {
        const_try!(config.check(N));
        Ok(Self {
            memory: Memory::new(Layout::new(&config)),
            zones: Zones::new(config),
            tolerance: Tolerance::JUST_VISIBLE,
            leftovers: Leftovers::NEW,
            mode: Plain,
        })
    }

    /// Saves more power by opening each pixel for the light behind it.
    ///
    /// After each `finish`, draw the areas of [`next_stale`](Self::next_stale) again, and only then
    /// show the levels. The pixels need at least five bits to a component.
    #[must_use]
    pub const fn with_compensation(mut self) -> Screen<N, Compensated<N>> {
        // The pixels are unopened, and the light may only fall from there as they follow.
        self.zones.assume_full();
        self.memory.forget_finish();
        Screen {
            mode: Compensated::new(Layout::new(&self.zones.config), &self.zones.config.spread),
            memory: self.memory,
            zones: self.zones,
            tolerance: self.tolerance,
            leftovers: self.leftovers,
        }
    }
}

impl<const N: usize, M: Mode<N>> Screen<N, M> {
    /// How much darker than under a full backlight a pixel may look. The default is 2.3 L\*.
    #[must_use]
    pub const fn with_tolerance(mut self, tolerance: Tolerance) -> Self {
        self.tolerance = tolerance;
        self.memory.forget_finish();
        self
    }

    /// A `DrawTarget` that draws on `display`, and notes what it draws.
    ///
    /// The display's coordinates must be the picture's, so translate or crop the result and not
    /// `display`. What lies outside the picture passes unnoted.
    pub const fn watch<'a, D>(&'a mut self, display: &'a mut D) -> Watched<'a, D, N, M> {
        self.memory.marks.begin_call();
        Watched::new(self, display)
    }

    /// Notes pixels that you are about to send to `area` yourself, line by line from the top.
    ///
    /// With compensation they are opened in place, so they must be freshly rendered.
    pub fn add_rectangle<C: Color>(
        &mut self,
        area: Rectangle,
        pixels: &mut [C],
    ) -> Result<(), Error> {
        self.add(area, pixels, C::raise, C::brighten)
    }

    /// Like [`add_rectangle`](Self::add_rectangle), for RGB565 or BGR565 as `u16`s or as bytes: a
    /// line from Slint, through `bytemuck::cast_slice_mut`, or an area that LVGL flushes.
    pub fn add_rgb565<R: Raw>(
        &mut self,
        area: Rectangle,
        buffer: &mut [R],
        order: ByteOrder,
    ) -> Result<(), Error> {
        let load = move |word| order.convert(R::load(word));
        self.add(
            area,
            R::words(buffer).ok_or(Error::PixelCount)?,
            // Chosen here, the order costs nothing for each pixel.
            move |peak, words| match order {
                ByteOrder::LittleEndian => rgb565::raise(peak, words, |word| R::load(word).to_le()),
                ByteOrder::BigEndian => rgb565::raise(peak, words, |word| R::load(word).to_be()),
            },
            |word, light| R::store(order.convert(rgb565::brighten(load(word), light))),
        )
    }

    /// Tells it the master level that dims all zones, such as a `Supervisor`'s `shown()`.
    ///
    /// A master level rounds the duties again, and at 1 % a BD9202 has only ten steps left. From the
    /// next `finish` on, the levels allow for that. The default is full, and off changes nothing.
    ///
    /// It must be the level that they will be shown at, so poll the supervisor first. Zone gains, a
    /// cap and VSET are not allowed for: with those, a duty may be half a step off.
    pub fn set_master(&mut self, level: Brightness) {
        self.zones.set_master(level);
    }

    /// Ends a frame, and gives the levels to show with it from `now` on.
    ///
    /// A zone that needs more light has it at once, and one that needs less falls gently. So go on
    /// calling it while nothing is drawn, until it [`is_settled`](Self::is_settled).
    pub fn finish(&mut self, now: Instant) -> Levels<'_> {
        let has_changed = self.memory.finish();
        let was_settled = self.is_light_settled();
        let elapsed = self.zones.fall_until(now);
        self.leftovers.finish(elapsed, &self.memory.layout);
        if has_changed {
            self.zones.need(&self.needed());
        }
        if has_changed || !was_settled {
            match self.mode.compensated_mut() {
                Some(compensated) => compensated.show(&mut self.zones, &self.memory),
                None => self.zones.show(&self.zones.wanted()),
            }
        }
        self.zones.levels()
    }

    /// The next area that must be drawn again, because `finish` has changed the light behind it.
    ///
    /// Draw all that the area shows. Until this gives `None`, drawing is taken to repeat the picture,
    /// and makes no cell need less. Without compensation there is never such an area.
    pub fn next_stale(&mut self) -> Option<Rectangle> {
        let area = self.mode.compensated_mut()?.stale.take(&self.memory.layout);
        self.memory.end_lines();
        self.memory.is_repainting = area.is_some();
        area
    }

    /// The next *leftover*: an area that may be lit for something that has gone, or whose drawing
    /// failed. Call it after each `finish`, until it gives `None`.
    ///
    /// Draw all that the area shows, through one [`watch`](Self::watch) or from the top down. That
    /// may be late or never, which costs only power: each erasure is named once.
    ///
    /// Areas come in at most eight frames a second, and average at most 4 % of the picture a frame.
    /// What `draw_iter` erases waits until it has erased nothing nearby for about a second, so a
    /// needle's sweep stays lit.
    pub fn next_leftover(&mut self) -> Option<Rectangle> {
        self.memory.end_lines();
        self.leftovers.take(&mut self.memory)
    }

    /// Whether [`finish`](Self::finish) has nothing new to give until something is drawn.
    ///
    /// If you call [`next_leftover`](Self::next_leftover), it also waits for the leftovers to come.
    pub fn is_settled(&self) -> bool {
        self.is_light_settled() && !(self.leftovers.is_paused() && self.memory.marks.has_doubt())
    }

    fn is_light_settled(&self) -> bool {
        let compensated = self.mode.compensated();
        self.zones.is_settled()
            && self.memory.is_finished()
            && compensated.is_none_or(Compensated::is_settled)
    }

    fn add<T: Copy>(
        &mut self,
        area: Rectangle,
        pixels: &mut [T],
        raise: impl Fn(&mut u8, &[T]) + Copy,
        brighten: impl Fn(T, u16) -> T + Copy,
    ) -> Result<(), Error> {
        let window = self.memory.layout.window(area, pixels.len())?;
        self.memory.draw_pixels(&window, pixels, raise);
        if let Some(compensation) = self.compensation() {
            compensation.apply(&window, pixels, brighten);
        }
        Ok(())
    }

    fn needed(&self) -> [Brightness; N] {
        let Config { spread, floor, .. } = &self.zones.config;
        let optics = Optics::new(&self.memory.layout, spread);
        let need = remembering(|code| match self.compensation() {
            Some(_) => self.tolerance.need_if_opened(code),
            None => self.tolerance.need_if_unchanged(code),
        });
        solve(optics, &self.memory.peaks, *floor, need)
    }

    fn compensation(&self) -> Option<&Compensation<N>> {
        Some(&self.mode.compensated()?.compensation)
    }
}
