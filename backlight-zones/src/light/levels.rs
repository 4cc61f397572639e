//! The result: a brightness for each zone.

use backlight_core::Brightness;

use crate::error::Error;
use crate::geometry::grid::Grid;
use crate::geometry::map::Map;

/// The brightness to show in each zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Levels<'a> {
    pub(crate) grid: Grid,
    pub(crate) levels: &'a [Brightness],
}

impl<'a> Levels<'a> {
    /// The levels in reading order: along each row from the left, starting with the top row.
    pub const fn as_slice(self) -> &'a [Brightness] {
        self.levels
    }

    /// The level of the brightest zone, which for [`Grid::GLOBAL`] is the only one.
    pub fn brightest(self) -> Brightness {
        self.levels.iter().copied().max().unwrap_or_default()
    }

    /// The levels as an array for each chip, such as the duties that `bd9202::Panel::set_all`
    /// takes. Channels that `map` does not use are off.
    pub fn to_panel<T: From<Brightness>, const CHANNELS: usize, const CHIPS: usize>(
        self,
        map: Map<'_>,
    ) -> Result<[[T; CHANNELS]; CHIPS], Error> {
        let mut panel = [[Brightness::OFF; CHANNELS]; CHIPS];
        let places = (0..self.grid.rows())
            .flat_map(|row| (0..self.grid.columns()).map(move |column| (column, row)));
        for ((column, row), &level) in places.zip(self.levels) {
            let zone = map.zone(self.grid, column, row)?;
            let channel = panel.as_flattened_mut().get_mut(zone);
            *channel.ok_or(Error::PanelTooSmall)? = level;
        }
        Ok(panel.map(|chip| chip.map(T::from)))
    }
}
