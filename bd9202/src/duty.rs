//! A channel's share of the PWM period.

use core::fmt;

use backlight_core::Brightness;

const PERIOD: u16 = 1024;

/// The clocks, of the 1024 in a PWM period, for which a channel is lit: 0 to 1024.
///
/// SETPWM stops at 1023, so [`FULL`](Self::FULL) uses the channel's LEDEN bit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty(u16);

impl Duty {
    /// Dark.
    pub const OFF: Self = Self(0);
    /// Lit all the time.
    pub const FULL: Self = Self(PERIOD);
    pub(crate) const LEAST: Self = Self(1);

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
        Brightness::linear(self.get().saturating_mul(64))
    }

    /// The lit clocks, 0 to 1024.
    pub const fn get(self) -> u16 {
        self.0
    }

    /// The value of its two SETPWM registers. `FULL` parks them at 1023, so that the light does not
    /// dip when the LEDEN bit is cleared again.
    pub(crate) const fn setpwm(self) -> u16 {
        if self.0 < PERIOD { self.0 } else { PERIOD - 1 }
    }

    pub(crate) const fn saturating(clocks: u16) -> Self {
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
