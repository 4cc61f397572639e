//! The `DrawTarget` that stands between a GUI and its display.

use core::iter::repeat;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::Dimensions;
use embedded_graphics_core::primitives::Rectangle;

use super::fill::Fill;
use super::memory::{Stroke, UNKNOWN};
use super::points::Points;
use super::{Mode, Plain, Screen};
use crate::geometry::layout::Window;
use crate::pixel::color::Color;
use crate::pixel::color::sealed::Pixel as _;

/// A display whose drawing a [`Screen`] notes; see [`Screen::watch`].
///
/// Each call goes on to the display as the same call. Only with compensation does a solid fill
/// become a contiguous one, where the light behind it is uneven. Where a call fails, the area
/// is lit as if white, until it is drawn again as a [leftover](Screen::next_leftover). For
/// `draw_iter` that is the whole picture.
#[derive(Debug)]
pub struct Watched<'a, D, const N: usize, M = Plain> {
    screen: &'a mut Screen<N, M>,
    display: &'a mut D,
}

impl<'a, D, const N: usize, M> Watched<'a, D, N, M> {
    pub(super) const fn new(screen: &'a mut Screen<N, M>, display: &'a mut D) -> Self {
        Self { screen, display }
    }
}

impl<D: DrawTarget<Color: Color>, const N: usize, M: Mode<N>> Watched<'_, D, N, M> {
    /// Starts on the part of `area` that is both on the display and in the picture.
    fn enter(&mut self, area: Rectangle) -> Option<Window> {
        let window = self.screen.memory.layout.clip(area, self.bounding_box())?;
        self.screen.memory.end_lines();
        self.screen.memory.marks.enter(&window);
        Some(window)
    }

    /// Fills `area` by `fill` where one colour does for all of it, and else colour by colour.
    fn fill_with(
        &mut self,
        area: Rectangle,
        color: D::Color,
        fill: impl FnOnce(&mut D, D::Color) -> Result<(), D::Error>,
    ) -> Result<(), D::Error> {
        let Some(window) = self.enter(area) else {
            return fill(self.display, color);
        };
        let opened = match self.screen.compensation() {
            Some(compensation) => compensation.evenly(&window, color),
            None => Some(color),
        };
        let Some(opened) = opened else {
            // A display would have to count its way through the colours that it clips.
            let area = area.intersection(&self.bounding_box());
            return self.fill_contiguous(&area, repeat(color));
        };
        let memory = &mut self.screen.memory;
        memory.draw(&window, color.code(), Stroke::Rectangle);
        fill(self.display, opened).inspect_err(|_| self.lose(&window))
    }

    /// The display may have taken any part of what was meant for `window`.
    fn lose(&mut self, window: &Window) {
        self.screen.memory.draw(window, UNKNOWN, Stroke::Lost);
        if let Some(compensated) = self.screen.mode.compensated_mut() {
            compensated.lose_pixels();
        }
    }
}

impl<D: Dimensions, const N: usize, M> Dimensions for Watched<'_, D, N, M> {
    fn bounding_box(&self) -> Rectangle {
        self.display.bounding_box()
    }
}

impl<D: DrawTarget<Color: Color>, const N: usize, M: Mode<N>> DrawTarget for Watched<'_, D, N, M> {
    type Color = D::Color;
    type Error = D::Error;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), D::Error>
    where
        I: IntoIterator<Item = Pixel<D::Color>>,
    {
        let Some(window) = self.enter(self.bounding_box()) else {
            return self.display.draw_iter(pixels);
        };
        let mut points = Points::new(self.screen, &window);
        let pixels = pixels.into_iter().map(|pixel| points.pass(pixel));
        let result = self.display.draw_iter(pixels);
        points.end();
        result.inspect_err(|_| self.lose(&window))
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), D::Error>
    where
        I: IntoIterator<Item = D::Color>,
    {
        let Some(window) = self.enter(*area) else {
            return self.display.fill_contiguous(area, colors);
        };
        let mut fill = Fill::new(self.screen, *area, &window);
        let colors = colors.into_iter().map(|color| fill.pass(color));
        let result = self.display.fill_contiguous(area, colors);
        fill.end();
        result.inspect_err(|_| self.lose(&window))
    }

    fn fill_solid(&mut self, area: &Rectangle, color: D::Color) -> Result<(), D::Error> {
        self.fill_with(*area, color, |display, color| {
            display.fill_solid(area, color)
        })
    }

    fn clear(&mut self, color: D::Color) -> Result<(), D::Error> {
        self.fill_with(self.bounding_box(), color, D::clear)
    }
}
