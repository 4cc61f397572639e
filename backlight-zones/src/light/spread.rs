//! How far a zone's light reaches.

use backlight_core::{RangeError, const_try};

use crate::error::require;

/// The most samples each way. With it, at most 64 zones light one place.
const SIDE: usize = 16;
/// The samples from a zone's centre to its border, both included.
const TO_BORDER: usize = 3;

/// How the light of one zone spreads over the panel.
///
/// The light behind a pixel is the mean of the zones' levels, each weighted by its spread at that
/// pixel. It is thus relative to what the pixel gets with every zone at full. Beyond the outermost
/// centres it is taken to stay as it is on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "PSF")]
pub struct Spread {
    samples: [[u8; SIDE]; SIDE],
    columns: u8,
    rows: u8,
    is_bilinear: bool,
}

impl Spread {
    /// The light is the bilinear interpolation between the centres of the zones.
    pub const BILINEAR: Self =
        Self::from_samples(&[[16, 12, 8, 4], [12, 9, 6, 3], [8, 6, 4, 2], [4, 3, 2, 1]]);

    /// The light of a single lit zone, measured every quarter of a zone from its centre, in any
    /// linear unit.
    ///
    /// `samples[0][0]` is the centre, `samples[0][4]` the centre of the next zone to the side, and
    /// `samples[4][0]` that of the zone below. The table is mirrored into the other three
    /// quadrants, interpolated between its samples, and continued with zeros.
    ///
    /// It has 3 to 16 samples each way. Those within the zone, the first 3 by 3, must not be zero.
    pub const fn measured<const COLUMNS: usize>(
        samples: &[[u8; COLUMNS]],
    ) -> Result<Self, RangeError> {
        const_try!(require(
            matches!(
                (COLUMNS, samples.len()),
                (TO_BORDER..=SIDE, TO_BORDER..=SIDE)
            ),
            "a spread has 3 to 16 samples each way",
        ));
        let spread = Self::from_samples(samples);
        let mut index = 0;
        while index < TO_BORDER * TO_BORDER {
            const_try!(require(
                spread.samples[index / TO_BORDER][index % TO_BORDER] > 0,
                "a spread must light all of its own zone",
            ));
            index += 1;
        }
        Ok(spread)
    }

    const fn from_samples<const COLUMNS: usize>(table: &[[u8; COLUMNS]]) -> Self {
        let mut samples = [[0; SIDE]; SIDE];
        let mut is_bilinear = COLUMNS == 4 && table.len() == 4;
        let mut index = 0;
        while index < SIDE * SIDE {
            let (column, row) = (index % SIDE, index / SIDE);
            if column < COLUMNS && row < table.len() {
                samples[row][column] = table[row][column];
                is_bilinear =
                    is_bilinear && table[row][column] as usize == (4 - row) * (4 - column);
            }
            index += 1;
        }
        Self {
            samples,
            columns: COLUMNS as u8,
            rows: table.len() as u8,
            is_bilinear,
        }
    }

    /// Whether it equals [`BILINEAR`](Self::BILINEAR), which a `const fn` cannot ask with `==`.
    pub(crate) const fn is_bilinear(&self) -> bool {
        self.is_bilinear
    }

    /// Where the light ends, in quarters of a zone to the side.
    pub(crate) fn reach_across(&self) -> u16 {
        self.columns.into()
    }

    /// Where the light ends, in eighths of a zone up or down.
    pub(crate) fn reach_down(&self) -> u16 {
        2 * u16::from(self.rows)
    }

    /// The weights `eighths` of a zone above or below the centre, by quarters of a zone to the
    /// side, within the reach. Each is the sum of the two nearest samples, so at most 510.
    pub(crate) fn weights(&self, eighths: u16) -> impl Fn(u16) -> u16 {
        let row = |row: u16| self.samples.get(usize::from(row)).unwrap_or(&[0; SIDE]);
        let (inner, outer) = (row(eighths / 2), row(eighths.div_ceil(2)));
        move |quarters| {
            let column = usize::from(quarters) % SIDE;
            u16::from(inner[column]) + u16::from(outer[column])
        }
    }
}
