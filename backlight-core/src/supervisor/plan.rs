//! What is wanted of the light, and what is due when. It makes requests of the driver, but no I/O.

use super::countdown::{BackOff, Countdown};
use super::course::{Course, Goal};
use super::events::Event;
use super::watch::{Phase, Watch};
use crate::driver::{Driver, Progress, Request};
use crate::internal::Clock;
use crate::{Brightness, Instant, Micros, Millis};

/// What a [`Supervisor`](crate::Supervisor) is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum State {
    /// Powered down.
    Off,
    /// The power-up sequence is under way.
    Starting,
    /// Powered, with no fault in sight. The brightness may be off.
    On,
    /// It is dealing with a fault, or trying a failed access again.
    Recovering,
    /// The tries are used up. What still works stays lit, and follows the requests.
    Degraded,
    /// The tries are used up. It stays dark until [`try_again`](crate::Supervisor::try_again).
    GaveUp,
    /// It is fading out or shutting down.
    Stopping,
}

/// The power that the application wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wanted {
    On,
    OffAfterFade,
    Off,
}

/// How the driver's last step ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// No light can show, so a fade stands still.
    Starting,
    Busy,
    Done,
    Failed,
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) course: Course,
    pub(crate) watch: Watch,
    wanted: Wanted,
    stage: Stage,
    /// The brightness that the driver was last given.
    level: Option<Brightness>,
    step_in: Countdown,
    errors: BackOff,
    /// A request or a fade may bring a step forward, but errors are reported only once this is due.
    report_in: Countdown,
    latest: Clock,
    /// The driver's clock, which neither goes back nor jumps when the application's does.
    clock: u32,
}

/// Requests.
impl Plan {
    pub(crate) fn new(chip: &mut impl Driver) -> Self {
        let mut plan = Self {
            course: Course::new(chip.brightness()),
            watch: Watch::new(),
            wanted: Wanted::Off,
            stage: Stage::Done,
            level: None,
            step_in: Countdown::NOW,
            errors: BackOff::NONE,
            report_in: Countdown::NOW,
            latest: Clock::NEW,
            clock: 0,
        };
        if chip.is_on() {
            plan.wanted = Wanted::On;
            plan.level = Some(chip.brightness());
            plan.watch.enter(Phase::Starting);
        } else {
            chip.ask(Request::PowerDown);
        }
        plan
    }

    /// Makes a step due.
    pub(crate) const fn touch(&mut self) {
        self.step_in = Countdown::NOW;
    }

    /// `how` is the request that powers the chip.
    pub(crate) fn power_up(&mut self, chip: &mut impl Driver, how: Request) {
        match core::mem::replace(&mut self.wanted, Wanted::On) {
            Wanted::On => return,
            Wanted::OffAfterFade => self.course.change_over(Millis::new(0)),
            Wanted::Off if self.watch.phase == Phase::GaveUp => {}
            Wanted::Off => self.start(chip, how),
        }
        self.touch();
    }

    fn start(&mut self, chip: &mut impl Driver, how: Request) {
        chip.ask(how);
        if let Request::Adopt(level) = how {
            self.level = Some(level);
        }
        self.stage = Stage::Starting;
        self.watch.enter(Phase::Starting);
    }

    pub(crate) fn power_down(&mut self, chip: &mut impl Driver) {
        if core::mem::replace(&mut self.wanted, Wanted::Off) == Wanted::Off {
            return;
        }
        chip.ask(Request::PowerDown);
        self.stage = Stage::Busy;
        self.course.start_over(Brightness::OFF);
        if self.watch.phase != Phase::GaveUp {
            self.watch.enter(Phase::Off);
        }
        self.touch();
    }

    pub(crate) fn fade_out(&mut self, chip: &mut impl Driver, duration: Millis) {
        if self.stage == Stage::Starting || !self.can_fade_out() {
            self.power_down(chip);
        } else if self.wanted == Wanted::On {
            self.wanted = Wanted::OffAfterFade;
            self.course.change_over(duration);
            self.touch();
        }
    }

    /// Without a `duration`, a fade that follows starts from `setting`.
    pub(crate) fn set(&mut self, setting: Brightness, duration: Option<Millis>) {
        self.course.setting = setting;
        match duration {
            _ if self.wanted == Wanted::OffAfterFade => return,
            Some(duration) => self.course.change_over(duration),
            None => self.course.start_over(setting),
        }
        self.touch();
    }

    pub(crate) fn refresh(&mut self, chip: &mut impl Driver) {
        chip.ask(Request::Refresh);
        self.latest = Clock::NEW;
        self.touch();
    }

    pub(crate) fn try_again(&mut self, chip: &mut impl Driver) {
        self.watch.retry.rearm();
        self.watch.is_degraded = false;
        self.watch.enter(Phase::Off);
        chip.ask(Request::TryAgain);
        if self.wanted != Wanted::Off {
            self.start(chip, Request::PowerUp);
        }
        self.touch();
    }
}

/// Questions.
impl Plan {
    pub(crate) fn state(&self) -> State {
        let is_failing = self.stage == Stage::Failed || self.watch.pin_errors != BackOff::NONE;
        match (self.wanted, self.watch.phase) {
            (Wanted::Off, _) if self.stage == Stage::Done => State::Off,
            (Wanted::Off | Wanted::OffAfterFade, _) => State::Stopping,
            (_, Phase::GaveUp) => State::GaveUp,
            _ if is_failing => State::Recovering,
            (_, Phase::Starting) => State::Starting,
            (_, Phase::Watching) if self.watch.is_degraded => State::Degraded,
            (_, Phase::Watching) => State::On,
            _ => State::Recovering,
        }
    }

    /// The time until the next poll is needed. It is never zero, which some timers cannot wait for.
    pub(crate) fn due(&self) -> Option<Millis> {
        let mut next = self.step_in;
        if self.has_no_wait() {
            next = next.min(self.watch.inspect_in);
        }
        if self.latest.is_in_doubt() {
            next = next.min(Countdown::NOW);
        }
        match next {
            Countdown::In(time) => Some(time.max(Millis::new(1))),
            Countdown::Never => None,
        }
    }

    pub(crate) fn is_anything_due(&self) -> bool {
        self.step_in.is_due() || self.is_inspection_due()
    }

    pub(crate) fn is_inspection_due(&self) -> bool {
        self.watch.inspect_in.is_due() && self.has_no_wait()
    }

    fn is_powered(&self) -> bool {
        !matches!(self.watch.phase, Phase::Off | Phase::GaveUp)
    }

    /// A fault cuts a fade-out short, so that no chip is restarted on its way down.
    fn can_fade_out(&self) -> bool {
        matches!(self.watch.phase, Phase::Starting | Phase::Watching)
    }

    pub(crate) fn has_no_wait(&self) -> bool {
        matches!(self.stage, Stage::Done | Stage::Failed)
    }
}

/// The parts of a poll.
impl Plan {
    /// Lets the time up to `now` pass, and gives the driver's clock.
    pub(crate) fn pass(&mut self, now: Instant) -> Instant {
        let time = self.latest.pass(now);
        if time.get() != 0 {
            self.clock = self.clock.wrapping_add(time.get());
            self.step_in.pass(time);
            self.report_in.pass(time);
            self.watch.pass(time);
            if self.stage != Stage::Starting {
                self.course.pass(time);
            }
        }
        Instant::from_millis(self.clock)
    }

    /// Makes the requests that are due, and returns whether the driver is to take a step. That stays
    /// due until [`stepped`](Self::stepped), in case the poll is dropped.
    pub(crate) fn prepare_step(&mut self, chip: &mut impl Driver) -> bool {
        if self.is_inspection_due() && self.watch.phase == Phase::Watching {
            chip.ask(Request::Check);
            if self.stage != Stage::Failed {
                self.touch();
            }
        }
        if self.step_in.is_due() {
            self.ask_level(chip);
        }
        self.step_in.is_due()
    }

    fn ask_level(&mut self, chip: &mut impl Driver) {
        let is_fading_out = self.wanted == Wanted::OffAfterFade;
        if self.is_powered() {
            let goal = if is_fading_out {
                Goal::AtMost(chip.fade_out_level())
            } else {
                Goal::Setting
            };
            let level = self.course.level(goal, chip.floor());
            if self.level.replace(level) != Some(level) {
                chip.ask(Request::Brightness(level));
            }
        }
        if is_fading_out && !(self.can_fade_out() && self.course.is_fading()) {
            self.power_down(chip);
        }
    }

    /// Takes the result of a step, and gives what there is to report of it.
    pub(crate) fn stepped<F, E, P>(
        &mut self,
        result: Result<Progress, E>,
        settle_time: Micros,
    ) -> Option<Event<F, E, P>> {
        let mut event = None;
        (self.stage, self.step_in) = match result {
            Ok(Progress::Starting(time)) => (Stage::Starting, Countdown::In(time)),
            Ok(Progress::Busy(time)) => (Stage::Busy, Countdown::In(time)),
            Ok(progress @ (Progress::Done | Progress::Restored)) => {
                if progress == Progress::Restored {
                    event = Some(Event::Restored);
                } else if self.errors != BackOff::NONE {
                    event = Some(Event::Recovered);
                }
                (self.errors, self.report_in) = (BackOff::NONE, Countdown::NOW);
                (Stage::Done, Countdown::Never)
            }
            Err(error) => {
                if self.report_in.is_due() {
                    event = Some(Event::Error(error));
                    self.report_in = self.errors.next();
                }
                (Stage::Failed, self.report_in)
            }
        };
        // After a failure too: a panel's other chips must not wait for one that is broken.
        if self.has_no_wait() {
            self.watch.driver_is_ready(settle_time);
        }
        if self.is_powered() && self.stage != Stage::Starting {
            self.step_in = self.step_in.min(self.course.next_step());
        }
        event
    }
}
