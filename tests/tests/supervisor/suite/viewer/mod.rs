//! Judges a product's light at every moment, from the models and from what was asked.
//!
//! This file has what a test does, and `judging` what must hold. Only an [`Excuse`] lifts a bound.

mod asked;
mod judging;
mod ledger;

use std::time::Duration;

use backlight_sim::{Failure, Pin};
use backlight_tests::flavour::poll_at_most;

pub use asked::{Asked, Step};
use ledger::Ledger;

use super::excuses::Excuse;
use super::lost_chips::Loss;
use super::product::{SupervisorOf, share};
use super::*;

/// A BD9202 takes a duty up within one PWM period, which is 1.72 ms.
const PERIOD: Duration = Duration::from_millis(2);
/// The check interval, and a tick of the clock.
const INTERVAL: Duration = Duration::from_millis(101);
/// The start-up time after a `refresh`, or VREF's settling time, and a tick at each end.
const SHORT_WAIT: Duration = Duration::from_millis(12);
/// Half a step of a BD9202's duty, and a step of the analog outputs.
const ROUNDING: f64 = 0.001;

/// The supervisor says that all is well, although a fault pin is low or a chip wiped.
#[derive(Clone, Copy)]
struct Unnoticed {
    since: Duration,
    /// The count of wrong readings at that time.
    misreadings: u64,
    /// The wait after a `refresh` may still come before the check.
    may_wait: bool,
}

pub struct Viewer<B: Board> {
    pub product: Product<B>,
    pub asked: Asked,
    pub ledger: Ledger,
    /// The brighter of where the light was and where it is going, were there no ceiling.
    allowed: f64,
    /// The dimmer of where it was and where it is going. It is zero after a fault or a restart.
    least: f64,
    /// The highest ceiling that may still be in force.
    ceiling: f64,
    /// The light was at the ceiling at the last whole poll, or at a request since.
    is_at_ceiling: bool,
    /// At the last request or whole poll, a fade was under way and the light was at the ceiling.
    may_hide_a_fade: bool,
    /// A request has had no whole poll yet.
    has_request: bool,
    /// An access has failed or a poll was dropped, and the supervisor has not yet made up for it.
    has_failed: bool,
    /// The same, for a failure that may have come between two frames.
    has_cut_a_write: bool,
    failures: Vec<u64>,
    has_dead_output: bool,
    /// The outputs that have been dead since the supervisor last caught up.
    dead_outputs: Vec<Pin>,
    /// A panel's second chip is lost now.
    is_chip_away: bool,
    /// The ways in which it has been lost since it last caught up.
    losses: Vec<Loss>,
    /// The polls that a short wait may still need, and the time from which the next one counts.
    waiting: (u8, Duration),
    /// The last poll may have begun a wait for VREF or VSET, during which the light is lower.
    may_be_settling: bool,
    /// When the chip has taken up the last write.
    taken_up_at: Duration,
    unnoticed: Option<Unnoticed>,
    is_wiped: bool,
    /// How old the last poll's instant was.
    age: u32,
}

/// Requests.
impl<B: Board> Viewer<B> {
    pub fn new() -> Self {
        let mut product = Product::<B>::new();
        // So that the longest rest is about a minute.
        product.light = product.light.with_cooling_time(ms(2_000));
        Self {
            asked: Asked {
                is_on: false,
                setting: 0.0,
                share: 1.0,
                ceiling: 1.0,
            },
            product,
            ledger: Ledger::default(),
            allowed: 0.0,
            least: 0.0,
            ceiling: 1.0,
            is_at_ceiling: false,
            may_hide_a_fade: false,
            has_request: true,
            has_failed: false,
            has_cut_a_write: false,
            failures: vec![],
            has_dead_output: false,
            dead_outputs: vec![],
            is_chip_away: false,
            losses: vec![],
            waiting: (0, Duration::ZERO),
            may_be_settling: false,
            taken_up_at: Duration::ZERO,
            unnoticed: None,
            is_wiped: false,
            age: 0,
        }
    }

    pub fn ask(&mut self, request: impl FnOnce(&mut SupervisorOf<B>, &mut Asked)) {
        self.look();
        self.is_at_ceiling |= share(self.product.light.shown()) >= self.asked.ceiling;
        request(&mut self.product.light, &mut self.asked);
        self.may_hide_a_fade |= self.is_at_ceiling && self.product.light.is_fading();
        self.has_request = true;
        self.allowed = self.allowed.max(self.asked.aim());
        self.least = self.least.min(self.asked.light());
        self.ceiling = self.ceiling.max(self.asked.ceiling);
        if self.product.refreshes {
            self.begin_a_short_wait();
        }
        self.look();
    }

    pub fn step(&mut self, step: Step, time: Millis) {
        // The floor hides how far below it a level is.
        let least = Some(self.least - ROUNDING).filter(|&least| least > B::FLOOR);
        let within = match self.waiting.0 {
            0 => least.unwrap_or(0.0)..=self.allowed + ROUNDING,
            // During a short wait, a step counts from the light before it.
            _ => 0.0..=1.0,
        };
        let settings = self.asked.after(step, within, B::LOWEST_STEP);
        self.ask(|light, asked| {
            match step {
                Step::Up => light.step_up(time),
                Step::Down => light.step_down(time),
            }
            let setting = share(light.brightness());
            let is_a_step = settings.iter().any(|it| (it - setting).abs() <= ROUNDING);
            assert!(is_a_step, "{setting} is not in {settings:?}");
            // Only its rounding is taken from the supervisor.
            asked.setting = setting;
        });
    }

    /// The outputs stand still for the start-up time, in case EN had dropped.
    pub fn refresh(&mut self) {
        self.ask(|light, _| light.refresh());
        self.begin_a_short_wait();
    }

    /// Has the firmware call `refresh` before every poll, or no longer.
    pub fn set_refreshing(&mut self, refreshes: bool) {
        self.product.refreshes = refreshes;
        self.refresh();
    }

    pub fn try_again(&mut self) {
        self.ask(|light, _| light.try_again());
        self.ledger.try_again();
        self.least = 0.0;
    }

    /// A wait takes three polls. One for a dropped transfer and one for a `refresh` may follow each other.
    fn begin_a_short_wait(&mut self) {
        self.waiting.0 = (self.waiting.0 + 3).min(6);
    }
}

/// Trouble.
impl<B: Board> Viewer<B> {
    /// The time between two readings is lost.
    pub fn step_the_clock_back(&mut self, millis: u32) {
        if self.age > millis {
            // Straight after that instant, the difference would pass for time.
            self.poll(0, u32::MAX);
        }
        self.product.clock_offset = self.product.clock_offset.wrapping_sub(millis);
        self.unnoticed = None;
        self.waiting = (6, self.product.sim.now() + INTERVAL);
    }

    pub fn fail_access(&mut self, skip: u64, failure: Failure) {
        self.failures.push(self.product.sim.access_count() + skip);
        self.product.sim.fail_access(skip, failure);
    }

    pub fn cancel_failures(&mut self) {
        self.failures.clear();
        self.product.sim.clear_schedule();
    }

    pub fn set_dead(&mut self, pin: Pin, is_dead: bool) {
        self.has_dead_output = is_dead;
        self.dead_outputs.push(pin);
        (self.product.sim).set_failing(self.product.board.chip(), pin, is_dead);
    }

    /// Loses a panel's second chip, or brings it back.
    pub fn set_lost(&mut self, loss: Loss, is_lost: bool) {
        loss.set(&self.product, 1, is_lost);
        self.is_chip_away = is_lost;
        self.losses.push(loss);
        if loss == Loss::Heat && is_lost {
            self.note_wipe();
        }
    }

    pub fn set_broken(&mut self, is_broken: bool) {
        self.ledger.broken.set(is_broken);
        self.product.board.set_broken(is_broken);
        self.note_causes();
    }

    pub fn set_open(&mut self, is_open: bool) {
        self.ledger.open.set(is_open);
        self.product.board.set_open(is_open);
        self.note_causes();
    }

    pub fn brown_out(&mut self) {
        if self.product.board.bd9202().is_some() {
            self.product.board.brown_out();
            self.note_wipe();
        }
    }

    fn note_causes(&mut self) {
        if self.ledger.has_a_cause() {
            self.ledger.note_fault();
            self.least = 0.0;
        }
    }

    fn note_wipe(&mut self) {
        self.ledger.wipes += 1;
        (self.is_wiped, self.unnoticed, self.least) = (true, None, 0.0);
    }
}

/// Time and polls.
impl<B: Board> Viewer<B> {
    pub fn pass(&mut self, time: Duration) {
        let (sim, end) = (self.product.sim.clone(), self.product.sim.now() + time);
        if sim.now() < self.taken_up_at && self.taken_up_at <= end {
            sim.advance(self.taken_up_at - sim.now());
            self.look();
        }
        sim.advance(end - sim.now());
    }

    /// Polls with an instant that is `age` old, and drops the poll at the await given by `awaits`.
    /// Returns when the next one is due.
    pub fn poll(&mut self, age: u32, awaits: u32) -> Option<Millis> {
        let (start, first) = (self.product.sim.now(), self.product.sim.access_count());
        let before = self.product.light.state();
        self.age = age;
        if self.product.refreshes {
            self.product.light.refresh();
            if self.product.light.is_fading() || self.lacks_a_chip() {
                self.begin_a_short_wait();
            }
        }
        let now = Instant::from_millis(self.product.now().as_millis().wrapping_sub(age));
        let due = poll_at_most(awaits, self.product.light.poll(now).future());
        let accesses = first..self.product.sim.access_count();
        let failures = self.failures.iter().filter(|at| accesses.contains(at));
        let (failures, state) = (failures.count(), self.product.light.state());
        self.excuse_breaches(start, failures);
        self.has_cut_a_write |= due.is_none() || failures != 0;
        if due.is_none() || failures != 0 || self.has_dead_output {
            self.has_failed = true;
            self.begin_a_short_wait();
        } else {
            self.note_whole_poll(start, state);
        }
        self.may_be_settling = B::SETTLES && due.flatten().is_some_and(|due| due <= ms(12));
        self.judge_events();
        if age == 0 {
            self.judge_pins(start, state);
        }
        // Nothing but a BD9202's frames takes time.
        if self.product.sim.now() != start {
            self.taken_up_at = self.product.sim.now() + PERIOD;
        }
        if !accesses.is_empty() || state != before {
            self.look();
        }
        due.unwrap_or(Some(ms(1)))
    }

    fn note_whole_poll(&mut self, start: Duration, state: State) {
        let light = &self.product.light;
        self.is_at_ceiling = share(light.shown()) >= self.asked.ceiling;
        self.may_hide_a_fade = light.is_fading()
            && (self.is_at_ceiling || self.may_hide_a_fade && self.waiting.0 != 0);
        self.has_request = false;
        self.has_failed &= !is_steady(state);
        self.has_cut_a_write &= self.has_failed || self.waiting.0 != 0;
        if self.age == 0 && start >= self.waiting.1 && self.waiting.0 != 0 {
            self.waiting = (self.waiting.0 - 1, start + SHORT_WAIT);
        }
    }

    /// Polls only when the supervisor asks for it.
    pub fn run(&mut self, time: Duration) {
        let end = self.product.sim.now() + time;
        while self.product.sim.now() < end {
            let due = self.poll(0, u32::MAX).map_or(u32::MAX, Millis::get);
            let left = end.saturating_sub(self.product.sim.now());
            self.pass(Duration::from_millis(due.into()).min(left));
        }
    }

    pub fn story(&self) -> String {
        let (asked, range) = (self.asked.light(), self.least..=self.allowed);
        let (ledger, story) = (&self.ledger, self.product.story());
        format!("asked {asked}, allowed {range:?}; {story}; {ledger:?}")
    }
}

pub fn is_steady(state: State) -> bool {
    !matches!(state, State::Starting | State::Stopping | State::Recovering)
}
