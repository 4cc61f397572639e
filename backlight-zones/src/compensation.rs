//! The second pass: brightens each pixel by what its backlight lost.

use core::mem::replace;

use backlight_core::Brightness;
use backlight_core::internal::scale;
use embedded_graphics_core::primitives::Rectangle;

use crate::error::Error;
use crate::geometry::axis::{ACROSS, DOWN, Ruler};
use crate::geometry::layout::{Layout, Window};
use crate::geometry::plane::Plane;
use crate::light::optics::{Node, Optics};
use crate::light::spread::Spread;
use crate::pixel::color::Color;

/// Brightens pixels so that the picture looks as it would with the backlight at full.
///
/// It holds the light of the levels that it was [made from](crate::Dimmer::compensation), and
/// borrows nothing, so the dimmer can take the next picture meanwhile. A component that needs more
/// light than there is becomes the largest that its format has.
#[derive(Clone, Debug)]
pub struct Compensation<const N: usize> {
    layout: Layout<N>,
    /// At each node, in 65535ths of full.
    light: Plane<u16, N>,
    /// The cells of a line over which the light changes evenly.
    span: u16,
    across: Ruler<ACROSS>,
    down: Ruler<DOWN>,
}

impl<const N: usize> Compensation<N> {
    /// For a backlight at full, so it changes no pixel.
    pub(crate) const fn new(layout: Layout<N>, spread: &Spread) -> Self {
        let span = if spread.is_bilinear() { ACROSS } else { 1 };
        Self {
            span,
            across: layout.across.ruler(span),
            down: layout.down.ruler(1),
            light: Plane::filled(layout.across.nodes(), u16::MAX),
            layout,
        }
    }

    /// Takes the light of `levels`, and names each node at which that is another.
    pub(crate) fn relight(
        &mut self,
        optics: Optics<'_>,
        levels: &[Brightness],
        mut changed: impl FnMut(Node),
    ) {
        let columns = 0..self.layout.across.nodes();
        for row in 0..self.layout.down.nodes() {
            for (column, light) in columns
                .clone()
                .zip(self.light.row_mut(columns.clone(), row))
            {
                let node = Node { column, row };
                let before = replace(light, optics.light(node, levels).mean());
                if before != *light {
                    changed(node);
                }
            }
        }
    }

    /// Brightens the whole of line `y`, counted from 0 at the top.
    pub fn apply_line<C: Color>(&self, y: u32, pixels: &mut [C]) -> Result<(), Error> {
        self.apply_rectangle(self.layout.line(y), pixels)
    }

    /// Brightens the pixels of `area`, which come line by line from the top.
    pub fn apply_rectangle<C: Color>(
        &self,
        area: Rectangle,
        pixels: &mut [C],
    ) -> Result<(), Error> {
        let window = self.layout.window(area, pixels.len())?;
        self.apply(&window, pixels, C::brighten);
        Ok(())
    }

    /// Gives each pixel of `window` to `brighten`, with the light behind it.
    pub(crate) fn apply<T: Copy>(
        &self,
        window: &Window,
        mut pixels: &mut [T],
        brighten: impl Fn(T, u16) -> T + Copy,
    ) {
        for y in window.lines.clone() {
            let line = pixels.split_off_mut(..window.columns.len());
            self.brighten_line(window, y, line.unwrap_or_default(), brighten);
        }
    }

    /// The light from pixel `x` of line `y` to the end of its cell, which is at `column` and `row`.
    pub(crate) fn ramp(&self, (x, y): (u16, u16), (column, row): (u16, u16)) -> Ramp {
        let last = column.checked_next_multiple_of(self.span).unwrap_or(0);
        let (from, to) = self.layout.across.nodes_around(last, self.span);
        let light_at = self.along_line(y, row);
        let place = self.across.place(x, from);
        Ramp::new(light_at(from), light_at(to), place, self.across.pixel())
    }

    /// The one colour that `color` becomes everywhere in `window`, if there is one.
    pub(crate) fn evenly<C: Color>(&self, window: &Window, color: C) -> Option<C> {
        let Layout { across, down, .. } = self.layout;
        let columns = across.nodes_over(&window.columns);
        let rows = down.nodes_over(&window.lines);
        let lights = rows.flat_map(|row| self.light.row(columns.clone(), row));
        let (least, most) = lights.fold((u16::MAX, 0), |(least, most), &light| {
            (least.min(light), most.max(light))
        });
        Some(color.brighten(least)).filter(|&opened| opened == color.brighten(most))
    }

    /// The light on line `y`, which lies in `row`, at each column of nodes.
    fn along_line(&self, y: u16, row: u16) -> impl Fn(u16) -> u16 {
        let (above, below) = self.layout.down.nodes_around(row, 1);
        let depth = self.down.place(y, above);
        move |column| {
            let (above, below) = (self.light.get(column, above), self.light.get(column, below));
            Ramp::new(above, below, depth, 0).light()
        }
    }

    fn brighten_line<T: Copy>(
        &self,
        window: &Window,
        y: u16,
        mut line: &mut [T],
        brighten: impl Fn(T, u16) -> T + Copy,
    ) {
        let Layout { across, down, .. } = self.layout;
        let light_at = self.along_line(y, down.cell_of(y));

        // Each turn takes the pixels up to the end of `cell`, the last of a span.
        let mut cell = window
            .first_cell
            .checked_next_multiple_of(self.span)
            .unwrap_or(0);
        let mut left = light_at(across.nodes_around(cell, self.span).0);
        let mut start = window.columns.start;
        while start < window.columns.end {
            let end = self.layout.end_of(cell).min(window.columns.end);
            let (from, to) = across.nodes_around(cell, self.span);
            let right = light_at(to);
            let ramp = Ramp::new(
                left,
                right,
                self.across.place(start, from),
                self.across.pixel(),
            );
            if let Some(pixels) = line.split_off_mut(..end.wrapping_sub(start).into()) {
                brighten_run(pixels, ramp, brighten);
            }
            (cell, start, left) = (cell.wrapping_add(self.span), end, right);
        }
    }
}

// On its own, the loop has all the registers of a Cortex-M0+.
#[inline(never)]
fn brighten_run<T: Copy>(pixels: &mut [T], mut ramp: Ramp, brighten: impl Fn(T, u16) -> T) {
    for pixel in pixels {
        *pixel = brighten(*pixel, ramp.light());
        ramp.advance();
    }
}

/// The light on the way from one node to the next, with 16 fractional bits.
///
/// A falling light has a negative slope, which wrapping arithmetic carries.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ramp {
    light: u32,
    slope: u32,
}

impl Ramp {
    /// Starts at `place`, in 65536ths of the way, and moves by `step`, in units of 2⁻³².
    fn new(from: u16, to: u16, place: u16, step: u32) -> Self {
        let change = u32::from(to).wrapping_sub(from.into());
        // Rounded towards level, so that the light never passes `to`.
        let slope = scale(step, from.abs_diff(to));
        Self {
            light: (u32::from(from) << 16).wrapping_add(change.wrapping_mul(place.into())),
            slope: if to < from {
                slope.wrapping_neg()
            } else {
                slope
            },
        }
    }

    pub(crate) fn light(self) -> u16 {
        (self.light >> 16) as u16
    }

    pub(crate) fn advance(&mut self) {
        self.light = self.light.wrapping_add(self.slope);
    }
}
