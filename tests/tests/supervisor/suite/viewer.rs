//! Judges a product's light at every moment, from the models and from what was asked.
//!
//! It excuses only what docs/supervisor.md lists under "Limits" and "Corners", and what
//! docs/protection.md says of an output that fails.

use std::time::Duration;

use backlight_sim::{Breach, BreachKind, Failure, Pin};
use backlight_tests::flavour::poll_at_most;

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

/// What the application has asked for, kept apart from the supervisor.
pub struct Asked {
    pub is_on: bool,
    pub setting: Brightness,
    pub share: Brightness,
    pub ceiling: Brightness,
}

impl Asked {
    /// Where the light is going.
    pub fn light(&self) -> f64 {
        self.aim().min(share(self.ceiling))
    }

    /// The same, were there no ceiling.
    fn aim(&self) -> f64 {
        f64::from(self.is_on) * share(self.setting) * share(self.share)
    }
}

pub struct Viewer<B: Board> {
    pub product: Product<B>,
    pub asked: Asked,
    /// The brighter of where the light was and where it is going, were there no ceiling.
    allowed: f64,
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
    failures: Vec<u64>,
    has_dead_output: bool,
    /// The polls that a short wait may still need, and the time from which the next one counts.
    waiting: (u8, Duration),
    /// The last poll may have begun a wait for VREF or VSET, during which the light is lower.
    may_be_settling: bool,
    /// When the chip has taken up the last write.
    taken_up_at: Duration,
    is_broken: bool,
    is_open: bool,
    /// Since when the supervisor has said that all is well, although a fault pin is low or a chip wiped.
    unnoticed_since: Option<Duration>,
    is_wiped: bool,
    /// How old the last poll's instant was.
    age: u32,
}

/// What the test does.
impl<B: Board> Viewer<B> {
    pub fn new() -> Self {
        let mut product = Product::<B>::new();
        // So that the longest rest is about a minute.
        product.light = product.light.with_cooling_time(ms(2_000));
        Self {
            asked: Asked {
                is_on: false,
                setting: product.light.brightness(),
                share: Brightness::FULL,
                ceiling: Brightness::FULL,
            },
            product,
            allowed: 0.0,
            ceiling: 1.0,
            is_at_ceiling: false,
            may_hide_a_fade: false,
            has_request: true,
            has_failed: false,
            failures: vec![],
            has_dead_output: false,
            waiting: (0, Duration::ZERO),
            may_be_settling: false,
            taken_up_at: Duration::ZERO,
            is_broken: false,
            is_open: false,
            unnoticed_since: None,
            is_wiped: false,
            age: 0,
        }
    }

    pub fn ask(&mut self, request: impl FnOnce(&mut SupervisorOf<B>, &mut Asked)) {
        self.look();
        self.is_at_ceiling |= self.product.light.shown() >= self.asked.ceiling;
        request(&mut self.product.light, &mut self.asked);
        self.may_hide_a_fade |= self.is_at_ceiling && self.product.light.is_fading();
        self.has_request = true;
        self.allowed = self.allowed.max(self.asked.aim());
        self.ceiling = self.ceiling.max(share(self.asked.ceiling));
        self.look();
    }

    /// The outputs stand still for the start-up time, in case EN had dropped.
    pub fn refresh(&mut self) {
        self.ask(|light, _| light.refresh());
        self.excuse_a_short_wait();
    }

    /// A wait takes three polls. One for a dropped transfer and one for a `refresh` may follow each other.
    fn excuse_a_short_wait(&mut self) {
        self.waiting.0 = (self.waiting.0 + 3).min(6);
    }

    /// A BD9202 is taken to be running after two failed writes to EN, though one may have lowered it.
    fn excuse_frames_to_a_chip_that_is_off(&self, since: Duration) {
        let is_excused =
            |it: &Breach| it.time() >= since && it.kind() == BreachKind::ClockWhileDisabled;
        if self.product.sim.breaches().iter().all(is_excused) {
            self.product.sim.clear_breaches();
        }
    }

    /// The time between two readings is lost.
    pub fn step_the_clock_back(&mut self, millis: u32) {
        if self.age > millis {
            // Straight after that instant, the difference would pass for time.
            self.poll(0, u32::MAX);
        }
        self.product.clock_offset = self.product.clock_offset.wrapping_sub(millis);
        self.unnoticed_since = None;
        self.waiting = (6, self.product.sim.now() + INTERVAL);
    }

    pub fn fail_access(&mut self, skip: u64, failure: Failure) {
        self.failures.push(self.product.sim.access_count() + skip);
        self.product.sim.fail_access(skip, failure);
    }

    pub fn set_dead(&mut self, pin: Pin, is_dead: bool) {
        self.has_dead_output = is_dead;
        (self.product.sim).set_failing(self.product.board.chip(), pin, is_dead);
    }

    pub fn set_broken(&mut self, is_broken: bool) {
        self.is_broken = is_broken;
        self.product.board.set_broken(is_broken);
    }

    pub fn set_open(&mut self, is_open: bool) {
        self.is_open = is_open;
        self.product.board.set_open(is_open);
    }

    pub fn brown_out(&mut self) {
        self.product.board.brown_out();
        (self.is_wiped, self.unnoticed_since) = (true, None);
    }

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
        let now = Instant::from_millis(self.product.now().as_millis().wrapping_sub(age));
        let due = poll_at_most(awaits, self.product.light.poll(now).future());
        let (accesses, state) = (
            first..self.product.sim.access_count(),
            self.product.light.state(),
        );
        let failures = self
            .failures
            .iter()
            .filter(|at| accesses.contains(at))
            .count();
        if failures + usize::from(self.has_dead_output) > 1 {
            if B::FADE_OUT != B::FLOOR {
                // A BD9420 whose STB could not be lowered again.
                (self.allowed, self.ceiling) = (1.0, 1.0);
            }
            self.excuse_frames_to_a_chip_that_is_off(start);
        }
        if due.is_none() || failures != 0 || self.has_dead_output {
            self.has_failed = true;
            self.excuse_a_short_wait();
        } else {
            let light = &self.product.light;
            self.is_at_ceiling = light.shown() >= self.asked.ceiling;
            self.may_hide_a_fade = light.is_fading()
                && (self.is_at_ceiling || self.may_hide_a_fade && self.waiting.0 != 0);
            self.has_request = false;
            self.has_failed &= !is_steady(state);
            if age == 0 && start >= self.waiting.1 && self.waiting.0 != 0 {
                self.waiting = (self.waiting.0 - 1, start + SHORT_WAIT);
            }
        }
        self.may_be_settling = B::SETTLES && due.flatten().is_some_and(|due| due <= ms(12));
        if age == 0 {
            self.judge_pins(start, state);
        }
        if !accesses.is_empty() || state != before {
            self.taken_up_at = self.product.sim.now() + PERIOD;
            self.look();
        }
        due.unwrap_or(Some(ms(1)))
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
}

/// The judging.
impl<B: Board> Viewer<B> {
    fn look(&mut self) {
        let (peak, state) = (self.product.board.take_peak(), self.product.light.state());
        let most = self.at_least_the_floor(self.allowed.min(self.ceiling));
        assert!(peak <= most + ROUNDING, "{peak} flashes: {}", self.story());

        let lights = self.product.board.lights();
        let brightest = lights.iter().copied().fold(0.0, f64::max);
        if state != State::On {
            self.unnoticed_since = None;
        }
        if matches!(state, State::Off | State::GaveUp) {
            assert_eq!(brightest, 0.0, "it is lit: {}", self.story());
            assert_eq!(self.product.light.shown(), Brightness::OFF);
            self.allowed = self.asked.aim();
        }
        if self.product.sim.now() < self.taken_up_at || self.has_failed {
            return;
        }
        let is_healthy =
            !(self.is_broken || self.is_open || self.is_wiped || self.product.board.is_latched());
        let shown = share(self.product.light.shown());
        // A restart may bring back the light that a fault has taken, and a fade runs on behind a ceiling.
        if state == State::On && is_healthy && !self.may_hide_a_fade {
            let coming = if self.may_be_settling { shown } else { 0.0 };
            self.allowed = brightest
                .max(coming.min(self.allowed))
                .max(self.asked.aim());
        }
        if self.has_request {
            return;
        }
        if self.waiting.0 == 0 {
            self.ceiling = share(self.asked.ceiling);
        }
        if state == State::On && is_healthy {
            self.judge_lit(&lights);
        }
    }

    /// Every string shows what the supervisor says, and at the end of a fade that is what was asked.
    fn judge_lit(&self, lights: &[f64]) {
        let (light, story) = (&self.product.light, || self.story());
        let (shown, asked) = (
            share(light.shown()),
            self.at_least_the_floor(self.asked.light()),
        );
        assert_eq!(light.fault().map(drop), None, "{}", story());
        if self.waiting.0 != 0 {
            return;
        }
        let least = if self.may_be_settling { 0.0 } else { shown };
        let is_right = |light| (least - ROUNDING..=shown + ROUNDING).contains(light);
        assert!(lights.iter().all(is_right), "not {shown}: {}", story());
        let is_there = (shown - asked).abs() <= ROUNDING;
        assert!(is_there || light.is_fading(), "not as asked: {}", story());
    }

    /// A poll that comes a whole interval after a fault must find it.
    fn judge_pins(&mut self, poll_at: Duration, state: State) {
        let is_watching = state == State::On && self.waiting.0 == 0 && !self.has_failed;
        if !(is_watching && (self.is_wiped || self.product.board.shows_fault())) {
            self.unnoticed_since = None;
        } else if poll_at - *self.unnoticed_since.get_or_insert(poll_at) >= INTERVAL {
            let shows_fault = self.product.board.shows_fault();
            assert!(self.is_wiped || !shows_fault, "unread: {}", self.story());
            (self.is_wiped, self.unnoticed_since) = (false, None);
        }
    }

    fn at_least_the_floor(&self, light: f64) -> f64 {
        if light == 0.0 {
            0.0
        } else {
            light.max(B::FLOOR)
        }
    }

    pub fn story(&self) -> String {
        let (asked, allowed) = (self.asked.light(), self.allowed);
        format!("asked {asked}, allowed {allowed}; {}", self.product.story())
    }
}

pub fn is_steady(state: State) -> bool {
    !matches!(state, State::Starting | State::Stopping | State::Recovering)
}
