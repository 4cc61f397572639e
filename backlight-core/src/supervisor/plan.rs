//! What is due when. It makes requests of the driver, but no I/O.

use super::alarm::Alarm;
use super::countdown::{BackOff, Countdown};
use super::dimming::Dimming;
use super::events::{Event, Report};
use super::state::State;
use super::watch::{Phase, Watch};
use crate::driver::{Driver, Request, Verdict};
use crate::internal::{Power, Stage, Stepped};
use crate::{Brightness, Instant, Micros, Millis};

/// `F` is the chip's account of a fault.
#[derive(Debug)]
pub(crate) struct Plan<F> {
    pub(crate) alarm: Alarm,
    pub(crate) dimming: Dimming,
    pub(crate) watch: Watch<F>,
    /// What the application wants. It stays on through a fade-out.
    power: Power,
    /// How the driver's last step ended.
    stage: Stage,
    /// A step has failed as a whole, and none has been done since. So the light is not known.
    is_stalled: bool,
    /// The driver's last request for brightness, which is not made twice.
    last_level: Option<Brightness>,
    step_in: Countdown,
    errors: BackOff,
    /// A request or a fade may bring a step forward, but errors are reported only once this is due.
    report_in: Countdown,
    /// The driver's clock, which neither goes back nor jumps when the application's does.
    clock: u32,
}

/// Requests.
impl<F: Copy> Plan<F> {
    pub(crate) fn new(chip: &mut impl Driver) -> Self {
        let mut plan = Self {
            alarm: Alarm::NEW,
            dimming: Dimming::new(chip.brightness()),
            watch: Watch::new(),
            power: Power::Off,
            stage: Stage::Busy,
            is_stalled: false,
            last_level: None,
            step_in: Countdown::NOW,
            errors: BackOff::NONE,
            report_in: Countdown::NOW,
            clock: 0,
        };
        if chip.is_on() {
            plan.take_over(chip.brightness());
        } else {
            chip.ask(Request::PowerDown);
            plan.stage = Stage::Done;
        }
        plan
    }

    pub(crate) fn power_up(&mut self, chip: &mut impl Driver) {
        if self.dimming.is_fading_out() {
            self.dimming.start_over(Brightness::FULL);
            self.touch();
        } else if self.power == Power::Off {
            self.power = Power::On;
            if self.watch.phase != Phase::GaveUp {
                self.start(chip);
            }
        }
    }

    pub(crate) fn adopt(&mut self, chip: &mut impl Driver, level: Brightness) {
        if self.power == Power::Off && self.watch.phase != Phase::GaveUp {
            chip.ask(Request::Adopt(level));
            self.take_over(level);
            self.stage = Stage::Starting;
        }
        self.power_up(chip);
    }

    pub(crate) fn power_down(&mut self, chip: &mut impl Driver) {
        if core::mem::replace(&mut self.power, Power::Off) == Power::On {
            self.watch.power_down();
            self.shut_down(chip);
        }
    }

    pub(crate) fn fade_out(&mut self, chip: &mut impl Driver, duration: Millis) {
        if self.is_about_to_light() || !self.watch.has_no_fault_in_hand() {
            self.power_down(chip);
        } else {
            self.dimming.fade_out(duration);
            self.touch();
        }
    }

    pub(crate) fn refresh(&mut self, chip: &mut impl Driver) {
        chip.ask(Request::Refresh);
        self.alarm.note_deep_sleep();
        self.touch();
    }

    pub(crate) fn try_again(&mut self, chip: &mut impl Driver) {
        self.watch.start_afresh();
        chip.ask(Request::TryAgain);
        if self.power == Power::On {
            self.start(chip);
        }
        self.touch();
    }

    /// Makes a step due.
    pub(crate) const fn touch(&mut self) {
        self.step_in = Countdown::NOW;
        self.alarm.rings_in = Countdown::NOW;
    }

    fn start(&mut self, chip: &mut impl Driver) {
        chip.ask(Request::PowerUp);
        self.stage = Stage::Starting;
        self.watch.enter(Phase::Starting);
        self.touch();
    }

    fn take_over(&mut self, level: Brightness) {
        (self.power, self.last_level) = (Power::On, Some(level));
        self.dimming.take_over(level);
        self.watch.enter(Phase::Adopting);
        self.touch();
    }

    fn shut_down(&mut self, chip: &mut impl Driver) {
        chip.ask(Request::PowerDown);
        self.stage = Stage::Busy;
        self.dimming.start_over(Brightness::OFF);
        self.touch();
    }
}

/// Questions.
impl<F: Copy> Plan<F> {
    pub(crate) fn state(&self) -> State {
        let is_done = self.stage == Stage::Done && !self.is_failing();
        match (self.power, self.watch.phase) {
            (Power::Off, _) if is_done => State::Off,
            (Power::Off, _) => State::Stopping,
            _ if self.dimming.is_fading_out() => State::Stopping,
            (_, Phase::GaveUp) if is_done => State::GaveUp,
            _ if self.is_failing() || self.watch.pin_errors != BackOff::NONE => State::Recovering,
            (_, Phase::Starting | Phase::Adopting) => State::Starting,
            (_, Phase::Watching) if self.is_about_to_light() => State::Starting,
            (_, Phase::Watching) if self.dimming.strain.is_derated() => State::Derated,
            (_, Phase::Watching) if self.watch.contained.is_some() => State::Degraded,
            (_, Phase::Watching) => State::On,
            _ => State::Recovering,
        }
    }

    /// When the next poll has work to do.
    pub(crate) fn next(&self) -> Countdown {
        if self.may_inspect() {
            self.step_in.min(self.watch.inspect_in)
        } else {
            self.step_in
        }
    }

    /// The time until the next inspection, if no step comes before it.
    #[cfg(feature = "async")]
    pub(crate) fn time_to_a_lone_check(&self) -> Option<Millis> {
        match (self.step_in, self.alarm.rings_in) {
            (Countdown::Never, Countdown::In(time)) => Some(time.max(Millis::new(1))),
            _ => None,
        }
    }

    pub(crate) const fn has_step_due(&self) -> bool {
        self.step_in.is_due()
    }

    pub(crate) fn is_inspection_due(&self) -> bool {
        self.watch.inspect_in.is_due() && self.may_inspect()
    }

    /// A running chip is watched even while its driver waits, since a fade can keep it waiting.
    pub(crate) fn may_inspect(&self) -> bool {
        !self.stage.is_waiting()
    }

    /// Checks pause for a fault, unless that waits for a chip that fails, which may be for good.
    fn is_checking(&self) -> bool {
        match self.watch.phase {
            Phase::Watching => true,
            Phase::Glance | Phase::RidingOut => self.is_failing(),
            _ => false,
        }
    }

    /// A dark chip or lamp is being started, so a fade stands still. The wait after a refresh is no start.
    fn is_about_to_light(&self) -> bool {
        let is_lit_anew = self.watch.is_starting_up() || self.last_level != Some(Brightness::OFF);
        self.stage.is_waiting() && is_lit_anew && self.dimming.shown == Brightness::OFF
    }

    /// The driver, or one chip of a panel, has not caught up since an error.
    fn is_failing(&self) -> bool {
        self.errors != BackOff::NONE
    }
}

/// The parts of a poll, in their order.
impl<F: Copy> Plan<F> {
    /// Lets `time` pass, and gives the driver's clock.
    pub(crate) fn pass<E, P>(&mut self, time: Millis, report: &mut Report<'_, F, E, P>) -> Instant {
        self.clock = self.clock.wrapping_add(time.get());
        self.step_in.pass(time);
        self.report_in.pass(time);
        self.watch.pass(time);
        if !self.is_about_to_light() {
            self.dimming.course.pass(time);
        }
        // A chip that is still too hot to be restored has had no rest.
        if !self.is_stalled && self.dimming.strain.pass(time) {
            self.dimming.come_back();
            self.touch();
            report.add(Event::Recovered);
        }
        Instant::from_millis(self.clock)
    }

    /// Returns whether the driver is to take a step. That stays due until [`stepped`](Self::stepped),
    /// in case the poll is dropped.
    pub(crate) fn is_step_due(&mut self, chip: &mut impl Driver) -> bool {
        // Also during a wait, since the inspection follows the step that ends it.
        if self.watch.inspect_in.is_due() && self.is_checking() {
            chip.ask(Request::Check);
        }
        // A step precedes each inspection, which tells the driver the time.
        if self.is_inspection_due() && self.stage != Stage::Failed {
            self.touch();
        }
        self.has_step_due()
    }

    /// Asks for the brightness of this moment. `limit` gives the driver's.
    pub(crate) fn ask_level<C: Driver>(
        &mut self,
        chip: &mut C,
        limit: impl Fn(&C, Option<F>) -> Brightness,
    ) {
        if !self.watch.is_powered() {
            return;
        }
        if self.dimming.course.has_change() {
            let light = (self.dimming.course.light).min(limit(chip, self.watch.on_the_pins()));
            let light = (!self.is_stalled).then_some(light);
            (self.dimming).begin(light, chip.floor(), chip.fade_out_level());
        }
        self.dimming.course.move_on();
        let level = self.dimming.course.level.min(self.dimming.ceiling());
        if self.last_level.replace(level) != Some(level) {
            chip.ask(Request::Brightness(level));
        }
        // A fault cuts a fade-out short, so that no chip is restarted on its way down.
        let may_fade_on = self.dimming.course.is_fading() && self.watch.has_no_fault_in_hand();
        if self.dimming.is_fading_out() && !may_fade_on {
            self.power_down(chip);
        }
    }

    /// Takes the result of a step. `limit` is the driver's without a fault, since one may end with no step.
    pub(crate) fn stepped<E, P>(
        &mut self,
        step: Stepped<E>,
        settle_time: Micros,
        limit: Brightness,
        report: &mut Report<'_, F, E, P>,
    ) {
        self.stage = step.stage;
        self.step_in = step.wait.map_or(Countdown::Never, Countdown::In);
        if self.stage != Stage::Failed {
            self.watch.driver_has_stepped();
            self.note_the_light(limit);
        }
        match self.stage {
            Stage::Starting if self.is_failing() => self.watch.driver_is_starting(),
            Stage::Starting | Stage::Held | Stage::Busy => {}
            // After a failure too, or a fault would go unwatched for as long as that lasts.
            Stage::Done | Stage::Failed => {
                self.is_stalled = self.stage == Stage::Failed;
                self.watch.driver_is_ready(settle_time);
            }
        }
        if self.watch.is_powered() && !self.stage.is_waiting() {
            self.step_in = self.step_in.min(self.dimming.course.next_step());
        }
        if step.has_restored {
            report.add(Event::Restored);
        }
        self.note_error(step.error, report);
        if matches!(self.stage, Stage::Busy | Stage::Done) && self.dimming.strain.note_shown() {
            report.add(Event::Derated);
        }
        if step.found_wipe {
            self.dimming.wiped();
            if self.dimming.course.has_change() {
                self.touch();
            }
        }
    }

    /// What has failed is tried again after a pause, unless another chip needs a step sooner.
    fn note_error<E, P>(&mut self, error: Option<E>, report: &mut Report<'_, F, E, P>) {
        if let Some(error) = error {
            if self.report_in.is_due() {
                report.add(Event::Error(error));
                self.report_in = self.errors.next();
            }
            self.step_in = self.step_in.min(self.report_in);
        } else if self.stage == Stage::Done && self.is_failing() {
            (self.errors, self.report_in) = (BackOff::NONE, Countdown::NOW);
            report.add(Event::Recovered);
        }
    }

    /// Takes the result of an inspection.
    pub(crate) fn inspected<E, P>(
        &mut self,
        chip: &mut impl Driver,
        result: Result<Verdict<F>, P>,
        settle_time: Micros,
        report: &mut Report<'_, F, E, P>,
    ) {
        let phase = self.watch.phase;
        match self.watch.judge(result, settle_time, report) {
            Some(Request::PowerDown) => self.shut_down(chip),
            Some(request) => chip.ask(request),
            None => {}
        }
        // The driver may have work to do in the new phase.
        if self.watch.phase != phase {
            self.touch();
        }
    }

    fn note_the_light(&mut self, limit: Brightness) {
        let (asked, is_waiting) = (self.last_level, self.stage.is_waiting());
        let limit = if !self.watch.is_powered() || (is_waiting && self.watch.is_starting_up()) {
            Brightness::OFF
        } else if is_waiting && asked != Some(Brightness::OFF) {
            // Other waits, as after a refresh, leave the light as it was.
            return;
        } else {
            limit
        };
        self.dimming.course.light = self.dimming.course.level.min(limit);
        self.dimming.shown = asked.unwrap_or_default().min(limit);
    }
}
