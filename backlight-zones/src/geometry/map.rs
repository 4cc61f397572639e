//! From places in the grid to the zones of a panel.

use backlight_core::{RangeError, const_try};

use super::grid::Grid;
use crate::error::{Error, require};

/// Which zone of the panel is wired to each place in the grid.
///
/// A panel's zones count from 0 through the first chip's channels, then the second's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Map<'a> {
    order: Order<'a>,
    is_serpentine: bool,
    rotation: Rotation,
}

/// How far the picture is turned clockwise on the panel, as in mipidsi's `Orientation`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// The picture's top left corner is the panel's.
    Deg0,
    /// It is the panel's top right.
    Deg90,
    /// It is the panel's bottom right.
    Deg180,
    /// It is the panel's bottom left.
    Deg270,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Order<'a> {
    Rows,
    Columns,
    Table { zones: &'a [u16], columns: usize },
}

impl<'a> Map<'a> {
    /// The zones run along each row from the left, starting with the top row.
    pub const ROWS: Self = Self::new(Order::Rows);
    /// The zones run down each column, starting with the left one.
    pub const COLUMNS: Self = Self::new(Order::Columns);

    /// The zone at each place, written as the viewer sees the panel. No zone may appear twice.
    pub const fn table<const COLUMNS: usize>(
        zones: &'a [[u16; COLUMNS]],
    ) -> Result<Self, RangeError> {
        let zones = zones.as_flattened();
        const_try!(require(
            all_differ(zones),
            "a map must not name a zone twice"
        ));
        Ok(Self::new(Order::Table {
            zones,
            columns: COLUMNS,
        }))
    }

    /// Every second row runs backwards, or with [`COLUMNS`](Self::COLUMNS) every second column.
    #[must_use]
    #[doc(alias = "zigzag", alias = "snake")]
    pub const fn serpentine(mut self) -> Self {
        self.is_serpentine = true;
        self
    }

    /// For a picture that is turned on the panel. The map then describes the panel unturned, while
    /// the [`Grid`] and the [`Spread`](crate::Spread) still go by the picture.
    #[must_use]
    pub const fn with_rotation(mut self, rotation: Rotation) -> Self {
        self.rotation = rotation;
        self
    }

    const fn new(order: Order<'a>) -> Self {
        Self {
            order,
            is_serpentine: false,
            rotation: Rotation::Deg0,
        }
    }

    /// The panel's zone at a place in the picture's `grid`.
    pub(crate) fn zone(self, grid: Grid, column: u8, row: u8) -> Result<usize, Error> {
        let (from_right, from_bottom) = from_far_sides(grid, column, row);
        let turned = Grid::new(grid.rows(), grid.columns());
        match self.rotation {
            Rotation::Deg0 => self.zone_on_panel(grid, column, row),
            Rotation::Deg90 => self.zone_on_panel(turned, from_bottom, column),
            Rotation::Deg180 => self.zone_on_panel(grid, from_right, from_bottom),
            Rotation::Deg270 => self.zone_on_panel(turned, row, from_right),
        }
    }

    fn zone_on_panel(self, grid: Grid, column: u8, row: u8) -> Result<usize, Error> {
        let (from_right, from_bottom) = from_far_sides(grid, column, row);
        let runs_backwards = |line: u8| self.is_serpentine && line % 2 == 1;
        let (column, row) = match self.order {
            Order::Columns if runs_backwards(column) => (column, from_bottom),
            Order::Rows | Order::Table { .. } if runs_backwards(row) => (from_right, row),
            _ => (column, row),
        };
        let (column, row) = (usize::from(column), usize::from(row));
        let in_reading_order = row * usize::from(grid.columns()) + column;
        match self.order {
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

/// A place's column counted from the right, and its row from the bottom.
fn from_far_sides(grid: Grid, column: u8, row: u8) -> (u8, u8) {
    let from_end = |count: u8, index: u8| count.wrapping_sub(index).wrapping_sub(1);
    (from_end(grid.columns(), column), from_end(grid.rows(), row))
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
