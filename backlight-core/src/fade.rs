//! Brightness as a function of elapsed time.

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
}

/// A point on the curve in both scales, since neither converts to the other without loss.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Point {
    brightness: Brightness,
    lightness: u16,
}

impl Point {
    const fn new(brightness: Brightness) -> Self {
        Self {
            brightness,
            lightness: brightness.to_perceptual(),
        }
    }
}

impl Fade {
    /// A fade that takes `duration`. One of no duration is at `to` from the start.
    pub const fn new(from: Brightness, to: Brightness, duration: Millis) -> Self {
        Self {
            from: Point::new(from),
            to: Point::new(to),
            duration,
        }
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
        }
    }

    fn point(&self, elapsed: Millis) -> Point {
        if self.is_done(elapsed) {
            return self.to;
        }
        // Drop low bits of both times until the product below fits 32 bits.
        let (mut part, mut whole) = (elapsed.get(), self.duration.get());
        while whole > u32::from(u16::MAX) {
            part >>= 1;
            whole >>= 1;
        }
        let (from, to) = (self.from, self.to);
        let span = u32::from(from.lightness.abs_diff(to.lightness));
        let moved = span.wrapping_mul(part).checked_div(whole).unwrap_or(0) as u16;
        if moved == 0 {
            return from;
        }
        let lightness = if to.lightness > from.lightness {
            from.lightness.saturating_add(moved)
        } else {
            from.lightness.saturating_sub(moved)
        };
        // Near full, the curve skips counts and could step just past an end.
        let brightness = Brightness::perceptual(lightness)
            .max(from.brightness.min(to.brightness))
            .min(from.brightness.max(to.brightness));
        Point {
            brightness,
            lightness,
        }
    }
}
