//! Follows the colours that fill a rectangle, line by line from the top.

use core::mem::take;

use embedded_graphics_core::primitives::Rectangle;

use super::memory::Stroke;
use super::{Mode, Screen};
use crate::compensation::Ramp;
use crate::geometry::layout::{Band, Window};
use crate::pixel::color::Color;

/// Takes the colours in *runs*: those of one line in one cell, or those outside the window.
///
/// It tells the memory at the end of each row of cells.
pub(super) struct Fill<'a, const N: usize, M> {
    screen: &'a mut Screen<N, M>,
    window: &'a Window,
    /// The pixels outside the window between two of its lines.
    gap: u32,
    /// Where the run ends, or for one outside the window where the next begins.
    x: u16,
    y: u16,
    /// The cell of the run.
    column: u16,
    row: Band,
    /// The pixels that the run has left.
    left: u32,
    is_inside: bool,
    peak: u8,
    ramp: Ramp,
}

impl<'a, const N: usize, M: Mode<N>> Fill<'a, N, M> {
    /// Only `window`, which is a part of `area`, is noted.
    pub(super) fn new(screen: &'a mut Screen<N, M>, area: Rectangle, window: &'a Window) -> Self {
        let (x, y, width) = (window.columns.start, window.lines.start, area.size.width);
        let above = area.top_left.y.abs_diff(y.into()).saturating_mul(width);
        Self {
            gap: width.saturating_sub(window.columns.len() as u32),
            x,
            y,
            column: window.first_cell,
            row: screen.memory.layout.row_at(y),
            left: above.saturating_add(area.top_left.x.abs_diff(x.into())),
            is_inside: false,
            peak: 0,
            ramp: Ramp::default(),
            screen,
            window,
        }
    }

    /// Notes the next colour, and gives the one to draw.
    #[inline]
    pub(super) fn pass<C: Color>(&mut self, color: C) -> C {
        if self.left == 0 {
            self.next_run();
        }
        self.left = self.left.wrapping_sub(1);
        if !self.is_inside {
            return color;
        }
        self.peak = self.peak.max(color.code());
        if self.screen.compensation().is_none() {
            return color;
        }
        let opened = color.brighten(self.ramp.light());
        self.ramp.advance();
        opened
    }

    /// Tells the memory of the last row. The colours may have ended anywhere in it.
    pub(super) fn end(&mut self) {
        if self.left == 0 {
            self.end_run();
        }
        if self.y < self.window.lines.end {
            self.keep_peak();
            self.end_row();
        }
    }

    #[inline(never)] // The path of most pixels then keeps its registers.
    fn next_run(&mut self) {
        self.end_run();
        if self.y >= self.window.lines.end {
            self.left = u32::MAX;
        } else if self.left == 0 {
            let column = self.screen.memory.layout.column_from(self.column, self.x);
            if let Some(compensation) = self.screen.compensation() {
                self.ramp = compensation.ramp((self.x, self.y), (column.cell, self.row.cell));
            }
            let end = column.pixels.end.min(self.window.columns.end);
            self.left = end.wrapping_sub(self.x).into();
            (self.x, self.column, self.is_inside) = (end, column.cell, true);
        }
    }

    /// At the end of a line, it starts the run through the gap.
    fn end_run(&mut self) {
        self.keep_peak();
        self.is_inside = false;
        if self.x == self.window.columns.end {
            (self.x, self.column) = (self.window.columns.start, self.window.first_cell);
            (self.y, self.left) = (self.y.wrapping_add(1), self.gap);
            if self.y == self.window.lines.end {
                self.end_row();
            } else if self.y == self.row.pixels.end {
                self.end_row();
                self.row = self.screen.memory.layout.row_at(self.y);
            }
        }
    }

    fn keep_peak(&mut self) {
        self.screen.memory.gather(self.column, take(&mut self.peak));
    }

    /// Only the lines that were completed count as drawn again.
    fn end_row(&mut self) {
        let mut part = self.window.clone();
        part.lines = self.row.pixels.start.max(part.lines.start)..self.y;
        let memory = &mut self.screen.memory;
        memory.draw_in_row(&part, &self.row, 0, Stroke::Rectangle);
    }
}
