//! Pulse widths in PWM counts, for a PWM whose maximum duty is known only at run time.

use crate::{Brightness, Hertz};

/// A pulse width as a share of a PWM period.
///
/// It is a binary fraction in three 16-bit digits, the least first. That is enough for
/// [`counts`](Self::counts) to be exact with 32-bit products alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pulse([u16; 3]);

impl Pulse {
    /// No time at all.
    pub const NONE: Self = Self([0; 3]);
    const ONE: u128 = 1 << 48;

    /// The time of `ticks` periods of `clock`, on a PWM that runs at `pwm`. At most one period.
    #[inline]
    pub const fn new(ticks: u32, clock: Hertz, pwm: Hertz) -> Self {
        Self::from_share(Self::share(ticks, clock, pwm))
    }

    /// The shortest pulse that is longer than that of [`new`](Self::new).
    #[inline]
    pub const fn longer_than(ticks: u32, clock: Hertz, pwm: Hertz) -> Self {
        Self::from_share(Self::share(ticks, clock, pwm).saturating_add(1))
    }

    /// The least duty that lasts this long, on a PWM that is always on at `max_duty`.
    #[inline(never)] // One copy serves every threshold.
    pub fn counts(&self, max_duty: u16) -> u16 {
        let (mut carry, mut fraction) = (0, 0);
        for &digit in &self.0 {
            let product = (u32::from(digit) * u32::from(max_duty)).wrapping_add(carry);
            fraction |= product as u16;
            carry = product >> 16;
        }
        (carry as u16).wrapping_add((fraction != 0).into())
    }

    #[inline]
    const fn share(ticks: u32, clock: Hertz, pwm: Hertz) -> u128 {
        let part = (ticks as u64 * pwm.get() as u64) as u128;
        match (part * Self::ONE).checked_div(clock.get() as u128) {
            Some(share) => share,
            None => Self::ONE,
        }
    }

    #[inline]
    const fn from_share(share: u128) -> Self {
        if share < Self::ONE {
            Self([share as u16, (share >> 16) as u16, (share >> 32) as u16])
        } else {
            Self([u16::MAX; 3])
        }
    }
}

/// The light of `counts`, or of one count if that is more, on a PWM that is always on at `max_duty`.
pub fn least_light(counts: u16, max_duty: u16) -> Brightness {
    let light = u32::from(counts.max(1)) * u32::from(u16::MAX);
    let light = light.checked_div(max_duty.into()).unwrap_or(1);
    Brightness::linear(light.try_into().unwrap_or(u16::MAX))
}
