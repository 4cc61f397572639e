//! What the parts around the chip set, by the datasheet's formulas at typical values.
//!
//! Results are rounded to the nearest unit. Wrap a call in [`checked!`](crate::checked) to have a
//! bad value fail the build:
//!
//! ```
//! use bd9202::{Hertz, Ohms, board, checked};
//!
//! const PWM: Hertz = checked!(board::pwm_frequency(Ohms::from_kilohms(51)));
//! assert_eq!(PWM, Hertz::new(582));
//! ```
//!
//! ```compile_fail,E0080
//! use bd9202::{Hertz, Ohms, board, checked};
//!
//! const PWM: Hertz = checked!(board::pwm_frequency(Ohms::from_kilohms(10)));
//! ```

use backlight_core::internal::{divider_input, ratio, within};
use backlight_core::{
    Hertz, Microamps, Micros, Millivolts, Ohms, Picofarads, RangeError, const_try,
};

use crate::duty::Duty;

/// The current of one LED pin. VSET above 2 V acts as 2 V.
///
/// # Errors
/// VSET is outside the 0.9 V to 2.4 V of the operating conditions, or the current is zero or
/// above 150 mA.
#[inline]
pub const fn led_current(vset: Millivolts, rset: Ohms) -> Result<Microamps, RangeError> {
    const_try!(within(
        vset.get() as u64,
        900..=2_400,
        "VSET must be 0.9 V to 2.4 V"
    ));
    led_current_from_0v6(vset, rset)
}

/// [`led_current`], with the wider range that the datasheet's text allows for VSET.
///
/// # Errors
/// VSET is outside 0.6 V to 2.4 V, or the current is zero or above 150 mA.
#[inline]
pub const fn led_current_from_0v6(vset: Millivolts, rset: Ohms) -> Result<Microamps, RangeError> {
    let vset = const_try!(within(
        vset.get() as u64,
        600..=2_400,
        "VSET must be 0.6 V to 2.4 V"
    ));
    let clamped = if vset < 2_000 { vset as u64 } else { 2_000 };
    let current = ratio(clamped * 7_980_000, rset.get() as u64 + 20_000).saturating_sub(8_000);
    let rule = "the LED current must be above 0 and at most 150 mA";
    Ok(Microamps::new(const_try!(within(
        current,
        1..=150_000,
        rule
    ))))
}

/// The boost converter's frequency.
///
/// # Errors
/// It is outside 300 kHz to 800 kHz.
#[doc(alias = "CT")]
#[inline]
pub const fn switching_frequency(rt: Ohms) -> Result<Hertz, RangeError> {
    let rule = "RT must give 300 kHz to 800 kHz";
    Ok(Hertz::new(const_try!(within(
        oscillator(rt),
        300_000..=800_000,
        rule
    ))))
}

/// The clock of the PWM counter.
///
/// Keep BRT at 255 kΩ or less if VSET dims the panel. Above that, a slow chip's clock may be below the
/// 100 kHz that [`Panel::with_vset`](crate::Panel::with_vset) allows for, and a zone may flash.
///
/// # Errors
/// BRT is above 300 kΩ, or the clock above 1 MHz.
#[doc(alias = "BCT")]
#[inline]
pub const fn pwm_clock(brt: Ohms) -> Result<Hertz, RangeError> {
    let rule = "BRT must be 30.4 kOhm (1 MHz) to 300 kOhm";
    const_try!(within(brt.get() as u64, 30_400..=300_000, rule));
    Ok(Hertz::new(oscillator(brt) as u32))
}

/// The LEDs' PWM frequency: one period is 1024 clocks.
///
/// # Errors
/// As for [`pwm_clock`].
#[inline]
pub const fn pwm_frequency(brt: Ohms) -> Result<Hertz, RangeError> {
    Ok(Hertz::new(
        ratio(const_try!(pwm_clock(brt)).get() as u64, 1024) as u32,
    ))
}

/// How long a fault must last before it latches, for the capacitor on CP1 or CP2.
///
/// # Errors
/// The capacitor is zero, or the time does not fit [`Micros`].
#[inline]
pub const fn filter_time(cp: Picofarads) -> Result<Micros, RangeError> {
    let rule = "the CP capacitor must be above 0 and below 2 mF";
    const_try!(within(cp.get() as u64, 1..=1_999_999_999, rule));
    Ok(Micros::new(cp.get().wrapping_mul(2)))
}

/// The least duty at which every chip tests a string, for the resistor on BRT and the capacitor on
/// CP2. Unlike the rest of this module it takes the worst case: a filter of 2.2 V at 0.5 µA, and a PWM
/// clock of 700 kHz at 51 kΩ.
///
/// It allows neither for the capacitor's tolerance nor for a clock on BCT_SYNC_IN;
/// [`FaultPins::with_least_tested_duty`](crate::FaultPins::with_least_tested_duty) has the formula.
///
/// # Errors
/// As for [`pwm_clock`] and [`filter_time`], or no pulse short of a whole period is long enough.
#[inline]
pub const fn least_tested_duty(brt: Ohms, cp2: Picofarads) -> Result<Duty, RangeError> {
    const_try!(pwm_clock(brt));
    const_try!(filter_time(cp2));
    // 4.4 µs/pF × 700 kHz × 51 kΩ.
    let clocks = (cp2.get() as u64 * 157_080).div_ceil(brt.get() as u64);
    let rule = "the CP2 filter must be shorter than a PWM period";
    Ok(Duty::saturating(
        const_try!(within(clocks, 1..=1_023, rule)) as u16,
    ))
}

/// The output voltage at which over-voltage protection acts, for the divider on the OVP pin.
///
/// A chip may act up to 7.5 % higher, since its reference of 2 V may be 2.15 V. So only a result of
/// 55.8 V or less keeps every chip's output within 60 V.
///
/// # Errors
/// It is above the 60 V that the LED pins withstand.
#[inline]
pub const fn ovp_threshold(top: Ohms, bottom: Ohms) -> Result<Millivolts, RangeError> {
    let threshold = const_try!(divider_input(2_000, top, bottom));
    const_try!(within(
        threshold.get() as u64,
        0..=60_000,
        "OVP must act at 60 V or below"
    ));
    Ok(threshold)
}

#[inline]
const fn oscillator(resistor: Ohms) -> u64 {
    ratio(30_400_000_000, resistor.get() as u64)
}
