//! How the zones are laid out behind the picture.

/// Columns and rows of equal zones that together cover the picture.
///
/// They need not divide it into whole pixels. An edge-lit panel has one row or one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Grid {
    columns: u8,
    rows: u8,
}

impl Grid {
    /// One zone behind the whole picture, for global dimming.
    pub const GLOBAL: Self = Self::new(1, 1);

    /// `columns` zones across, and `rows` down.
    pub const fn new(columns: u8, rows: u8) -> Self {
        Self { columns, rows }
    }

    /// The zones across.
    pub const fn columns(self) -> u8 {
        self.columns
    }

    /// The zones down.
    pub const fn rows(self) -> u8 {
        self.rows
    }

    /// The number of zones.
    pub const fn zones(self) -> usize {
        self.columns as usize * self.rows as usize
    }
}
