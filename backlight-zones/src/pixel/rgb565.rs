//! The 16-bit colours, as words of 5, 6 and 5 bits. Red and blue are treated alike.

use super::gain::{self, Gain, LIGHT_STEPS};
use super::srgb;
use super::table::table;

/// The largest value of a 5-bit component.
const MAX_5: usize = 31;
/// The largest value of a 6-bit component.
const MAX_6: usize = 63;

static CODES_5: [u8; 32] = table![|value| widen(value, MAX_5); 32];
static CODES_6: [u8; 64] = table![|value| widen(value, MAX_6); 64];
/// For each code, the brightest colour that has no larger component.
static LIMITS: [u16; 256] = table![|code| limit(code); 256];

/// What each component becomes under one backlight.
#[derive(Clone, Copy)]
#[repr(C)] // The table that is read twice comes first, where it needs no offset.
struct Curve {
    five: [u8; 32],
    six: [u8; 64],
}

/// A curve for each backlight that is as bright as a 6-bit grey. Finer ones would not show.
static CURVES: [Curve; 64] = table![|grey| curve(grey); 64];
static CURVE_AT_STEP: [&Curve; LIGHT_STEPS] = table![|step| &CURVES[narrow(gain::code_of(gain::light_of(step)), MAX_6) as usize]; LIGHT_STEPS];

/// The largest component, as an 8-bit code.
pub(crate) fn code(word: u16) -> u8 {
    let (high, middle, low) = unpack(word);
    CODES_5[high.max(low)].max(CODES_6[middle])
}

/// Raises `peak` to the largest [`code`] of `pixels`.
#[inline(always)]
pub(crate) fn raise<C: Copy>(peak: &mut u8, pixels: &[C], word: impl Fn(C) -> u16) {
    let mut limit = LIMITS[usize::from(*peak)];
    let mut words = pixels.iter().map(|&pixel| word(pixel));
    while let Some(brighter) = words.find(|&word| exceeds(word, limit)) {
        *peak = code(brighter);
        limit = LIMITS[usize::from(*peak)];
    }
}

/// Whether any component of `word` is larger than that of `limit`.
///
/// Few pixels set a new peak, so this is most of the work on a picture. One subtraction compares
/// all three components: a larger one borrows from the bit above it.
fn exceeds(word: u16, limit: u16) -> bool {
    const ABOVE_EACH_COMPONENT: u32 = 1 << 5 | 1 << 11 | 1 << 16;
    let (word, limit) = (u32::from(word), u32::from(limit));
    let borrows = limit.wrapping_sub(word) ^ limit ^ word;
    borrows & ABOVE_EACH_COMPONENT != 0
}

/// The colour that looks like `word` with a backlight of `light` / 65535.
pub(crate) fn brighten(word: u16, light: u16) -> u16 {
    let curve = CURVE_AT_STEP[gain::step_of(light)];
    let (high, middle, low) = unpack(word);
    pack(curve.five[high], curve.six[middle], curve.five[low])
}

const fn unpack(word: u16) -> (usize, usize, usize) {
    let word = word as usize;
    (word >> 11, word >> 5 & MAX_6, word & MAX_5)
}

const fn pack(high: u8, middle: u8, low: u8) -> u16 {
    (high as u16) << 11 | (middle as u16) << 5 | low as u16
}

/// Rounds up, so that the light is enough whichever way the panel widens a component.
const fn widen(value: usize, max: usize) -> u8 {
    (value * 255).div_ceil(max) as u8
}

const fn narrow(code: u8, max: usize) -> u8 {
    ((code as usize * max + 127) / 255) as u8
}

const fn limit(code: usize) -> u16 {
    let (five, six) = ((code * MAX_5 / 255) as u8, (code * MAX_6 / 255) as u8);
    pack(five, six, five)
}

const fn curve(grey: usize) -> Curve {
    let gain = Gain::exact(srgb::light(CODES_6[grey]));
    Curve {
        five: table![|value| narrow(gain.apply(CODES_5[value]), MAX_5); 32],
        six: table![|value| narrow(gain.apply(CODES_6[value]), MAX_6); 64],
    }
}
