//! Finds out when strips have drawn all of a cell.
//!
//! A *strip* reaches right across its cell, so only its extent the other way matters: its lines if
//! it is level, and its columns if it is upright.

use core::ops::Range;

/// The strips that are under way in one column or row of cells.
///
/// Cells are drawn from the top left. Thick strips that come from the other side thus start a cell
/// before they end the last, so two passes are kept, the newest first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strips([Pass; 2]);

/// Strips that lie side by side, with no gap, from one side of a cell up to `edge`.
#[derive(Clone, Copy, Debug)]
struct Pass {
    from: Side,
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
    pub(super) const NONE: Self = Self([Pass::NONE; 2]);

    /// Notes pixels of up to `code` in `cell`, which may make a `strip`. Gives the cell's new peak
    /// if all of it has now been drawn.
    pub(super) fn add(
        &mut self,
        cell: &Range<u16>,
        strip: Option<&Range<u16>>,
        code: u8,
    ) -> Option<u8> {
        let here = self.0.iter_mut().find(|pass| pass.is_within(cell));
        let peak = here.and_then(|pass| {
            pass.peak = pass.peak.max(code);
            pass.extend(cell, strip?)
        });
        let strip = strip?;

        // A strip at a side may be the first of a new pass, which an older one must not hold up.
        let new = match (strip.start == cell.start, strip.end == cell.end) {
            (true, true) => return Some(code),
            (true, false) => Pass::new(Side::Start, strip.end, code),
            (false, true) => Pass::new(Side::End, strip.start, code),
            (false, false) => return None,
        };
        let is_kept = |pass: &Pass| pass.from == Side::End && !pass.is_within(cell);
        self.0 = [new, self.0.into_iter().find(is_kept).unwrap_or(Pass::NONE)];
        peak
    }
}

impl Pass {
    const NONE: Self = Self::new(Side::Start, 0, 0);

    const fn new(from: Side, edge: u16, peak: u8) -> Self {
        Self { from, edge, peak }
    }

    fn is_within(&self, cell: &Range<u16>) -> bool {
        cell.start < self.edge && self.edge < cell.end
    }

    /// Takes in `strip` if that leaves no gap, and gives the peak if it reaches the other side.
    fn extend(&mut self, cell: &Range<u16>, strip: &Range<u16>) -> Option<u8> {
        let edge = match self.from {
            Side::Start if strip.start <= self.edge => self.edge.max(strip.end),
            Side::End if strip.end >= self.edge => self.edge.min(strip.start),
            _ => self.edge,
        };
        if edge == cell.start || edge == cell.end {
            return Some(self.peak);
        }
        self.edge = edge;
        None
    }
}
