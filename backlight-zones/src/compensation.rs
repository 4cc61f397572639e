//! The second pass: brightens each pixel by what its backlight lost.

use backlight_core::Brightness;
use embedded_graphics_core::primitives::Rectangle;

use crate::color::Color;
use crate::error::Error;
use crate::layout::{Layout, Window};
use crate::optics::Optics;
use crate::plane::Plane;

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
}

impl<const N: usize> Compensation<N> {
    pub(crate) fn new(layout: &Layout<N>, optics: Optics<'_>, levels: &[Brightness]) -> Self {
        let mut light = Plane::new(layout.across.nodes());
        optics.for_each_node(|node| {
            let here = optics.light(node, levels);
            let mean = here.sum.checked_div(here.weight).unwrap_or(0) as u16;
            light.update(node.column, node.row, |_| mean);
        });
        Self {
            layout: layout.clone(),
            light,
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
        mut pixels: &mut [C],
    ) -> Result<(), Error> {
        let window = self.layout.window(area, pixels.len())?;
        for y in window.lines.clone() {
            let line = pixels.split_off_mut(..window.columns.len());
            self.brighten_line(&window, y, line.unwrap_or_default());
        }
        Ok(())
    }

    fn brighten_line<C: Color>(&self, window: &Window, y: u16, mut pixels: &mut [C]) {
        let Layout { across, down, .. } = self.layout;
        let row = down.cell_of(y);
        let ((above, below), depth) = (down.nodes_around(row), down.ruler().place(y, row));
        let light_at = |column| {
            let (above, below) = (self.light.get(column, above), self.light.get(column, below));
            Ramp::new(above, below, depth, 0).light()
        };
        let ruler = across.ruler();
        let mut left = light_at(across.nodes_around(window.first_cell).0);
        self.layout.for_each_run(window, |run| {
            let right = light_at(across.nodes_around(run.cell).1);
            let ramp = Ramp::new(left, right, ruler.place(run.start, run.cell), ruler.pixel());
            brighten_run(pixels.split_off_mut(..run.len).unwrap_or_default(), ramp);
            left = right;
        });
    }
}

// On its own, the loop has all the registers of a Cortex-M0+.
#[inline(never)]
fn brighten_run<C: Color>(pixels: &mut [C], mut ramp: Ramp) {
    for pixel in pixels {
        *pixel = pixel.brighten(ramp.light());
        ramp.advance();
    }
}

/// The light on the way from one node to the next, with 16 fractional bits.
///
/// A falling light has a negative slope, which wrapping arithmetic carries.
#[derive(Clone, Copy)]
struct Ramp {
    light: u32,
    slope: u32,
}

impl Ramp {
    /// Starts at `place` and moves by `step`, both in 65536ths of the way.
    fn new(from: u16, to: u16, place: u16, step: u16) -> Self {
        let change = u32::from(to).wrapping_sub(from.into());
        Self {
            light: (u32::from(from) << 16).wrapping_add(change.wrapping_mul(place.into())),
            slope: change.wrapping_mul(step.into()),
        }
    }

    fn light(self) -> u16 {
        (self.light >> 16) as u16
    }

    fn advance(&mut self) {
        self.light = self.light.wrapping_add(self.slope);
    }
}
