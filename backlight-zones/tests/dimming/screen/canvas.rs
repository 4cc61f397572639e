//! A display in memory that lists its calls, and can fail.

use backlight_zones::{Config, Grid, Instant, Millis, Mode, Screen};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::picture::{CAPACITY, START};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    DrawIter,
    FillContiguous,
    FillSolid,
    Clear,
}

#[derive(Clone)]
pub struct Canvas<C> {
    pub size: Size,
    pub pixels: Vec<C>,
    pub calls: Vec<Call>,
    /// A call takes all of its pixels, stores none, and fails.
    pub is_failing: bool,
}

impl<C: PixelColor> Canvas<C> {
    pub fn new(size: Size, color: C) -> Self {
        Self {
            size,
            pixels: vec![color; (size.width * size.height) as usize],
            calls: Vec::new(),
            is_failing: false,
        }
    }

    fn store(&mut self, call: Call, pixels: impl Iterator<Item = (Point, C)>) -> Result<(), Call> {
        self.calls.push(call);
        for (point, color) in pixels {
            if self.bounding_box().contains(point) && !self.is_failing {
                self.pixels[(point.y * self.size.width as i32 + point.x) as usize] = color;
            }
        }
        if self.is_failing { Err(call) } else { Ok(()) }
    }
}

impl<C> OriginDimensions for Canvas<C> {
    fn size(&self) -> Size {
        self.size
    }
}

impl<C: PixelColor> DrawTarget for Canvas<C> {
    type Color = C;
    type Error = Call;

    fn draw_iter<I: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: I) -> Result<(), Call> {
        let pixels = pixels.into_iter().map(|Pixel(point, color)| (point, color));
        self.store(Call::DrawIter, pixels)
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Call>
    where
        I: IntoIterator<Item = C>,
    {
        self.store(Call::FillContiguous, area.points().zip(colors))
    }

    fn fill_solid(&mut self, area: &Rectangle, color: C) -> Result<(), Call> {
        let area = area.intersection(&self.bounding_box());
        self.store(Call::FillSolid, area.points().map(|point| (point, color)))
    }

    fn clear(&mut self, color: C) -> Result<(), Call> {
        let points = self.bounding_box().points();
        self.store(Call::Clear, points.map(|point| (point, color)))
    }
}

pub fn rectangle(x: i32, y: i32, width: u32, height: u32) -> Rectangle {
    Rectangle::new(Point::new(x, y), Size::new(width, height))
}

/// One whose zones fall at once.
pub fn screen(size: Size, grid: Grid) -> Screen<CAPACITY> {
    Screen::new(Config::new(size, grid).with_fall_time(Millis::new(0))).unwrap()
}

/// Finishes a frame, and gives the duties of 1024.
pub fn duties_at<M: Mode<CAPACITY>>(screen: &mut Screen<CAPACITY, M>, now: Instant) -> Vec<u16> {
    let levels = screen.finish(now).as_slice().iter();
    levels.map(|level| level.to_duty(1024, 1)).collect()
}

pub fn duties<M: Mode<CAPACITY>>(screen: &mut Screen<CAPACITY, M>) -> Vec<u16> {
    duties_at(screen, START)
}
