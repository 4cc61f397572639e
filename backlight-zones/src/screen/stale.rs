//! The cells whose pixels were opened for another light, gathered into a few rectangles.

use embedded_graphics_core::primitives::Rectangle;

use crate::geometry::block::Block;
use crate::geometry::layout::Layout;
use crate::geometry::plane::Plane;

/// Stale cells with no more than this many others between them go into one area, since each area
/// costs a pass through the whole GUI.
const GAP: u16 = 2;

#[derive(Clone, Debug)]
pub(super) struct Stale<const N: usize> {
    cells: Plane<bool, N>,
    /// Spares the search in most frames.
    is_empty: bool,
}

impl<const N: usize> Stale<N> {
    pub(super) const fn new(layout: &Layout<N>) -> Self {
        Self {
            cells: Plane::filled(layout.across.cells(), false),
            is_empty: true,
        }
    }

    pub(super) fn mark(&mut self, column: u16, row: u16) {
        self.cells.set(column, row, true);
        self.is_empty = false;
    }

    /// The area around the first stale cell and all that are near it, which are then no longer so.
    pub(super) fn take(&mut self, layout: &Layout<N>) -> Option<Rectangle> {
        let Layout { across, down, .. } = *layout;
        let Some(mut block) = self.first(across.cells(), down.cells()) else {
            self.is_empty = true;
            return None;
        };
        loop {
            let grown = self.grown(&block, across.cells());
            if grown == block {
                break;
            }
            block = grown;
        }
        for row in block.rows.clone() {
            self.cells.row_mut(block.columns.clone(), row).fill(false);
        }
        Some(block.area(layout))
    }

    fn first(&self, columns: u16, rows: u16) -> Option<Block> {
        if self.is_empty {
            return None;
        }
        (0..rows).find_map(|row| {
            let cells = self.cells.row(0..columns, row);
            let column = cells.iter().position(|&is_stale| is_stale)? as u16;
            Some(Block {
                columns: column..column.wrapping_add(1),
                rows: row..row.wrapping_add(1),
            })
        })
    }

    /// `block`, grown to hold every stale cell that is near it. A row has `width` cells.
    fn grown(&self, block: &Block, width: u16) -> Block {
        let Block { columns, rows } = block.widened(GAP + 1, GAP + 1);
        let columns = columns.start..columns.end.min(width);
        let mut grown = block.clone();
        for row in rows {
            let cells = columns.clone().zip(self.cells.row(columns.clone(), row));
            for (column, _) in cells.filter(|&(_, &is_stale)| is_stale) {
                grown.include(column, row);
            }
        }
        grown
    }
}
