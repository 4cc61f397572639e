//! The one rule for the application's clock: a step back never shortens a wait.

use crate::{Instant, Millis};

/// A reading up to this much behind is taken for one that another task made first.
const A_LITTLE_OLD: Millis = Millis::new(100);

/// Turns readings of a clock that may wrap anywhere, or be set back, into the time that has surely
/// passed.
///
/// A step back counts as no time. If the next reading is ahead again, the one between was only stale.
/// If not, the clock has started afresh, and is followed from there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Clock(Option<Readings>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Readings {
    /// The time up to here has been counted.
    counted: Instant,
    /// The same, unless the clock has just stepped back to here.
    latest: Instant,
}

impl Clock {
    /// Before the first reading.
    pub const NEW: Self = Self(None);

    /// Takes a reading, and gives the time that has passed since the one before.
    #[inline]
    pub fn pass(&mut self, now: Instant) -> Millis {
        let readings = self.0.get_or_insert(Readings {
            counted: now,
            latest: now,
        });
        let mut time = now.saturating_since(readings.counted);
        if time.get() == 0 {
            if readings.counted.since(now) <= A_LITTLE_OLD {
                readings.latest = readings.counted;
                return time;
            }
            time = now.saturating_since(readings.latest);
            if time.get() == 0 && readings.latest != readings.counted && readings.latest != now {
                // Either of two steps back in a row may be the stale one.
                *self = Self::NEW;
                return time;
            }
        }
        readings.latest = now;
        if time.get() != 0 {
            readings.counted = now;
        }
        time
    }

    /// Whether the time until the next reading may be lost.
    pub(crate) fn is_in_doubt(&self) -> bool {
        self.0
            .is_none_or(|readings| readings.latest != readings.counted)
    }
}
