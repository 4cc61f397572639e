//! A rectangle of cells.

use core::ops::Range;

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::layout::Layout;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) columns: Range<u16>,
    pub(crate) rows: Range<u16>,
}

impl Block {
    /// Its ends are the wrong way round, so that the first cell to be included replaces both.
    #[allow(clippy::reversed_empty_ranges)]
    pub(crate) const EMPTY: Self = Self {
        columns: u16::MAX..0,
        rows: u16::MAX..0,
    };

    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Grows to hold a cell.
    pub(crate) fn include(&mut self, column: u16, row: u16) {
        for (cells, cell) in [(&mut self.columns, column), (&mut self.rows, row)] {
            *cells = cells.start.min(cell)..cells.end.max(cell.wrapping_add(1));
        }
    }

    /// With more cells on every side, which may lie past the picture's end.
    pub(crate) fn widened(&self, columns: u16, rows: u16) -> Self {
        let widened =
            |cells: &Range<u16>, by| cells.start.saturating_sub(by)..cells.end.saturating_add(by);
        Self {
            columns: widened(&self.columns, columns),
            rows: widened(&self.rows, rows),
        }
    }

    /// Its pixels.
    pub(crate) fn area<const N: usize>(&self, layout: &Layout<N>) -> Rectangle {
        let Layout { across, down, .. } = *layout;
        let x = across.start_of(self.columns.start);
        let y = down.start_of(self.rows.start);
        let width = across.start_of(self.columns.end).wrapping_sub(x);
        let height = down.start_of(self.rows.end).wrapping_sub(y);
        let size = Size::new(width.into(), height.into());
        Rectangle::new(Point::new(x.into(), y.into()), size)
    }
}
