//! What the parts around the chip set, by the datasheet's formulas at typical values.
//!
//! Results are rounded to the nearest unit. Wrap a call in [`checked!`](crate::checked) to have a
//! bad value fail the build.

use backlight_core::const_try;
use backlight_core::internal::{ratio, within};

use crate::{Hertz, Micros, Ohms, Picofarads, RangeError};

/// The frequency of the outputs that drive the inverter.
///
/// # Errors
/// It is outside 1 kHz to 200 kHz.
#[doc(alias = "fosc")]
#[inline]
pub const fn switching_frequency(rt: Ohms, ct1: Picofarads) -> Result<Hertz, RangeError> {
    // 1.25 V / RT charges CT1 over 1 V and back.
    let hertz = ratio(1_250_000_000_000 / 2, rt.get() as u64 * ct1.get() as u64);
    let rule = "RT and CT1 must give 1 kHz to 200 kHz";
    Ok(Hertz::new(const_try!(within(hertz, 1_000..=200_000, rule))))
}

/// The frequency of the bursts that dim the lamp.
///
/// # Errors
/// It rounds to 0 Hz, or is above the oscillator's limit of 200 kHz.
#[inline]
pub const fn dimming_frequency(rt: Ohms, ct2: Picofarads) -> Result<Hertz, RangeError> {
    // A twentieth of that current charges CT2 over 1 V.
    let hertz = ratio(1_250_000_000_000 / 20, rt.get() as u64 * ct2.get() as u64);
    let rule = "RT and CT2 must give 1 Hz to 200 kHz";
    Ok(Hertz::new(const_try!(within(hertz, 1..=200_000, rule))))
}

/// The time of [`Timer::Cscp1`](crate::table::Timer::Cscp1): 1.92 s for 1 µF.
///
/// # Errors
/// The time rounds to zero, or does not fit [`Micros`].
#[inline]
pub const fn cscp1_latch_time(cscp1: Picofarads) -> Result<Micros, RangeError> {
    latch_time(ratio(cscp1.get() as u64 * 250, 130))
}

/// The time of [`Timer::Cscp2`](crate::table::Timer::Cscp2), by the formula: 96 ms for 0.1 µF.
///
/// # Errors
/// The time rounds to zero.
#[inline]
pub const fn cscp2_latch_time(cscp2: Picofarads) -> Result<Micros, RangeError> {
    latch_time(ratio(cscp2.get() as u64 * 125, 130))
}

/// [`cscp2_latch_time`], scaled instead to the protection table, which gives 10 ms for 0.1 µF.
///
/// # Errors
/// The time rounds to zero.
#[inline]
pub const fn cscp2_latch_time_by_table(cscp2: Picofarads) -> Result<Micros, RangeError> {
    latch_time(ratio(cscp2.get() as u64, 10))
}

#[inline]
const fn latch_time(micros: u64) -> Result<Micros, RangeError> {
    let rule = "a latch time must be 1 us to 71 minutes";
    Ok(Micros::new(const_try!(within(micros, 1..=u32::MAX, rule))))
}
