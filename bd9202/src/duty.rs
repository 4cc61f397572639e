//! A channel's share of the PWM period.

use core::fmt;

use backlight_core::Brightness;

use crate::registers::Half;

const PERIOD: u16 = 1024;

/// The clocks, of the 1024 in a PWM period, for which a channel is lit: 0 to 1024.
///
/// SETPWM stops at 1023, so [`FULL`](Self::FULL) uses the channel's LEDEN bit.
// Held as the chip holds it: SETPWM in bits 0 to 9, LEDEN in bit 10. `FULL` parks SETPWM at 1023,
// so that the light does not dip when the LEDEN bit is cleared again.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty(u16);

impl Duty {
    /// Dark.
    pub const OFF: Self = Self(0);
    /// Lit all the time.
    pub const FULL: Self = Self(PERIOD + Self::PARKED.0);
    /// What `FULL` leaves when its LEDEN bit is cleared.
    pub(crate) const PARKED: Self = Self(PERIOD - 1);

    /// `clocks` / 1024, or `None` above 1024.
    pub const fn new(clocks: u16) -> Option<Self> {
        if clocks <= PERIOD {
            Some(Self::saturating(clocks))
        } else {
            None
        }
    }

    /// `percent` %, rounded down as in the datasheet (40 % is 409), or `None` above 100.
    pub const fn from_percent(percent: u8) -> Option<Self> {
        Self::new((percent as u32 * PERIOD as u32 / 100) as u16)
    }

    /// The nearest duty; dark only for [`Brightness::OFF`].
    pub const fn from_brightness(brightness: Brightness) -> Self {
        Self::saturating(brightness.to_duty(PERIOD, 1))
    }

    /// The light that this duty gives.
    pub const fn to_brightness(self) -> Brightness {
        Brightness::linear(self.0.saturating_mul(64))
    }

    /// The lit clocks, 0 to 1024.
    pub const fn get(self) -> u16 {
        if self.is_full() { PERIOD } else { self.0 }
    }

    /// What one of its SETPWM registers holds.
    pub(crate) const fn byte(self, half: Half) -> u8 {
        match half {
            Half::Low => self.0 as u8,
            Half::High => (self.0 >> 8) as u8 & 0b11,
        }
    }

    /// The duty that SETPWM alone gives.
    pub(crate) const fn from_bytes(low: u8, high: u8) -> Self {
        Self(u16::from_le_bytes([low, high & 0b11]))
    }

    pub(crate) const fn is_full(self) -> bool {
        self.0 >= PERIOD
    }

    const fn saturating(clocks: u16) -> Self {
        if clocks < PERIOD {
            Self(clocks)
        } else {
            Self::FULL
        }
    }
}

impl From<Brightness> for Duty {
    fn from(brightness: Brightness) -> Self {
        Self::from_brightness(brightness)
    }
}

impl fmt::Debug for Duty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Duty({})", self.get())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Duty {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Duty({=u16})", self.get());
    }
}
