//! Which cells may be lit for a pixel that has gone.
//!
//! Something darker than a cell's peak may have covered the very pixel that set it. A repaint looks
//! the same, since it draws the cell's other lines too, or a text on a ground. But a repaint also
//! draws the brightest pixel, and that clears the cell of doubt for the rest of the *drawing*.
//!
//! A drawing is one `watch` or `add` call, with those after it that only go on in reading order.

use crate::geometry::layout::Window;

/// What is known of a cell's peak. The high bit says that it is in doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Sure = 0b00,
    /// Sure, and darker pixels of this drawing are taken to lie beside the brightest.
    Confirmed = 0b01,
    /// Single pixels have been darkened, as by a needle that moves on.
    Swept = 0b10,
    /// A rectangle has been darkened, or lost.
    Erased = 0b11,
}

/// A word holds the marks of 16 cells, since a byte for each would not fit in 4 kB.
const PER_WORD: usize = 16;
const HIGH_BITS: u32 = 0xAAAA_AAAA;

/// A place between two pixels, as the line counted from 1 and the column. It sorts in reading order.
type Place = (u16, u16);

#[derive(Clone, Debug)]
pub(super) struct Marks<const N: usize> {
    words: [[u32; 2]; N],
    /// No pixel of the drawing lies after this.
    drawn_to: Place,
    /// The same, for its calls before the present one.
    earlier_to: Place,
}

impl<const N: usize> Marks<N> {
    pub(super) const NEW: Self = Self {
        words: [[0; 2]; N],
        drawn_to: (0, 0),
        earlier_to: (0, 0),
    };

    /// The mark of `cell`, which counts in reading order.
    pub(super) fn get(&self, cell: usize) -> Mark {
        let word = self.words.as_flattened().get(cell / PER_WORD);
        match word.map_or(0, |word| word >> shift(cell) & 0b11) {
            0b00 => Mark::Sure,
            0b01 => Mark::Confirmed,
            0b10 => Mark::Swept,
            _ => Mark::Erased,
        }
    }

    pub(super) fn set(&mut self, cell: usize, mark: Mark) {
        if let Some(word) = self.words.as_flattened_mut().get_mut(cell / PER_WORD) {
            *word = *word & !(0b11 << shift(cell)) | (mark as u32) << shift(cell);
        }
    }

    pub(super) fn has_doubt(&self) -> bool {
        let mut words = self.words.as_flattened().iter();
        words.any(|word| word & HIGH_BITS != 0)
    }

    /// Notes the start of a `watch` or an `add` call.
    pub(super) const fn begin_call(&mut self) {
        self.earlier_to = self.drawn_to;
    }

    /// Notes that the call is about to draw in `window`.
    pub(super) fn enter(&mut self, Window { columns, lines, .. }: &Window) {
        if (lines.start.wrapping_add(1), columns.start) < self.earlier_to {
            self.end_drawing();
        }
        self.drawn_to = self.drawn_to.max((lines.end, columns.end));
    }

    /// Makes each confirmed cell merely sure.
    pub(super) fn end_drawing(&mut self) {
        for word in self.words.as_flattened_mut() {
            let in_doubt = *word & HIGH_BITS;
            *word &= in_doubt | in_doubt >> 1;
        }
        (self.drawn_to, self.earlier_to) = ((0, 0), (0, 0));
    }
}

fn shift(cell: usize) -> usize {
    cell % PER_WORD * 2
}
