//! Brightness as a function of elapsed time.

use crate::internal::share_of;
use crate::{Brightness, Millis};

/// A change of brightness that looks even from start to end.
///
/// A fade holds no clock and changes nothing: ask it for the brightness [`at`](Self::at) a time.
/// [`Backlight::fade_to`](crate::Backlight::fade_to) runs one for you.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Fade {
    from: Point,
    to: Point,
    duration: Millis,
    /// The lightness from which the chip shows a change.
    floor: u16,
}

/// A point on the curve in both scales, since neither converts to the other without loss.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Point {
    brightness: Brightness,
    /// With 16 bits of fraction, so that a slow fade still moves if it is retargeted often.
    lightness: u32,
}

impl Point {
    const fn new(brightness: Brightness) -> Self {
        Self {
            brightness,
            lightness: (brightness.to_perceptual() as u32) << 16,
        }
    }
}

/// One unit of CIE lightness, about the least that the eye tells from dark.
const NOTICEABLE: Brightness = Brightness::perceptual(655);

impl Fade {
    /// A fade that takes `duration`. One of no duration is at `to` from the start.
    pub const fn new(from: Brightness, to: Brightness, duration: Millis) -> Self {
        Self {
            from: Point::new(from),
            to: Point::new(to),
            duration,
            floor: 0,
        }
    }

    /// Spends no time below `floor`, where the chip would show no change; see
    /// [`Backlight::floor`](crate::Backlight::floor). A fade from dark then begins at the floor, and
    /// a fade to dark leaves it only at its end.
    ///
    /// A floor that looks all but dark, under 1 % of full lightness, changes nothing.
    #[must_use]
    pub const fn with_floor(mut self, floor: Brightness) -> Self {
        self.floor = if floor.to_linear() < NOTICEABLE.to_linear() {
            0
        } else {
            floor.to_perceptual()
        };
        self
    }

    /// The brightness `elapsed` after the start. It moves one way only, and is exactly the target
    /// from the end on.
    pub fn at(&self, elapsed: Millis) -> Brightness {
        self.point(elapsed).brightness
    }

    /// Whether the fade has ended `elapsed` after its start.
    pub const fn is_done(&self, elapsed: Millis) -> bool {
        elapsed.get() >= self.duration.get()
    }

    /// A new fade to `to`, which starts where this one is at `elapsed`. Its time counts from there.
    #[must_use]
    pub fn retarget(&self, elapsed: Millis, to: Brightness, duration: Millis) -> Self {
        Self {
            from: self.point(elapsed),
            to: Point::new(to),
            duration,
            floor: self.floor,
        }
    }

    fn point(&self, elapsed: Millis) -> Point {
        if self.is_done(elapsed) {
            return self.to;
        }
        let (from, to) = (self.from, self.to);
        if elapsed.get() == 0 {
            return from;
        }
        let floor = u32::from(self.floor) << 16;
        let (start, end) = (from.lightness.max(floor), to.lightness.max(floor));
        let moved = share_of(start.abs_diff(end), elapsed.get(), self.duration.get());
        let lightness = if end > start {
            start.saturating_add(moved)
        } else {
            start.saturating_sub(moved)
        };
        // Rounded towards the start, so that the target is not shown early.
        let whole_lightness = if end > start {
            lightness >> 16
        } else {
            lightness.div_ceil(1 << 16)
        } as u16;
        // Near full, the curve skips counts and could step just past an end.
        let brightness = Brightness::perceptual(whole_lightness)
            .max(from.brightness.min(to.brightness))
            .min(from.brightness.max(to.brightness));
        Point {
            brightness,
            lightness,
        }
    }
}
