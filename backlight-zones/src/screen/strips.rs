//! Finds out when strips have drawn all of a cell.
//!
//! A *strip* reaches right across its cell, so only its extent the other way matters: its lines if
//! it is level, and its columns if it is upright.

use core::ops::Range;

/// The strips that are under way in one column or row of cells.
///
/// Cells are drawn from the top left. Thick strips that come from the other side thus start a cell
/// before they end the last, so an older pass from there is kept too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strips {
    newest: Pass,
    /// Where the newest comes from.
    from: Side,
    older: Pass,
}

/// Strips that lie side by side, with no gap, from one side of a cell up to `edge`.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed)] // With padding, a `Screen` of 32 zones would not fit in 4 kB.
struct Pass {
    /// It lies within the cell, and so says which that is.
    edge: u16,
    /// No pixel of the strips has a larger code.
    peak: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Start,
    End,
}

impl Strips {
    pub(super) const NONE: Self = Self {
        newest: Pass::NONE,
        from: Side::Start,
        older: Pass::NONE,
    };

    /// Notes pixels of up to `code` in `cell`, which may make a `strip`. Gives the cell's new peak
    /// if all of it has now been drawn.
    pub(super) fn add(
        &mut self,
        cell: &Range<u16>,
        strip: Option<&Range<u16>>,
        code: u8,
    ) -> Option<u8> {
        let peak = self.within(cell).and_then(|(pass, from)| {
            pass.peak = pass.peak.max(code);
            pass.extend(from, cell, strip?)
        });
        let strip = strip?;

        // A strip at a side may be the first of a new pass, which an older one must not hold up.
        let (from, edge) = match (strip.start == cell.start, strip.end == cell.end) {
            (true, true) => return Some(code),
            (true, false) => (Side::Start, strip.end),
            (false, true) => (Side::End, strip.start),
            (false, false) => return None,
        };
        if self.from == Side::End && !self.newest.is_within(cell) {
            self.older = self.newest;
        } else if self.older.is_within(cell) {
            self.older = Pass::NONE;
        }
        (self.newest, self.from) = (Pass { edge, peak: code }, from);
        peak
    }

    /// The pass that is under way in `cell`, and where it comes from.
    fn within(&mut self, cell: &Range<u16>) -> Option<(&mut Pass, Side)> {
        if self.newest.is_within(cell) {
            Some((&mut self.newest, self.from))
        } else {
            (self.older.is_within(cell)).then_some((&mut self.older, Side::End))
        }
    }
}

impl Pass {
    const NONE: Self = Self { edge: 0, peak: 0 };

    fn is_within(&self, cell: &Range<u16>) -> bool {
        cell.start < self.edge && self.edge < cell.end
    }

    /// Takes in `strip` if that leaves no gap, and gives the peak if it reaches the other side.
    fn extend(&mut self, from: Side, cell: &Range<u16>, strip: &Range<u16>) -> Option<u8> {
        let edge = match from {
            Side::Start if strip.start <= self.edge => strip.end.max(self.edge),
            Side::End if strip.end >= self.edge => strip.start.min(self.edge),
            _ => self.edge,
        };
        if edge == cell.start || edge == cell.end {
            return Some(self.peak);
        }
        self.edge = edge;
        None
    }
}
