//! A share of full light, and its mapping to a PWM duty.

use crate::cie;

/// A share of full light, in 16 bits.
///
/// It holds linear light, whichever constructor made it, so brightnesses compare as the light
/// does. The default is [`OFF`](Self::OFF).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Brightness(u16);

impl Brightness {
    /// No light.
    pub const OFF: Self = Self(0);
    /// All the light that the board gives.
    pub const FULL: Self = Self(u16::MAX);

    /// `light` / 65535 of full light: 32768 emits half.
    pub const fn linear(light: u16) -> Self {
        Self(light)
    }

    /// `lightness` / 65535 of full as the eye sees it: 32768 looks half as bright, and emits 18 %.
    ///
    /// Within one count of the CIE 1931 curve, monotonic, and dark only at zero.
    #[doc(alias = "gamma", alias = "CIE")]
    pub const fn perceptual(lightness: u16) -> Self {
        Self(cie::light(lightness))
    }

    /// `percent` % of full light, or `None` above 100.
    pub const fn linear_percent(percent: u8) -> Option<Self> {
        match from_percent(percent) {
            Some(light) => Some(Self::linear(light)),
            None => None,
        }
    }

    /// `percent` % of full as the eye sees it, or `None` above 100. This is the one for a slider.
    #[doc(alias = "from_percent")]
    pub const fn perceptual_percent(percent: u8) -> Option<Self> {
        match from_percent(percent) {
            Some(lightness) => Some(Self::perceptual(lightness)),
            None => None,
        }
    }

    /// The light, to the nearest per cent. Only `OFF` gives 0.
    pub const fn to_linear_percent(self) -> u8 {
        self.to_duty(100, 1) as u8
    }

    /// The lightness, to the nearest per cent. Only `OFF` gives 0.
    #[doc(alias = "to_percent")]
    pub const fn to_perceptual_percent(self) -> u8 {
        Self(self.to_perceptual()).to_linear_percent()
    }

    /// The light, in 65535ths of full.
    pub const fn to_linear(self) -> u16 {
        self.0
    }

    /// The least lightness for which [`perceptual`](Self::perceptual) is at least this bright.
    pub const fn to_perceptual(self) -> u16 {
        cie::lightness(self.0)
    }

    /// The nearest duty of a PWM that is always on at `max_duty`, and whose load ignores pulses
    /// shorter than `min_pulse` counts.
    ///
    /// The mapping is monotonic. `OFF` gives 0 and `FULL` gives `max_duty`; everything else gives
    /// at least `min_pulse` and at least 1, as far as `max_duty` allows.
    pub const fn to_duty(self, max_duty: u16, min_pulse: u16) -> u16 {
        if self.0 == 0 {
            return 0;
        }
        // x / 65535 without a division; exact for every x that can occur here.
        let x = self.0 as u32 * max_duty as u32 + 0x7FFF;
        let mut duty = (x.wrapping_add(x >> 16).wrapping_add(1) >> 16) as u16;
        if duty < min_pulse {
            duty = min_pulse;
        }
        if duty == 0 {
            duty = 1;
        }
        if duty > max_duty { max_duty } else { duty }
    }
}

/// `percent` % of 65535, to the nearest.
const fn from_percent(percent: u8) -> Option<u16> {
    if percent <= 100 {
        Some(((percent as u32 * u16::MAX as u32 + 50) / 100) as u16)
    } else {
        None
    }
}
