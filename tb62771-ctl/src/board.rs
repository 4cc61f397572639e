//! What the parts around the chip set, by the datasheet's formulas at typical values.
//!
//! Results are rounded to the nearest unit. Wrap a call in [`checked!`](crate::checked) to have a
//! bad value fail the build.

use backlight_core::const_try;
use backlight_core::internal::{divider_input, ratio, within};

use crate::{Hertz, Microamps, Millivolts, Ohms, RangeError};

/// RT times the frequency that it sets.
const OHM_HERTZ: u64 = 7_350_000_000;

/// The boost converter's frequency.
///
/// # Errors
/// It is outside 200 kHz to 2 MHz.
#[inline]
pub const fn switching_frequency(rt: Ohms) -> Result<Hertz, RangeError> {
    switching_range(ratio(OHM_HERTZ, rt.get() as u64))
}

/// The RT resistor for a switching frequency.
///
/// # Errors
/// The frequency is outside 200 kHz to 2 MHz.
#[inline]
pub const fn rt_for(frequency: Hertz) -> Result<Ohms, RangeError> {
    const_try!(switching_range(frequency.get() as u64));
    Ok(Ohms::new(ratio(OHM_HERTZ, frequency.get() as u64) as u32))
}

/// The current of one string, by the datasheet's formula: 123 mA at 15 kΩ.
///
/// # Errors
/// It is outside 20 mA to 150 mA.
#[inline]
pub const fn led_current(rseti: Ohms) -> Result<Microamps, RangeError> {
    current_range(ratio(1_230 * 1_500_000, rseti.get() as u64))
}

/// [`led_current`], scaled instead to the electrical table, which tests at 15 kΩ and quotes 100 mA.
///
/// # Errors
/// It is outside 20 mA to 150 mA.
#[inline]
pub const fn led_current_by_table(rseti: Ohms) -> Result<Microamps, RangeError> {
    current_range(ratio(15_000 * 100_000, rseti.get() as u64))
}

/// The voltage on an OUT pin above which its string counts as shorted.
///
/// # Errors
/// RSDT is at 0 V, or at VCC (4.75 V or more), which turns the detection off.
#[inline]
pub const fn short_threshold(vrsdt: Millivolts) -> Result<Millivolts, RangeError> {
    let rule = "RSDT must be above 0 V and below VCC";
    let vrsdt = const_try!(within(vrsdt.get() as u64, 1..=4_749, rule));
    Ok(Millivolts::new(ratio(7 * vrsdt as u64, 2) as u32))
}

/// The output voltage at which switching pauses, for the divider on the OVP pin. Keep it below
/// the 45 V that the OUT pins withstand.
///
/// # Errors
/// `bottom` is zero, or so small that the result does not fit.
#[inline]
pub const fn ovp_threshold(top: Ohms, bottom: Ohms) -> Result<Millivolts, RangeError> {
    divider_input(1_228, top, bottom)
}

#[inline]
pub(crate) const fn switching_range(hertz: u64) -> Result<Hertz, RangeError> {
    let rule = "the switching frequency must be 200 kHz to 2 MHz";
    Ok(Hertz::new(const_try!(within(
        hertz,
        200_000..=2_000_000,
        rule
    ))))
}

#[inline]
const fn current_range(microamps: u64) -> Result<Microamps, RangeError> {
    let rule = "the LED current must be 20 mA to 150 mA";
    Ok(Microamps::new(const_try!(within(
        microamps,
        20_000..=150_000,
        rule
    ))))
}
