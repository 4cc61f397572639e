//! Integer arithmetic that cannot panic.
//!
//! `scale` and `Pulse::counts` run on every brightness change, so they keep to 32-bit products:
//! a Cortex-M0+ has nothing else. The rest is for board constants, and folds away.

use core::ops::RangeInclusive;

use crate::{AnalogOutput, Hertz, Millivolts, Ohms, RangeError, const_try};

/// `value` × `factor` / 65536, rounded down.
pub const fn scale(value: u32, factor: u16) -> u32 {
    let factor = factor as u32;
    ((value >> 16) * factor).wrapping_add(((value & 0xFFFF) * factor) >> 16)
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

/// Whether `output` reaches `top_mv`, in steps no wider than `span_mv`.
pub fn covers(output: &impl AnalogOutput, top_mv: u32, span_mv: u16) -> bool {
    let widest = u32::from(output.steps()) * u32::from(span_mv);
    (top_mv..=widest).contains(&output.max_voltage().get())
}

/// A pulse width as a share of a PWM period, in units of 2⁻³².
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pulse(u32);

impl Pulse {
    /// The time of `ticks` periods of `clock`, on a PWM that runs at `pwm`. At most one period.
    #[inline]
    pub const fn new(ticks: u16, clock: Hertz, pwm: Hertz) -> Self {
        let (part, whole) = (ticks as u64 * pwm.get() as u64, clock.get() as u64);
        if part < whole {
            Self(((part << 32) / whole) as u32)
        } else {
            Self(u32::MAX)
        }
    }

    /// The least duty that lasts this long, on a PWM that is always on at `max_duty`.
    #[inline(never)] // One copy is smaller than one for each threshold.
    pub const fn counts(self, max_duty: u16) -> u16 {
        (scale(self.0, max_duty).wrapping_add(0xFFFF) >> 16) as u16
    }

    /// The greatest duty that lasts no longer than this. Never `max_duty`, whose pulse has no end.
    pub const fn whole_counts(self, max_duty: u16) -> u16 {
        (scale(self.0.saturating_add(1), max_duty) >> 16) as u16
    }
}
