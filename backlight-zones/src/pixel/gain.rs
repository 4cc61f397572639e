//! Divides an sRGB code's light by the backlight's, with three small tables and no division.
//!
//! In logarithms the division is a sum. The *height* of a light is its logarithm in 128ths of a
//! doubling, counted so that white lies 24 doublings above black.

use super::srgb;
use super::table::table;

const DOUBLING: u16 = 128;
const WHITE: u16 = 24 * DOUBLING;
/// Less than the height of code 1, so that black stays black.
const MOST_GAIN: u16 = 11 * DOUBLING;

/// The steps in which compensation tells one backlight from another.
pub(crate) const LIGHT_STEPS: usize = 1024;
const LIGHT_STEP: usize = u16::MAX as usize / LIGHT_STEPS + 1;

static HEIGHTS: [u16; 256] = table![|code| height(srgb::light(code as u8)); 256];
static CODES: [u8; WHITE as usize] = table![|height| nearest_code(height as u16); WHITE as usize];
static GAINS: [Gain; LIGHT_STEPS] = table![|step| Gain::exact(light_of(step)); LIGHT_STEPS];

/// The height by which a backlight lies below full.
#[derive(Clone, Copy)]
pub(crate) struct Gain(u16);

impl Gain {
    /// The gain that makes up for a backlight of `light` / 65535.
    pub(crate) const fn behind(light: u16) -> Self {
        GAINS[step_of(light)]
    }

    /// Like [`behind`](Self::behind), but too slow for anything but tables.
    pub(crate) const fn exact(light: u16) -> Self {
        let gain = WHITE - height(light);
        Self(if gain < MOST_GAIN { gain } else { MOST_GAIN })
    }

    /// The code that shows the light of `code` again, or 255 if none does.
    pub(crate) const fn apply(self, code: u8) -> u8 {
        let height = HEIGHTS[code as usize] as usize + self.0 as usize;
        if height < CODES.len() {
            CODES[height]
        } else {
            u8::MAX
        }
    }
}

pub(crate) const fn step_of(light: u16) -> usize {
    light as usize / LIGHT_STEP
}

pub(crate) const fn light_of(step: usize) -> u16 {
    (step * LIGHT_STEP) as u16
}

/// The sRGB code nearest to `light`. For tables.
pub(crate) const fn code_of(light: u16) -> u8 {
    nearest_code(height(light))
}

const fn height(light: u16) -> u16 {
    if light == 0 {
        return 0;
    }
    // Each squaring of the mantissa yields one more bit of the logarithm; the last one rounds.
    let mut log = light.ilog2();
    let mut mantissa = (light as u64) << (30 - log);
    let mut bits = DOUBLING.ilog2() + 1;
    while bits > 0 {
        mantissa = (mantissa * mantissa) >> 30;
        let bit = mantissa >> 31;
        mantissa >>= bit;
        log = 2 * log + bit as u32;
        bits -= 1;
    }
    WHITE - 16 * DOUBLING + log.div_ceil(2) as u16
}

const fn nearest_code(height: u16) -> u8 {
    let (mut below, mut bit) = (0, 128);
    while bit > 0 {
        if HEIGHTS[below | bit] <= height {
            below |= bit;
        }
        bit >>= 1;
    }
    let round_up = matches!(below, 1..255) && HEIGHTS[below + 1] - height < height - HEIGHTS[below];
    below as u8 + round_up as u8
}

#[cfg(test)]
mod tests {
    use super::{HEIGHTS, nearest_code};

    #[test]
    fn no_code_above_black_is_nearer_than_the_one_found() {
        let distance = |code: u8, height| HEIGHTS[usize::from(code)].abs_diff(height);
        for height in HEIGHTS[1]..=HEIGHTS[255] {
            let least = (1..=255).map(|code| distance(code, height)).min();
            assert_eq!(Some(distance(nearest_code(height), height)), least);
        }
    }
}
