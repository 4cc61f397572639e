//! Faults: when to look at the pins, and what to do about what they show.
//!
//! ```text
//!                     RidingOut ---------------.
//!                         ^  v                 v
//! Off --> Starting --> Watching --fault--> Waiting --a try--> Restarting --> Glance --> Settling
//!                         ^  ^----gone-------'  |  ^-----------------fault------'---------' |
//!                         '---------------------|--------------no fault---------------------'
//!                                no tries left  v
//!         Watching <-- Resuming <--contained-- Containing --> GaveUp
//!                                               ^  v  (a panel's search)
//!                                               Trying
//! ```

use super::countdown::{BackOff, Countdown};
use super::events::{Event, Report};
use crate::driver::{Request, Verdict};
use crate::internal::whole_millis;
use crate::retry::Tries;
use crate::{Micros, Millis, RetryAction, RetryPolicy};

/// Two periods of the slowest PWM that any of the chips allows.
const FIRST_LOOK: Millis = Millis::new(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Off,
    Starting,
    /// In place of `Starting`, for a chip that is lit already.
    Adopting,
    Watching,
    /// A fault shows that may still end by itself.
    RidingOut,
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

#[derive(Debug)]
pub(crate) struct Watch<F> {
    pub(crate) phase: Phase,
    pub(crate) inspect_in: Countdown,
    pub(crate) interval: Millis,
    /// Time passes for them only while a fault is waited out or would have shown, so that time spent
    /// blind earns none back.
    pub(crate) tries: Tries,
    would_show: bool,
    /// The fault that is being dealt with, or that it gave up on.
    in_hand: Option<F>,
    /// The pins showed it at the last look, and no restart has reached the chip since.
    still_shows: bool,
    /// The last fault for which part of the light was given up.
    pub(crate) contained: Option<F>,
    settled_in: Countdown,
    pub(crate) pin_errors: BackOff,
}

/// Questions.
impl<F: Copy> Watch<F> {
    pub(crate) fn fault(&self) -> Option<F> {
        self.in_hand.or(self.contained)
    }

    pub(crate) fn on_the_pins(&self) -> Option<F> {
        self.in_hand.filter(|_| self.still_shows)
    }

    pub(crate) fn is_powered(&self) -> bool {
        !matches!(self.phase, Phase::Off | Phase::GaveUp)
    }

    pub(crate) fn has_no_fault_in_hand(&self) -> bool {
        matches!(
            self.phase,
            Phase::Starting | Phase::Adopting | Phase::Watching
        )
    }

    /// Whether the driver was asked to start or restart the chip, and has not finished.
    pub(crate) fn is_starting_up(&self) -> bool {
        use Phase::{Restarting, Resuming, Starting, Trying};
        matches!(self.phase, Starting | Restarting | Trying | Resuming)
    }
}

/// What happens between inspections.
impl<F: Copy> Watch<F> {
    pub(crate) const fn new() -> Self {
        Self {
            phase: Phase::Off,
            inspect_in: Countdown::Never,
            interval: Millis::new(100),
            tries: Tries::new(RetryPolicy::new(3, Millis::new(100))),
            would_show: false,
            in_hand: None,
            still_shows: false,
            contained: None,
            settled_in: Countdown::Never,
            pin_errors: BackOff::NONE,
        }
    }

    /// Enters a phase in which the pins are not looked at.
    pub(crate) const fn enter(&mut self, phase: Phase) {
        self.phase = phase;
        self.inspect_in = Countdown::Never;
        self.would_show = false;
        self.pin_errors = BackOff::NONE;
    }

    /// The shutdown clears a latch, but brings back nothing that was given up.
    pub(crate) fn power_down(&mut self) {
        if self.phase != Phase::GaveUp {
            self.in_hand = None;
            self.enter(Phase::Off);
        }
    }

    pub(crate) const fn start_afresh(&mut self) {
        self.tries.rearm();
        (self.in_hand, self.contained) = (None, None);
        self.enter(Phase::Off);
    }

    pub(crate) fn pass(&mut self, time: Millis) {
        self.inspect_in.pass(time);
        self.settled_in.pass(time);
        if self.would_show || self.phase == Phase::Waiting {
            self.tries.pass(time);
        }
    }

    /// A restart that had failed is under way after all, so the look at its result waits for it.
    pub(crate) fn driver_is_starting(&mut self) {
        match self.phase {
            Phase::Glance => self.enter(Phase::Restarting),
            Phase::Containing => self.enter(Phase::Trying),
            _ => {}
        }
    }

    /// The driver has taken a step without an error.
    pub(crate) fn driver_has_stepped(&mut self) {
        self.still_shows &= !matches!(self.phase, Phase::Restarting | Phase::Trying);
    }

    /// The driver has no wait left, so a phase that waited for it moves on.
    pub(crate) fn driver_is_ready(&mut self, settle_time: Micros) {
        let (phase, time) = match self.phase {
            Phase::Starting | Phase::Adopting | Phase::Resuming => (Phase::Watching, self.interval),
            Phase::Restarting => (Phase::Glance, FIRST_LOOK),
            Phase::Trying => (Phase::Containing, whole_millis(settle_time)),
            _ => return,
        };
        (self.phase, self.inspect_in) = (phase, Countdown::In(time));
    }
}

/// Inspections.
impl<F: Copy> Watch<F> {
    /// Gives what to ask of the driver.
    pub(crate) fn judge<E, P>(
        &mut self,
        result: Result<Verdict<F>, P>,
        settle_time: Micros,
        report: &mut Report<'_, F, E, P>,
    ) -> Option<Request> {
        self.would_show = false;
        let verdict = match result {
            Ok(verdict) => verdict,
            Err(error) => {
                self.inspect_in = self.pin_errors.next();
                report.add(Event::PinError(error));
                return None;
            }
        };
        let pins_had_failed =
            core::mem::replace(&mut self.pin_errors, BackOff::NONE) != BackOff::NONE;
        self.inspect_in = Countdown::In(self.interval);
        match verdict {
            Verdict::Fault(fault) => return self.on_fault(fault, report),
            Verdict::Pending(fault) => self.on_pending(fault, report),
            Verdict::Searching => self.enter(Phase::Trying),
            Verdict::Contained(fault) => {
                // Another part may fail later, and gets tries of its own.
                self.tries.rearm();
                (self.in_hand, self.contained) = (None, Some(fault));
                self.enter(Phase::Resuming);
                report.add(Event::Degraded(fault));
            }
            Verdict::Healthy | Verdict::Mended | Verdict::Blind | Verdict::NotObservable => {
                let is_mended =
                    matches!(verdict, Verdict::Mended) && self.contained.take().is_some();
                if self.on_no_fault(settle_time) || pins_had_failed || is_mended {
                    report.add(Event::Recovered);
                }
                if self.phase == Phase::Watching {
                    self.would_show = matches!(verdict, Verdict::Healthy);
                    if matches!(verdict, Verdict::NotObservable) {
                        self.inspect_in = Countdown::Never;
                    }
                }
            }
        }
        None
    }

    fn on_fault<E, P>(&mut self, fault: F, report: &mut Report<'_, F, E, P>) -> Option<Request> {
        (self.in_hand, self.still_shows) = (Some(fault), true);
        match self.phase {
            Phase::Containing => {
                self.enter(Phase::GaveUp);
                report.add(Event::GaveUp);
                return Some(Request::PowerDown);
            }
            Phase::Waiting => {}
            _ => report.add(Event::Fault(fault)),
        }
        match self.tries.on_fault() {
            RetryAction::Wait(time) => {
                self.phase = Phase::Waiting;
                self.inspect_in = Countdown::In(time.min(self.interval));
                None
            }
            RetryAction::ClearLatch => {
                self.enter(Phase::Restarting);
                report.add(Event::Restarted);
                Some(Request::ClearLatch)
            }
            RetryAction::StayOff => {
                (self.phase, self.inspect_in) = (Phase::Containing, Countdown::NOW);
                Some(Request::Contain)
            }
        }
    }

    fn on_pending<E, P>(&mut self, fault: F, report: &mut Report<'_, F, E, P>) {
        (self.in_hand, self.still_shows) = (Some(fault), true);
        match self.phase {
            Phase::Watching => {
                self.phase = Phase::RidingOut;
                report.add(Event::Fault(fault));
            }
            // The settle time begins anew once it has ended.
            Phase::Settling => self.phase = Phase::Glance,
            _ => {}
        }
    }

    /// Returns whether that ends a recovery.
    fn on_no_fault(&mut self, settle_time: Micros) -> bool {
        self.tries.on_no_fault();
        self.still_shows = false;
        if self.phase == Phase::Glance {
            self.phase = Phase::Settling;
            self.settled_in = Countdown::In(whole_millis(settle_time));
        }
        if self.phase == Phase::Settling && !self.settled_in.is_due() {
            self.inspect_in = self.inspect_in.min(self.settled_in);
            return false;
        }
        self.phase = Phase::Watching;
        self.in_hand.take().is_some()
    }
}
