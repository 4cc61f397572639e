//! When to clear a latched fault, and when to stop trying.

use crate::internal::Clock;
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
/// A clock that steps back means that no time has passed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Retry {
    tries: Tries,
    clock: Clock,
}

impl Retry {
    /// Starts with every try available.
    pub const fn new(policy: RetryPolicy) -> Self {
        Self {
            tries: Tries::new(policy),
            clock: Clock::NEW,
        }
    }

    /// Reports that the chip shows a fault. Call it for as long as it does.
    pub fn on_fault(&mut self, now: Instant) -> RetryAction {
        self.tries.pass(self.clock.pass(now));
        self.tries.on_fault()
    }

    /// Reports that the chip shows no fault. Once after a recovery is enough.
    ///
    /// Only time after this call counts towards forgiveness, so a fault that never goes away runs
    /// out of tries however seldom it is polled.
    pub fn on_no_fault(&mut self, now: Instant) {
        if !self.has_given_up() {
            self.tries.pass(self.clock.pass(now));
            self.tries.on_no_fault();
        }
    }

    /// Whether it has answered [`RetryAction::StayOff`] and was not rearmed since.
    pub const fn has_given_up(&self) -> bool {
        matches!(self.tries.phase, Phase::UsedUp)
    }

    /// Makes every try available again, for example when the user presses a key.
    pub const fn rearm(&mut self) {
        self.tries.rearm();
    }
}

/// The count of tries, which is told how much time has passed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Tries {
    policy: RetryPolicy,
    used: u8,
    phase: Phase,
    in_phase: Millis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Phase {
    /// Nothing was reported since the start or the last try.
    Watching,
    Quiet,
    Waiting,
    UsedUp,
}

impl Tries {
    pub(crate) const fn new(policy: RetryPolicy) -> Self {
        Self {
            policy,
            used: 0,
            phase: Phase::Watching,
            in_phase: Millis::new(0),
        }
    }

    pub(crate) const fn rearm(&mut self) {
        *self = Self::new(self.policy);
    }

    pub(crate) fn pass(&mut self, time: Millis) {
        self.in_phase = Millis::new(self.in_phase.get().saturating_add(time.get()));
        if self.phase == Phase::Quiet && self.in_phase >= self.policy.forgive_after {
            self.used = 0;
        }
    }

    pub(crate) fn on_fault(&mut self) -> RetryAction {
        if self.used >= self.policy.tries {
            self.enter(Phase::UsedUp);
            return RetryAction::StayOff;
        }
        self.enter(Phase::Waiting);
        let wait = self.policy.wait_after(self.used);
        match wait.get().saturating_sub(self.in_phase.get()) {
            0 => {
                self.used += 1;
                self.enter(Phase::Watching);
                RetryAction::ClearLatch
            }
            left => RetryAction::Wait(Millis::new(left)),
        }
    }

    pub(crate) fn on_no_fault(&mut self) {
        self.enter(Phase::Quiet);
    }

    fn enter(&mut self, phase: Phase) {
        if core::mem::replace(&mut self.phase, phase) != phase {
            self.in_phase = Millis::new(0);
        }
    }
}
