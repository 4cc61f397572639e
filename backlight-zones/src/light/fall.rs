//! A zone's level over time: up at once, and down gently.

use backlight_core::{Brightness, Millis};

/// A level that falls towards what the picture needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Falling {
    needed: Brightness,
    needed_lightness: u16,
    /// Where the fall has come to. It moves in lightness, so that its rate looks even.
    lightness: u16,
}

impl Falling {
    pub(crate) const fn at_rest(needed: Brightness) -> Self {
        let lightness = needed.to_perceptual();
        Self {
            needed,
            needed_lightness: lightness,
            lightness,
        }
    }

    pub(crate) fn need(&mut self, needed: Brightness) {
        if needed == self.needed {
            return; // Finding a lightness is slow.
        }
        let before = self.lightness;
        *self = Self::at_rest(needed);
        self.lightness = self.lightness.max(before);
    }

    pub(crate) fn fall(&mut self, lightness: u16) {
        self.lightness = self
            .lightness
            .saturating_sub(lightness)
            .max(self.needed_lightness);
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        self.lightness == self.needed_lightness
    }

    pub(crate) fn level(&self) -> Brightness {
        if self.is_at_rest() {
            self.needed
        } else {
            Brightness::perceptual(self.lightness)
        }
    }
}

/// The lightness that is lost in `elapsed`, if all of it goes in `fall_time` of at most 10 s.
pub(crate) fn lightness_lost(elapsed: Millis, fall_time: Millis) -> u16 {
    if elapsed >= fall_time {
        return u16::MAX;
    }
    let lost = elapsed.get().wrapping_mul(u16::MAX.into());
    lost.div_ceil(fall_time.get()) as u16
}
