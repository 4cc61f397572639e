//! Lets the brightest few pixels of each zone go short.

use backlight_core::{RangeError, const_try};

use crate::error::require;
use crate::light::tolerance::Tolerance;
use crate::pixel::color::Color;

/// The sRGB codes in one bin of a zone's histogram.
const BIN: u8 = 8;
const BINS: usize = 256 / BIN as usize;

/// A share of the pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Share(u16);

impl Share {
    /// `per_mille` pixels in a thousand, so 10 is 1 %. At most 1000.
    pub const fn from_per_mille(per_mille: u16) -> Result<Self, RangeError> {
        const_try!(require(
            per_mille <= 1_000,
            "a share must be at most 1000 per mille"
        ));
        Ok(Self(per_mille))
    }

    /// This share of `pixels`, rounded down.
    pub(crate) fn of(self, pixels: u32) -> u32 {
        // In two parts that fit 32 bits, since 64-bit division is large on a microcontroller.
        let share = u32::from(self.0);
        let whole = (pixels / 1_000).wrapping_mul(share);
        whole.wrapping_add(pixels % 1_000 * share / 1_000)
    }
}

/// What a [`Dimmer`](crate::Dimmer) does about the brightest pixels: [`Kept`] or [`Clipped`].
///
/// It is a type so that a dimmer that keeps them pays for no histograms. This trait is sealed.
pub trait Highlights: sealed::Ceilings {}

pub(crate) mod sealed {
    use crate::pixel::color::Color;

    pub trait Ceilings {
        /// Whether a ceiling can be below 255.
        const CLIPS: bool;

        /// Notes pixels of `zone`.
        fn count<C: Color>(&mut self, _zone: usize, _pixels: &[C]) {}

        /// The largest sRGB code that `zone` must light. Forgets the zone's pixels.
        fn take_ceiling(&mut self, _zone: usize) -> u8 {
            u8::MAX
        }

        /// The least code to which a ceiling may lower `code`.
        fn least_for(&self, code: u8) -> u8 {
            code
        }
    }
}

/// Every pixel gets its light.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Kept;

impl Highlights for Kept {}

impl sealed::Ceilings for Kept {
    const CLIPS: bool = false;
}

/// A share of the pixels may be short; see [`Dimmer::with_clipping`](crate::Dimmer::with_clipping).
#[derive(Clone, Debug)]
pub struct Clipped<const N: usize> {
    histograms: [[u32; BINS]; N],
    /// The pixels of one zone that may be short.
    allowance: u32,
    /// How short they may be.
    pub(crate) tolerance: Tolerance,
}

impl<const N: usize> Clipped<N> {
    pub(crate) fn new(allowance: u32) -> Self {
        Self {
            histograms: [[0; BINS]; N],
            allowance,
            tolerance: Tolerance::ANY,
        }
    }
}

impl<const N: usize> Highlights for Clipped<N> {}

impl<const N: usize> sealed::Ceilings for Clipped<N> {
    const CLIPS: bool = true;

    fn count<C: Color>(&mut self, zone: usize, pixels: &[C]) {
        if let Some(histogram) = self.histograms.get_mut(zone) {
            for pixel in pixels {
                let count = &mut histogram[usize::from(pixel.code() / BIN)];
                *count = count.saturating_add(1);
            }
        }
    }

    fn take_ceiling(&mut self, zone: usize) -> u8 {
        let histogram = self.histograms.get_mut(zone).map(core::mem::take);
        let (mut ceiling, mut above) = (u8::MAX, 0_u32);
        for &count in histogram.unwrap_or_default().iter().rev() {
            above = above.saturating_add(count);
            if above > self.allowance {
                break;
            }
            ceiling = ceiling.saturating_sub(BIN);
        }
        ceiling
    }

    fn least_for(&self, code: u8) -> u8 {
        self.tolerance.least_code(code)
    }
}
