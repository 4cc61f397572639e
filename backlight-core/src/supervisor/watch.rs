//! Faults: when to look at the pins, and what to do about what they show.
//!
//! ```text
//! Off --> Starting --> Watching --fault--> Waiting --a try--> Restarting --> Glance --> Settling
//!                         ^  ^----gone-------'  |  ^-----------------fault------'---------' |
//!                         '---------------------|--------------no fault---------------------'
//!                                no tries left  v
//!         Watching <-- Resuming <--contained-- Containing --> GaveUp
//!                                               ^  v  (a panel's search)
//!                                               Trying
//! ```

use super::countdown::{BackOff, Countdown};
use super::events::Event;
use crate::driver::{Request, Verdict};
use crate::internal::whole_millis;
use crate::{Instant, Micros, Millis, Retry, RetryAction, RetryPolicy};

/// Two periods of the slowest PWM that any of the chips allows.
const FIRST_LOOK: Millis = Millis::new(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Off,
    Starting,
    Watching,
    /// For the policy's time before a try.
    Waiting,
    Restarting,
    /// Until a first look at the pins, which tells a TB62771 what kind of fault it has.
    Glance,
    /// For the time in which a fault would come back.
    Settling,
    Containing,
    /// One trial of a search is being set up.
    Trying,
    /// The fault is contained, and what still works is being lit again.
    Resuming,
    GaveUp,
}

/// What to do about a verdict.
pub(crate) struct Reaction<F, E, P> {
    /// A fault that was not known before. It precedes `event`.
    pub(crate) new_fault: Option<F>,
    pub(crate) event: Option<Event<F, E, P>>,
    pub(crate) request: Option<Request>,
}

#[derive(Debug)]
pub(crate) struct Watch {
    pub(crate) phase: Phase,
    pub(crate) inspect_in: Countdown,
    pub(crate) interval: Millis,
    pub(crate) retry: Retry,
    /// The policy's clock. It runs only while a fault is waited out and while the chip is known to
    /// be healthy, so that time spent blind earns no tries back.
    retry_clock: u32,
    is_healthy: bool,
    /// Part of the light has been given up.
    pub(crate) is_degraded: bool,
    settled_in: Countdown,
    pub(crate) pin_errors: BackOff,
}

impl Watch {
    pub(crate) const fn new() -> Self {
        Self {
            phase: Phase::Off,
            inspect_in: Countdown::Never,
            interval: Millis::new(100),
            retry: Retry::new(RetryPolicy::new(3, Millis::new(100))),
            retry_clock: 0,
            is_healthy: false,
            is_degraded: false,
            settled_in: Countdown::Never,
            pin_errors: BackOff::NONE,
        }
    }

    /// Enters a phase in which the pins are not looked at.
    pub(crate) const fn enter(&mut self, phase: Phase) {
        self.phase = phase;
        self.inspect_in = Countdown::Never;
        self.is_healthy = false;
        self.pin_errors = BackOff::NONE;
    }

    pub(crate) fn pass(&mut self, time: Millis) {
        self.inspect_in.pass(time);
        self.settled_in.pass(time);
        if self.is_healthy || self.phase == Phase::Waiting {
            self.retry_clock = self.retry_clock.wrapping_add(time.get());
        }
    }

    /// The driver has no wait left, so a phase that waited for it moves on.
    pub(crate) fn driver_is_ready(&mut self, settle_time: Micros) {
        let (phase, time) = match self.phase {
            Phase::Starting | Phase::Resuming => (Phase::Watching, self.interval),
            Phase::Restarting => (Phase::Glance, FIRST_LOOK),
            Phase::Trying => (Phase::Containing, whole_millis(settle_time)),
            _ => return,
        };
        (self.phase, self.inspect_in) = (phase, Countdown::In(time));
    }

    pub(crate) fn pins_failed(&mut self) {
        self.is_healthy = false;
        self.inspect_in = self.pin_errors.next();
    }

    pub(crate) fn judge<F: Copy, E, P>(
        &mut self,
        verdict: Verdict<F>,
        settle_time: Micros,
    ) -> Reaction<F, E, P> {
        let pins_had_failed = self.pin_errors != BackOff::NONE;
        let is_new = !matches!(self.phase, Phase::Waiting | Phase::Containing);
        self.enter(self.phase);
        self.inspect_in = Countdown::In(self.interval);
        let mut new_fault = None;
        let (event, request) = match verdict {
            Verdict::Fault(_) if self.phase == Phase::Containing => {
                self.enter(Phase::GaveUp);
                (Some(Event::GaveUp), Some(Request::PowerDown))
            }
            Verdict::Fault(fault) => {
                new_fault = is_new.then_some(fault);
                self.on_fault()
            }
            Verdict::Searching => {
                self.enter(Phase::Trying);
                (None, None)
            }
            Verdict::Contained(fault) => {
                // Another part may fail later, and gets tries of its own.
                self.retry.rearm();
                self.is_degraded = true;
                self.enter(Phase::Resuming);
                (Some(Event::Degraded(fault)), None)
            }
            Verdict::Healthy | Verdict::Blind | Verdict::NotObservable => {
                let recovered = self.on_no_fault(settle_time) || pins_had_failed;
                if self.phase == Phase::Watching {
                    self.is_healthy = matches!(verdict, Verdict::Healthy);
                    if matches!(verdict, Verdict::NotObservable) {
                        self.inspect_in = Countdown::Never;
                    }
                }
                (recovered.then_some(Event::Recovered), None)
            }
        };
        Reaction {
            new_fault,
            event,
            request,
        }
    }

    fn on_fault<F, E, P>(&mut self) -> (Option<Event<F, E, P>>, Option<Request>) {
        match self.retry.on_fault(Instant::from_millis(self.retry_clock)) {
            RetryAction::Wait(time) => {
                self.phase = Phase::Waiting;
                self.inspect_in = Countdown::In(time.min(self.interval));
                (None, None)
            }
            RetryAction::ClearLatch => {
                self.enter(Phase::Restarting);
                (Some(Event::Restarted), Some(Request::ClearLatch))
            }
            RetryAction::StayOff => {
                (self.phase, self.inspect_in) = (Phase::Containing, Countdown::NOW);
                (None, Some(Request::Contain))
            }
        }
    }

    /// Returns whether that ends a recovery.
    fn on_no_fault(&mut self, settle_time: Micros) -> bool {
        self.retry
            .on_no_fault(Instant::from_millis(self.retry_clock));
        if self.phase == Phase::Glance {
            self.phase = Phase::Settling;
            self.settled_in = Countdown::In(whole_millis(settle_time));
        }
        if self.phase == Phase::Settling && !self.settled_in.is_due() {
            self.inspect_in = self.inspect_in.min(self.settled_in);
            return false;
        }
        core::mem::replace(&mut self.phase, Phase::Watching) != Phase::Watching
    }
}
