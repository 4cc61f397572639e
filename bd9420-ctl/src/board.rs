//! What the parts around the chip set, by the datasheet's formulas at typical values.
//!
//! Results are rounded to the nearest unit. Wrap a call in [`checked!`](crate::checked) to have a
//! bad value fail the build. Latch times are in [`table`](crate::table).

use backlight_core::const_try;
use backlight_core::internal::{divider_input, ratio, within};

use crate::vref::Vref;
use crate::{Hertz, Microamps, Micros, Milliohms, Millivolts, Ohms, Picofarads, RangeError};

/// RT times the frequency that it sets.
const OHM_HERTZ: u64 = 15_000_000_000;
const OVP_MV: u16 = 3_000;
const OVP_RELEASE_MV: u16 = 2_800;
const SCP_MV: u16 = 100;

/// The boost converter's frequency, which also clocks every timer.
///
/// # Errors
/// RT is outside 18.75 kΩ to 150 kΩ.
#[inline]
pub const fn switching_frequency(rt: Ohms) -> Result<Hertz, RangeError> {
    Ok(Hertz::new(
        ratio(OHM_HERTZ, const_try!(rt_range(rt)) as u64) as u32,
    ))
}

/// The RT resistor for a switching frequency.
///
/// # Errors
/// The frequency is outside 100 kHz to 800 kHz.
#[inline]
pub const fn rt_for(frequency: Hertz) -> Result<Ohms, RangeError> {
    let rule = "the switching frequency must be 100 kHz to 800 kHz";
    let hertz = const_try!(within(frequency.get() as u64, 100_000..=800_000, rule));
    Ok(Ohms::new(ratio(OHM_HERTZ, hertz as u64) as u32))
}

/// How long LED protection is masked after the chip starts.
///
/// # Errors
/// RT is outside 18.75 kΩ to 150 kΩ.
#[doc(alias = "TSS")]
#[inline]
pub const fn soft_start_time(rt: Ohms) -> Result<Micros, RangeError> {
    clocks(12_480, rt)
}

/// How long the LED drivers typically keep running after STB falls, for the capacitor on REG75. At
/// the limits of the electrical table it is 1.6 times that.
///
/// # Errors
/// The capacitor is outside 1 µF to 10 µF.
#[doc(alias = "TOFF")]
#[inline]
pub const fn discharge_time(reg75: Picofarads) -> Result<Micros, RangeError> {
    let rule = "the REG75 capacitor must be 1 uF to 10 uF";
    let picofarads = const_try!(within(reg75.get() as u64, 1_000_000..=10_000_000, rule));
    Ok(Micros::new(ratio(picofarads as u64 * 6_286, 10_000) as u32))
}

/// The current of one string, for its resistor on CLx.
///
/// # Errors
/// It is above 500 mA.
#[inline]
pub const fn led_current(vref: Vref, rcl: Milliohms) -> Result<Microamps, RangeError> {
    let current = ratio(vref.get().get() as u64 * 1_000_000, 3 * rcl.get() as u64);
    let rule = "the LED current must be at most 500 mA";
    Ok(Microamps::new(const_try!(within(
        current,
        0..=500_000,
        rule
    ))))
}

/// The output voltage at which over-voltage protection acts, for the divider on the OVP pin.
///
/// # Errors
/// `bottom` is zero, or so small that the result does not fit.
#[inline]
pub const fn ovp_threshold(top: Ohms, bottom: Ohms) -> Result<Millivolts, RangeError> {
    divider_input(OVP_MV, top, bottom)
}

/// The output voltage below which over-voltage protection lets go.
///
/// # Errors
/// As for [`ovp_threshold`].
#[inline]
pub const fn ovp_release(top: Ohms, bottom: Ohms) -> Result<Millivolts, RangeError> {
    divider_input(OVP_RELEASE_MV, top, bottom)
}

/// The output voltage below which the output counts as shorted.
///
/// # Errors
/// As for [`ovp_threshold`].
#[inline]
pub const fn scp_threshold(top: Ohms, bottom: Ohms) -> Result<Millivolts, RangeError> {
    divider_input(SCP_MV, top, bottom)
}

/// The BSx voltage above which a string counts as shorted, for a divider from REG75 on LSP. The
/// chip's own divider is included; with LSP open, that alone gives 9 V.
///
/// # Errors
/// LSP would be outside 0.3 V to 2.5 V.
#[doc(alias = "LSP")]
#[inline]
pub const fn short_threshold(top: Ohms, bottom: Ohms) -> Result<Millivolts, RangeError> {
    // Inside the chip, R3 goes from 4 V to LSP and R4 from LSP to ground.
    const R3: u128 = 1_550_000;
    const R4: u128 = 450_000;
    let (r1, r2) = (top.get() as u128, bottom.get() as u128);
    let dividend = 10 * r2 * R4 * (7_500 * R3 + 4_000 * r1);
    let divisor = r1 * R3 * (r2 + R4) + r2 * R4 * (r1 + R3);
    let millivolts = match (dividend + divisor / 2).checked_div(divisor) {
        Some(millivolts) => millivolts as u64,
        None => 0,
    };
    let rule = "LSP must be 0.3 V to 2.5 V";
    Ok(Millivolts::new(const_try!(within(
        millivolts,
        3_000..=25_000,
        rule
    ))))
}

/// The time of `count` switching clocks.
#[inline]
pub(crate) const fn clocks(count: u32, rt: Ohms) -> Result<Micros, RangeError> {
    let ohms = const_try!(rt_range(rt)) as u64;
    Ok(Micros::new(
        ratio(count as u64 * ohms, OHM_HERTZ / 1_000_000) as u32,
    ))
}

#[inline]
const fn rt_range(rt: Ohms) -> Result<u32, RangeError> {
    within(
        rt.get() as u64,
        18_750..=150_000,
        "RT must be 18.75 kOhm to 150 kOhm",
    )
}
