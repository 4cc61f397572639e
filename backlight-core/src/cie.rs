//! The CIE 1931 lightness curve, with 0..=65535 for both lightness and light.

use crate::internal::scale;

/// Lightness 8 of 100, up to which the curve is a straight line.
const KNEE: u16 = 5_242;
/// The line's slope, 100 / 903.3, in 65536ths.
const SLOPE: u32 = 7_255;
/// ((L + 16) / 116)³ multiplied out for L in 65536ths, highest power first, in 32768ths of a
/// count. In this form it needs neither division nor 64-bit products.
const CUBIC: [u32; 4] = [1_375_843_865, 660_394_978, 105_661_584, 5_635_199];

/// The light that looks as bright as `lightness`.
pub(crate) const fn light(lightness: u16) -> u16 {
    if lightness <= KNEE {
        let light = ((lightness as u32 * SLOPE + (1 << 15)) >> 16) as u16;
        // Only zero is dark.
        return if light == 0 && lightness != 0 {
            1
        } else {
            light
        };
    }
    let mut sum = 0;
    let mut power = 0;
    while power < CUBIC.len() {
        sum = scale(sum, lightness).wrapping_add(CUBIC[power]);
        power += 1;
    }
    (sum.wrapping_add(1 << 14) >> 15) as u16
}

/// The least lightness that gives at least `wanted` light, found one bit at a time.
#[inline(never)] // A fade needs it for both ends and for its floor.
pub(crate) const fn lightness(wanted: u16) -> u16 {
    let mut found = u16::MAX;
    let mut bit = 1 << 15;
    while bit != 0 {
        if light(found & !bit) >= wanted {
            found &= !bit;
        }
        bit >>= 1;
    }
    found
}
