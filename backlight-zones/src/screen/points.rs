//! Follows pixels that come one by one, each with its place.

use core::mem::take;
use core::ops::Range;

use embedded_graphics_core::Pixel;

use super::memory::{Piece, Stroke};
use super::{Mode, Screen};
use crate::geometry::layout::{Band, Window};
use crate::pixel::color::Color;

/// Gathers pixels for as long as they stay in one cell, and then tells the memory.
pub(super) struct Points<'a, const N: usize, M> {
    screen: &'a mut Screen<N, M>,
    window: &'a Window,
    column: Band,
    row: Band,
    peak: u8,
    /// The latest of the pixels that came side by side, from left to right.
    line: Piece,
}

impl<'a, const N: usize, M: Mode<N>> Points<'a, N, M> {
    /// Pixels outside `window` pass unnoted.
    pub(super) fn new(screen: &'a mut Screen<N, M>, window: &'a Window) -> Self {
        Self {
            screen,
            window,
            column: Band::default(),
            row: Band::default(),
            peak: 0,
            line: Piece::default(),
        }
    }

    /// Notes a pixel, and gives the one to draw.
    pub(super) fn pass<C: Color>(&mut self, pixel: Pixel<C>) -> Pixel<C> {
        let Pixel(point, color) = pixel;
        if !(holds(&self.window.columns, point.x) && holds(&self.window.lines, point.y)) {
            return pixel;
        }
        let (x, y) = (point.x as u16, point.y as u16);
        if !(self.column.pixels.contains(&x) && self.row.pixels.contains(&y)) {
            self.enter_cell(x, y);
        }
        self.peak = self.peak.max(color.code());
        if (x, y) != (self.line.columns.end, self.line.lines.start) {
            self.start_line(x, y);
        }
        self.line.columns.end = x.wrapping_add(1);

        let Some(compensation) = self.screen.compensation() else {
            return pixel;
        };
        let ramp = compensation.ramp((x, y), (self.column.cell, self.row.cell));
        Pixel(point, color.brighten(ramp.light()))
    }

    /// Tells the memory what has been gathered.
    pub(super) fn end(&mut self) {
        if !self.line.columns.is_empty() {
            let (memory, peak) = (&mut self.screen.memory, take(&mut self.peak));
            memory.draw_in_cell(&self.column, &self.row, &self.line, peak, Stroke::Points);
        }
    }

    #[inline(never)] // The path of most pixels then keeps its registers.
    fn enter_cell(&mut self, x: u16, y: u16) {
        self.end();
        let layout = &self.screen.memory.layout;
        if !self.column.pixels.contains(&x) {
            self.column = layout.column_at(x);
        }
        if !self.row.pixels.contains(&y) {
            self.row = layout.row_at(y);
        }
        self.line = Piece::at(x, y);
    }

    fn start_line(&mut self, x: u16, y: u16) {
        // A line right across the cell counts towards drawing all of it again.
        if self.line.columns == self.column.pixels {
            let (memory, peak) = (&mut self.screen.memory, self.peak);
            memory.draw_in_cell(&self.column, &self.row, &self.line, peak, Stroke::Points);
        }
        self.line = Piece::at(x, y);
    }
}

fn holds(pixels: &Range<u16>, place: i32) -> bool {
    i32::from(pixels.start) <= place && place < i32::from(pixels.end)
}

impl Piece {
    /// A line that starts at `x` and `y`, and has no pixel yet.
    fn at(x: u16, y: u16) -> Self {
        Self {
            columns: x..x,
            lines: y..y.wrapping_add(1),
        }
    }
}
