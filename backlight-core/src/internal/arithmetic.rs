//! Integer arithmetic that cannot panic.
//!
//! `scale` and `share_of` run on brightness changes, so they keep to 32-bit products and do not
//! divide: a Cortex-M0+ has nothing else. The rest is for board constants, and folds away.

use core::ops::RangeInclusive;

use crate::{Millivolts, Ohms, RangeError, const_try};

/// `value` × `factor` / 65536, rounded down.
pub const fn scale(value: u32, factor: u16) -> u32 {
    let factor = factor as u32;
    ((value >> 16) * factor).wrapping_add(((value & 0xFFFF) * factor) >> 16)
}

/// `value` × `part` / `whole`, rounded down, for a `part` below `whole`. It is long division, one
/// bit of `value` at a time.
pub fn share_of(value: u32, part: u32, whole: u32) -> u32 {
    let (mut quotient, mut remainder) = (0_u32, 0_u64);
    for bit in (0..u32::BITS).rev() {
        quotient <<= 1;
        remainder <<= 1;
        if (value >> bit) & 1 == 1 {
            remainder = remainder.wrapping_add(part.into());
        }
        while whole != 0 && remainder >= whole.into() {
            remainder -= u64::from(whole);
            quotient = quotient.wrapping_add(1);
        }
    }
    quotient
}

/// `dividend` / `divisor` to the nearest. Division by zero gives `u64::MAX`, which no range holds.
#[inline]
pub const fn ratio(dividend: u64, divisor: u64) -> u64 {
    match dividend.saturating_add(divisor / 2).checked_div(divisor) {
        Some(quotient) => quotient,
        None => u64::MAX,
    }
}

/// `value`, if it is in `range`; else an error that quotes `rule`.
#[inline]
pub const fn within(
    value: u64,
    range: RangeInclusive<u32>,
    rule: &'static str,
) -> Result<u32, RangeError> {
    if *range.start() as u64 <= value && value <= *range.end() as u64 {
        Ok(value as u32)
    } else {
        Err(RangeError { rule })
    }
}

/// The voltage across a whole divider that puts `tap_mv` across its `bottom` resistor.
#[inline]
pub const fn divider_input(tap_mv: u16, top: Ohms, bottom: Ohms) -> Result<Millivolts, RangeError> {
    let whole = top.get() as u64 + bottom.get() as u64;
    Ok(Millivolts::new(const_try!(within(
        ratio(tap_mv as u64 * whole, bottom.get() as u64),
        0..=u32::MAX,
        "the divider's bottom resistor is zero or far too small",
    ))))
}
