//! How much darker a pixel may look, and the light that this takes.

use backlight_core::{Brightness, RangeError, const_try};

use crate::error::require;
use crate::pixel::srgb;
use crate::pixel::table::table;

/// The lightness of each sRGB code, in 65535ths of white's.
static LIGHTNESS: [u16; 256] =
    table![|code| Brightness::linear(srgb::light(code as u8)).to_perceptual(); 256];

/// A difference in CIE lightness, L\*, which is 0 for black and 100 for white.
///
/// Side by side, 2.3 is just visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Tolerance(u16);

impl Tolerance {
    pub(crate) const JUST_VISIBLE: Self = Self::tenths(23);
    pub(crate) const ANY: Self = Self::tenths(1_000);

    /// `tenths` / 10 of L\*, so 23 is 2.3. At most 1000.
    pub const fn from_tenths(tenths: u16) -> Result<Self, RangeError> {
        const_try!(require(
            tenths <= 1_000,
            "a tolerance must be at most 1000 tenths"
        ));
        Ok(Self::tenths(tenths))
    }

    pub(crate) const fn tenths(tenths: u16) -> Self {
        Self((tenths as u32 * u16::MAX as u32 / 1_000) as u16)
    }

    /// The least light that is within the tolerance of `light`.
    pub(crate) fn below(self, light: Brightness) -> Brightness {
        Brightness::linear(self.light_below(light.to_perceptual()))
    }

    /// The most light that is within the tolerance of `light`.
    pub(crate) fn above(self, light: Brightness) -> Brightness {
        Brightness::perceptual(light.to_perceptual().saturating_add(self.0))
    }

    /// The least code that is within the tolerance of `code`.
    pub(crate) fn least_code(self, code: u8) -> u8 {
        let least = lightness(code).saturating_sub(self.0);
        LIGHTNESS.partition_point(|&lightness| lightness < least) as u8
    }

    /// The backlight that a pixel of `code` needs if it can be opened fully.
    pub(crate) fn need_if_opened(self, code: u8) -> u16 {
        self.light_below(lightness(code))
    }

    /// The backlight that a pixel of `code` needs if it stays as it is.
    pub(crate) fn need_if_unchanged(self, code: u8) -> u16 {
        self.share_below(lightness(code))
    }

    /// The least share of its backlight for which a pixel of `code` can be opened, if it is to look
    /// right within the tolerance while it still has all of that light.
    pub(crate) fn share_to_keep(self, code: u8) -> u16 {
        self.share_below(lightness(code).saturating_add(self.0))
    }

    fn light_below(self, lightness: u16) -> u16 {
        Brightness::perceptual(lightness.saturating_sub(self.0)).to_linear()
    }

    /// [`light_below`](Self::light_below) in 65535ths of the light of `lightness`.
    fn share_below(self, lightness: u16) -> u16 {
        let whole = Brightness::perceptual(lightness).to_linear().max(1);
        let part = u32::from(self.light_below(lightness)) * u32::from(u16::MAX);
        part.div_ceil(whole.into()) as u16
    }
}

/// `need`, which is slow, worked out only for a code that has not come lately. A GUI has few colours.
pub(crate) fn remembering(need: impl Fn(u8) -> u16) -> impl FnMut(u8) -> u16 {
    // Black needs no light, so every entry starts out true.
    let mut known = [(0, 0); 16];
    move |code| {
        let entry = &mut known[usize::from(code / 16)];
        if entry.0 != code {
            *entry = (code, need(code));
        }
        entry.1
    }
}

fn lightness(code: u8) -> u16 {
    LIGHTNESS[usize::from(code)]
}
