//! When to clear a latched fault, and when to stop trying.

use crate::{Instant, Millis};

/// How often, and how patiently, a latched fault is retried.
///
/// No datasheet gives these figures; they are the application's choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RetryPolicy {
    tries: u8,
    first_wait: Millis,
    longest_wait: Millis,
    forgive_after: Millis,
}

impl RetryPolicy {
    /// At most `tries` restarts: the first `first_wait` after the fault, each later one after
    /// twice the wait before it.
    pub const fn new(tries: u8, first_wait: Millis) -> Self {
        Self {
            tries,
            first_wait,
            longest_wait: Millis::new(u32::MAX),
            forgive_after: Millis::from_secs(60),
        }
    }

    /// Caps every wait. By default there is no cap.
    #[must_use]
    pub const fn with_longest_wait(mut self, wait: Millis) -> Self {
        self.longest_wait = wait;
        self
    }

    /// The time without a fault after which all tries are available again. The default is 60 s.
    #[must_use]
    pub const fn with_forgive_after(mut self, quiet: Millis) -> Self {
        self.forgive_after = quiet;
        self
    }

    fn wait_after(self, tries_used: u8) -> Millis {
        let doubled = (0..tries_used).fold(self.first_wait.get(), |ms, _| ms.saturating_add(ms));
        Millis::new(doubled).min(self.longest_wait)
    }
}

/// What to do about a fault now.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub enum RetryAction {
    /// Nothing yet. Ask again after this time; asking sooner does no harm.
    Wait(Millis),
    /// Clear the latch. This counts as one try.
    ClearLatch,
    /// The tries are used up. Power the chip down, and leave it so until [`Retry::rearm`].
    StayOff,
}

/// A [`RetryPolicy`] at work on one chip. It has no clock and touches no pin.
///
/// An instant that is a little older than an earlier one means that no time has passed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Retry {
    policy: RetryPolicy,
    tries_used: u8,
    phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Phase {
    /// Nothing was reported since the start or the last try.
    Watching,
    QuietSince(Instant),
    WaitingSince(Instant),
    Off,
}

impl Retry {
    /// Starts with every try available.
    pub const fn new(policy: RetryPolicy) -> Self {
        Self {
            policy,
            tries_used: 0,
            phase: Phase::Watching,
        }
    }

    /// Reports that the chip shows a fault. Call it for as long as it does.
    pub fn on_fault(&mut self, now: Instant) -> RetryAction {
        self.forgive(now);
        if self.tries_used >= self.policy.tries {
            self.phase = Phase::Off;
            return RetryAction::StayOff;
        }
        let since = match self.phase {
            Phase::WaitingSince(since) => since,
            _ => now,
        };
        let wait = self.policy.wait_after(self.tries_used);
        // A wait of almost a whole turn of the clock ends among the instants that look old.
        let elapsed = match wait.get().checked_add(Instant::A_LITTLE_OLD.get()) {
            Some(_) => now.saturating_since(since),
            None => now.since(since),
        };
        match wait.get().saturating_sub(elapsed.get()) {
            0 => {
                self.tries_used += 1;
                self.phase = Phase::Watching;
                RetryAction::ClearLatch
            }
            left => {
                self.phase = Phase::WaitingSince(since);
                RetryAction::Wait(Millis::new(left))
            }
        }
    }

    /// Reports that the chip shows no fault. Once after a recovery is enough.
    ///
    /// Only time after this call counts towards forgiveness, so a fault that never goes away runs
    /// out of tries however seldom it is polled.
    pub fn on_no_fault(&mut self, now: Instant) {
        match self.phase {
            Phase::Watching | Phase::WaitingSince(_) => self.phase = Phase::QuietSince(now),
            Phase::QuietSince(_) => self.forgive(now),
            Phase::Off => {}
        }
    }

    /// Whether it has answered [`RetryAction::StayOff`] and was not rearmed since.
    pub const fn has_given_up(&self) -> bool {
        matches!(self.phase, Phase::Off)
    }

    /// Makes every try available again, for example when the user presses a key.
    pub const fn rearm(&mut self) {
        *self = Self::new(self.policy);
    }

    fn forgive(&mut self, now: Instant) {
        if let Phase::QuietSince(since) = self.phase
            && now.saturating_since(since) >= self.policy.forgive_after
        {
            self.tries_used = 0;
        }
    }
}
