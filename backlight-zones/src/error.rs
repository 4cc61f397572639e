//! What a call can refuse.

use core::fmt;

use backlight_core::RangeError;
use backlight_core::internal::within;

/// A call whose arguments do not fit the picture or the panel. Nothing was changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The line or rectangle reaches outside the picture.
    OutsidePicture,
    /// There are more or fewer pixels than the line or rectangle has. Where `usize` has 16 bits, a
    /// whole picture may be more than a slice can hold; add it line by line.
    PixelCount,
    /// The map's table has other columns or rows than the grid.
    MapShape,
    /// The map needs a zone that the panel does not have.
    PanelTooSmall,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OutsidePicture => "the pixels lie outside the picture",
            Self::PixelCount => "the number of pixels is not that of their line or rectangle",
            Self::MapShape => "the map's table does not have the grid's columns and rows",
            Self::PanelTooSmall => "the map needs a zone that the panel does not have",
        })
    }
}

impl core::error::Error for Error {}

/// An error that quotes `rule`, unless it `holds`.
pub(crate) const fn require(holds: bool, rule: &'static str) -> Result<(), RangeError> {
    match within(holds as u64, 1..=1, rule) {
        Ok(_) => Ok(()),
        Err(error) => Err(error),
    }
}
