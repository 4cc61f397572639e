//! From places in the grid to the zones of a panel.

use backlight_core::{RangeError, const_try};

use crate::error::{Error, require};
use crate::grid::Grid;

/// Which zone of the panel is wired to each place in the grid.
///
/// A panel's zones count from 0 through the first chip's channels, then the second's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Map<'a>(Order<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Order<'a> {
    Rows,
    Columns,
    Table { zones: &'a [u16], columns: usize },
}

impl<'a> Map<'a> {
    /// The zones run along each row from the left, starting with the top row.
    pub const ROWS: Self = Self(Order::Rows);
    /// The zones run down each column, starting with the left one.
    pub const COLUMNS: Self = Self(Order::Columns);

    /// The zone at each place, written as the viewer sees the panel. No zone may appear twice.
    pub const fn table<const COLUMNS: usize>(
        zones: &'a [[u16; COLUMNS]],
    ) -> Result<Self, RangeError> {
        let zones = zones.as_flattened();
        const_try!(require(
            all_differ(zones),
            "a map must not name a zone twice"
        ));
        Ok(Self(Order::Table {
            zones,
            columns: COLUMNS,
        }))
    }

    /// The panel's zone at a place in `grid`.
    pub(crate) fn zone(self, grid: Grid, column: u8, row: u8) -> Result<usize, Error> {
        let (column, row) = (usize::from(column), usize::from(row));
        let in_reading_order = row * usize::from(grid.columns()) + column;
        match self.0 {
            Order::Rows => Ok(in_reading_order),
            Order::Columns => Ok(column * usize::from(grid.rows()) + row),
            Order::Table { zones, columns } => {
                let fits = columns == grid.columns().into() && zones.len() == grid.zones();
                let zone = zones.get(in_reading_order).filter(|_| fits);
                zone.map(|&zone| zone.into()).ok_or(Error::MapShape)
            }
        }
    }
}

const fn all_differ(mut zones: &[u16]) -> bool {
    while let [zone, later @ ..] = zones {
        let mut others = later;
        while let [other, rest @ ..] = others {
            if *zone == *other {
                return false;
            }
            others = rest;
        }
        zones = later;
    }
    true
}
