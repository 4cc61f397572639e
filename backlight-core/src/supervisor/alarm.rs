//! When the next poll has work to do. A poll that comes sooner touches nothing else.

use super::countdown::Countdown;
use crate::internal::Clock;
use crate::{Instant, Millis};

/// A clock that steps back loses the time between two polls. This keeps that under a second.
const LONGEST_SLEEP: Millis = Millis::new(800);
/// A clock that is further ahead than this after a deep sleep is taken to have started afresh.
const LONGEST_DEEP_SLEEP: Millis = Millis::from_secs(60);

#[derive(Debug)]
pub(crate) struct Alarm {
    clock: Clock,
    /// The time since it last rang.
    slept: Millis,
    /// The next reading is the first after a deep sleep.
    has_woken: bool,
    pub(crate) rings_in: Countdown,
}

impl Alarm {
    pub(crate) const NEW: Self = Self {
        clock: Clock::NEW,
        slept: Millis::new(0),
        has_woken: false,
        rings_in: Countdown::NOW,
    };

    /// Takes the application's clock. If there is work, it gives the time since it last said so, and
    /// goes on ringing until it is set anew, in case the poll is dropped.
    #[inline]
    pub(crate) fn rings(&mut self, now: Instant) -> Option<Millis> {
        let mut time = self.clock.pass(now);
        if core::mem::take(&mut self.has_woken) && time > LONGEST_DEEP_SLEEP {
            time = Millis::new(0);
        }
        self.slept = Millis::new(self.slept.get().saturating_add(time.get()));
        self.rings_in.pass(time);
        (self.rings_in.is_due()).then(|| core::mem::replace(&mut self.slept, Millis::new(0)))
    }

    /// The clock may have run on, or may have been reset.
    pub(crate) const fn note_deep_sleep(&mut self) {
        self.has_woken = true;
    }

    /// The time until the next poll is needed. It is never zero, which some timers cannot wait for.
    #[inline]
    pub(crate) fn due(&self) -> Option<Millis> {
        match self.rings_in {
            Countdown::In(_) if self.clock.is_in_doubt() => Some(Millis::new(1)),
            Countdown::In(time) => Some(time.clamp(Millis::new(1), LONGEST_SLEEP)),
            Countdown::Never => None,
        }
    }
}
