//! Sorts streamed pixels into cells.

use core::ops::Range;

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::axis::{ACROSS, Axis, DOWN};
use crate::config::Config;
use crate::error::Error;

/// Where the cells lie in the picture.
#[derive(Clone, Debug)]
pub(crate) struct Layout<const N: usize> {
    pub(crate) across: Axis<ACROSS>,
    pub(crate) down: Axis<DOWN>,
    /// [`Axis::end_of`] each cell of a line, which spares a division for every few pixels.
    ends: [[u16; ACROSS as usize]; N],
}

/// A rectangle that lies inside the picture.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    pub(crate) columns: Range<u16>,
    pub(crate) lines: Range<u16>,
    /// The cell of its left column.
    pub(crate) first_cell: u16,
}

/// A column or a row of cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Band {
    /// Its place among the columns or the rows.
    pub(crate) cell: u16,
    /// The columns or the lines of the picture that it holds.
    pub(crate) pixels: Range<u16>,
}

impl<const N: usize> Layout<N> {
    /// `config` must have passed its check.
    pub(crate) const fn new(config: &Config) -> Self {
        let across = Axis {
            zones: config.grid.columns(),
            pixels: config.width as u16,
        };
        let down = Axis {
            zones: config.grid.rows(),
            pixels: config.height as u16,
        };
        let mut ends = [[0; ACROSS as usize]; N];
        let mut cell = 0;
        while cell < ends.as_flattened().len() {
            ends.as_flattened_mut()[cell] = across.end_of(cell as u16);
            cell += 1;
        }
        Self { across, down, ends }
    }

    /// The zone that holds a cell, in reading order.
    pub(crate) fn zone_of(&self, column: u16, row: u16) -> usize {
        self.across
            .index(Axis::<ACROSS>::zone_of(column), Axis::<DOWN>::zone_of(row))
    }

    /// The whole of line `y`.
    pub(crate) fn line(&self, y: u32) -> Rectangle {
        let y = i32::try_from(y).unwrap_or(i32::MAX);
        Rectangle::new(Point::new(0, y), Size::new(self.across.pixels.into(), 1))
    }

    /// Checks that `area` lies in the picture and has `pixels` pixels.
    #[inline]
    pub(crate) fn window(&self, area: Rectangle, pixels: usize) -> Result<Window, Error> {
        let columns = span(area.top_left.x, area.size.width, self.across.pixels);
        let lines = span(area.top_left.y, area.size.height, self.down.pixels);
        let (columns, lines) = columns.zip(lines).ok_or(Error::OutsidePicture)?;
        if !has_pixels(&columns, &lines, pixels) {
            return Err(Error::PixelCount);
        }
        Ok(Window {
            // Most are whole lines, for which this is the shorter search.
            first_cell: self.column_from(0, columns.start).cell,
            columns,
            lines,
        })
    }

    /// The part of `area` that lies in the picture and in `bounds`, if there is one.
    pub(crate) fn clip(&self, area: Rectangle, bounds: Rectangle) -> Option<Window> {
        let columns = overlap(area.columns(), bounds.columns(), self.across.pixels)?;
        Some(Window {
            lines: overlap(area.rows(), bounds.rows(), self.down.pixels)?,
            first_cell: self.column_at(columns.start).cell,
            columns,
        })
    }

    /// The column of cells that holds `x`.
    pub(crate) fn column_at(&self, x: u16) -> Band {
        let ends = self.ends.as_flattened().get(..self.across.nodes().into());
        let cell = ends.unwrap_or_default().partition_point(|&end| end <= x) as u16;
        self.column_from(cell, x)
    }

    /// The same, for an `x` that lies in column `cell` or after it.
    #[inline]
    pub(crate) fn column_from(&self, mut cell: u16, x: u16) -> Band {
        while cell < self.across.nodes() && self.end_of(cell) <= x {
            cell += 1;
        }
        let start = cell.checked_sub(1).map_or(0, |before| self.end_of(before));
        let pixels = start..self.end_of(cell);
        Band { cell, pixels }
    }

    /// The row of cells that holds line `y`.
    pub(crate) fn row_at(&self, y: u16) -> Band {
        let cell = self.down.cell_of(y);
        let pixels = self.down.start_of(cell)..self.down.end_of(cell);
        Band { cell, pixels }
    }

    /// The first pixel after `cell`, or the width if there is no such cell.
    pub(crate) fn end_of(&self, cell: u16) -> u16 {
        let end = self.ends.as_flattened().get(usize::from(cell));
        end.map_or(self.across.pixels, |&end| end)
    }

    /// Has `raise` bring each of `peaks` up to its piece of `line`, from the window's first cell on.
    #[inline(never)] // On its own, the loop has all the registers of a Cortex-M0+.
    pub(crate) fn raise_peaks<C>(
        &self,
        window: &Window,
        line: &[C],
        peaks: &mut [u8],
        raise: impl Fn(&mut u8, &[C]),
    ) {
        self.for_each_cell(window, line, peaks, raise);
    }

    /// Cuts a line of `window` at the borders of the cells. Gives each piece to `visit` with the
    /// next of `cells`, which start at the window's first cell.
    pub(crate) fn for_each_cell<C, T>(
        &self,
        window: &Window,
        mut line: &[C],
        cells: impl IntoIterator<Item = T>,
        mut visit: impl FnMut(T, &[C]),
    ) {
        let ends = self.ends.as_flattened().get(window.first_cell.into()..);
        let mut start = usize::from(window.columns.start);
        for (cell, &end) in cells.into_iter().zip(ends.unwrap_or_default()) {
            let end = usize::from(end);
            let Some((piece, rest)) = line.split_at_checked(end.wrapping_sub(start)) else {
                return visit(cell, line);
            };
            visit(cell, piece);
            (line, start) = (rest, end);
        }
    }
}

/// Whether `columns` by `lines` are `pixels`. It counts in 32 bits, since a `usize` may have only 16.
const fn has_pixels(columns: &Range<u16>, lines: &Range<u16>, pixels: usize) -> bool {
    let width = columns.end.wrapping_sub(columns.start) as u32;
    let height = lines.end.wrapping_sub(lines.start) as u32;
    (width * height) as u64 == pixels as u64
}

// No test runs on a 16-bit target, so its compiler checks this. There, 320 x 240 could wrap to 11264.
const _: () = assert!(has_pixels(&(0..320), &(0..10), 3_200));
const _: () = assert!(!has_pixels(&(0..320), &(0..240), 11_264));

/// The pixels before `limit` that are in both `a` and `b`, if there are any.
fn overlap(a: Range<i32>, b: Range<i32>, limit: u16) -> Option<Range<u16>> {
    let start = a.start.max(b.start).max(0);
    let end = a.end.min(b.end).min(limit.into());
    (start < end).then_some(start as u16..end as u16)
}

/// The `len` pixels from `start`, if they end by `limit`.
fn span(start: i32, len: u32, limit: u16) -> Option<Range<u16>> {
    let start = u16::try_from(start).ok()?;
    let end = start.checked_add(u16::try_from(len).ok()?)?;
    (end <= limit).then_some(start..end)
}
