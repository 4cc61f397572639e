//! The brightest pixel that each cell may hold.

use core::ops::Range;

use super::marks::{Mark, Marks};
use super::strips::Strips;
use crate::geometry::axis::ACROSS;
use crate::geometry::block::Block;
use crate::geometry::layout::{Band, Layout, Window};
use crate::geometry::plane::Plane;

/// The code of a pixel that could be anything.
pub(super) const UNKNOWN: u8 = u8::MAX;

/// How pixels came to be in a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stroke {
    Rectangle,
    Points,
    /// The display failed, so they may be there or not.
    Lost,
}

/// What is on the screen, as far as the light depends on it.
#[derive(Clone, Debug)]
pub(super) struct Memory<const N: usize> {
    pub(super) layout: Layout<N>,
    /// No pixel of a cell has a larger sRGB code.
    ///
    /// A plane has room for a spare row below the picture. That gathers the largest code in each
    /// column of cells, of pixels that have been read but not yet noted.
    pub(super) peaks: Plane<u8, N>,
    /// The peaks at the end of the last frame.
    finished: Plane<u8, N>,
    /// Whether a peak has moved since then, if only there and back.
    is_touched: bool,
    /// One for each column of cells, then one for each row. Only a grid of a single column has more
    /// rows than fit, and its lower ones then do not fall by upright strips.
    strips: [[Strips; ACROSS as usize]; N],
    /// Whether the picture is only being sent again. A needle's sweep would be forgotten if that
    /// counted, and its light would come and go.
    pub(super) is_repainting: bool,
    /// The lines that have been read but not yet noted, and the row of cells that they lie in.
    gathered: Window,
    row: Band,
    pub(super) marks: Marks<N>,
    /// The cells that have been swept since the last round of leftovers.
    pub(super) sweep: Block,
}

impl<const N: usize> Memory<N> {
    pub(super) const fn new(layout: Layout<N>) -> Self {
        let Layout { across, down, .. } = layout;
        let mut peaks = Plane::filled(across.cells(), 0);
        let mut row = 0;
        while row < down.cells() {
            let mut column = 0;
            while column < across.cells() {
                // Nothing could ever be drawn over an empty cell.
                if !across.is_empty(column) && !down.is_empty(row) {
                    peaks.set(column, row, UNKNOWN);
                }
                column += 1;
            }
            row += 1;
        }
        Self {
            peaks,
            finished: Plane::filled(across.cells(), 0),
            is_touched: true,
            strips: [[Strips::NONE; ACROSS as usize]; N],
            is_repainting: false,
            gathered: Window {
                columns: 0..0,
                lines: 0..0,
                first_cell: 0,
            },
            row: Band {
                cell: 0,
                pixels: 0..0,
            },
            marks: Marks::NEW,
            sweep: Block::EMPTY,
            layout,
        }
    }

    /// Ends a frame, and says whether its peaks are others than those of the last.
    pub(super) fn finish(&mut self) -> bool {
        self.end_lines();
        let has_changed = !self.is_finished();
        if has_changed {
            self.finished.clone_from(&self.peaks);
        }
        (self.is_touched, self.is_repainting) = (false, false);
        has_changed
    }

    pub(super) fn is_finished(&self) -> bool {
        self.gathered.lines.is_empty() && (!self.is_touched || self.peaks == self.finished)
    }

    /// Has the next frame count as changed, unless it is black and so needs no light anyway.
    pub(super) const fn forget_finish(&mut self) {
        self.finished = Plane::filled(self.layout.across.cells(), 0);
        self.is_touched = true;
    }

    /// Takes the next drawing in `block` for its repaint. If the GUI draws something else there
    /// first, no doubt is lost, since the repaint is still to come.
    pub(super) fn expect_repaint(&mut self, block: &Block) {
        self.marks.end_drawing();
        for row in block.rows.clone() {
            for column in block.columns.clone() {
                let cell = self.peaks.index(column, row);
                self.marks.set(cell, Mark::Confirmed);
            }
        }
    }

    /// Notes that `window` now holds `pixels`, whose largest code `raise` finds.
    ///
    /// Noting a cell costs more than reading a line of it. So lines that come one below the last
    /// are gathered, and noted as one rectangle at the end of their row of cells.
    pub(super) fn draw_pixels<T>(
        &mut self,
        window: &Window,
        mut pixels: &[T],
        raise: impl Fn(&mut u8, &[T]) + Copy,
    ) {
        let Window { columns, lines, .. } = &self.gathered;
        if (columns, lines.end) != (&window.columns, window.lines.start) {
            self.end_lines();
            self.gathered = window.clone();
            self.gathered.lines.end = window.lines.start;
        }
        self.marks.begin_call();
        self.marks.enter(window);
        let cells = window.first_cell..self.layout.across.cells();
        for y in window.lines.clone() {
            if !self.row.pixels.contains(&y) {
                self.row = self.layout.row_at(y);
            }
            let line = pixels.split_off(..window.columns.len()).unwrap_or_default();
            let peaks = self.peaks.row_mut(cells.clone(), self.layout.down.cells());
            self.layout.raise_peaks(window, line, peaks, raise);
            self.gathered.lines.end = y.wrapping_add(1);
            if self.gathered.lines.end == self.row.pixels.end {
                self.end_lines();
            }
        }
    }

    /// Notes the lines that have been gathered. Whatever else reads or draws must call this first.
    pub(super) fn end_lines(&mut self) {
        if !self.gathered.lines.is_empty() {
            let (window, row) = (self.gathered.clone(), self.row.clone());
            self.draw_in_row(&window, &row, 0, Stroke::Rectangle);
            self.gathered.lines.start = window.lines.end;
        }
    }

    /// Keeps `code` for the next [`draw_in_row`](Self::draw_in_row), in one `column` of cells.
    pub(super) fn gather(&mut self, column: u16, code: u8) {
        let spare = self.layout.down.cells();
        self.peaks
            .set(column, spare, self.peaks.get(column, spare).max(code));
    }

    /// Notes that all of `window` has been drawn, with pixels of up to `code`.
    pub(super) fn draw(&mut self, window: &Window, code: u8, stroke: Stroke) {
        let mut part = window.clone();
        while part.lines.start < window.lines.end {
            let row = self.layout.row_at(part.lines.start);
            part.lines.end = row.pixels.end.min(window.lines.end);
            self.draw_in_row(&part, &row, code, stroke);
            part.lines.start = part.lines.end;
        }
    }

    /// The same, for a `window` in one `row` of cells. It also takes the codes that were gathered.
    pub(super) fn draw_in_row(&mut self, window: &Window, row: &Band, code: u8, stroke: Stroke) {
        let spare = self.layout.down.cells();
        let (mut x, mut cell) = (window.columns.start, window.first_cell);
        while x < window.columns.end {
            let column = self.layout.column_from(cell, x);
            let piece = Piece {
                columns: x..column.pixels.end.min(window.columns.end),
                lines: window.lines.clone(),
            };
            (x, cell) = (piece.columns.end, column.cell);
            let code = code.max(self.peaks.get(cell, spare));
            self.peaks.set(cell, spare, 0);
            self.draw_in_cell(&column, row, &piece, code, stroke);
        }
    }

    /// Notes that pixels of up to `code` have been drawn in one cell, and over all of `piece`.
    pub(super) fn draw_in_cell(
        &mut self,
        column: &Band,
        row: &Band,
        piece: &Piece,
        code: u8,
        stroke: Stroke,
    ) {
        let before = self.peaks.get(column.cell, row.cell);
        let mut peak = before.max(code);

        let mut add = |index: u16, cell: &Range<u16>, strip: Option<&Range<u16>>| {
            let strips = self.strips.as_flattened_mut().get_mut(usize::from(index));
            if let Some(redrawn) = strips.and_then(|strips| strips.add(cell, strip, code)) {
                peak = peak.min(redrawn);
            }
        };
        let level = (piece.columns == column.pixels).then_some(&piece.lines);
        let upright = (piece.lines == row.pixels).then_some(&piece.columns);
        add(column.cell, &row.pixels, level);
        let after_columns = self.layout.across.cells().wrapping_add(row.cell);
        add(after_columns, &column.pixels, upright);

        let finished = self.finished.get(column.cell, row.cell);
        if self.is_repainting {
            peak = peak.max(finished);
        }
        if peak != before {
            self.peaks.set(column.cell, row.cell, peak);
            self.is_touched = true;
        }

        let cell = self.peaks.index(column.cell, row.cell);
        let mark = match (stroke, self.marks.get(cell)) {
            (Stroke::Lost, _) => Mark::Erased,
            _ if self.is_repainting => return,
            _ if code == peak => Mark::Confirmed,
            // What is new in this frame is no repaint, and may be erased again at once.
            (_, Mark::Confirmed) if peak <= finished => return,
            (Stroke::Rectangle, _) => Mark::Erased,
            (Stroke::Points, mark) => {
                self.sweep.include(column.cell, row.cell);
                mark.max(Mark::Swept)
            }
        };
        self.marks.set(cell, mark);
    }
}

/// A rectangle within one cell. The default has no pixels.
#[derive(Clone, Default)]
pub(super) struct Piece {
    pub(super) columns: Range<u16>,
    pub(super) lines: Range<u16>,
}
