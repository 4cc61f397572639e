//! A board, its supervisor and the firmware's clock.

use std::time::Duration;

use backlight_sim::Sim;

use super::*;

pub type SupervisorOf<B> = Supervisor<<B as Board>::Chip, <B as Board>::Pins>;

pub struct Product<B: Board> {
    pub sim: Sim,
    pub board: B,
    pub light: SupervisorOf<B>,
    /// What the firmware's clock shows when the simulation's shows zero.
    pub clock_offset: u32,
    /// Whether the firmware calls `refresh` before every poll, as one that sleeps deeply does.
    pub refreshes: bool,
}

impl<B: Board> Product<B> {
    pub fn new() -> Self {
        let sim = Sim::new();
        sim.set_tracing(false);
        let board = B::new(&sim);
        let light = board.supervisor();
        Self {
            sim,
            board,
            light,
            // So that every test passes through the clock's wrap.
            clock_offset: u32::MAX - 700,
            refreshes: false,
        }
    }

    /// One that has been on for a second.
    pub fn lit(brightness: Brightness) -> Self {
        let mut product = Self::new();
        product.light.set_brightness(brightness);
        product.light.power_up();
        product.run(1_000);
        product.assert_shows(State::On, share(brightness));
        product
    }

    pub fn elapsed(&self) -> u32 {
        self.sim.now().as_millis() as u32
    }

    pub fn now(&self) -> Instant {
        Instant::from_millis(self.elapsed().wrapping_add(self.clock_offset))
    }

    pub fn pass(&self, millis: u32) {
        self.sim.advance(Duration::from_millis(millis.into()));
    }

    pub fn poll(&mut self) -> Option<Millis> {
        if self.refreshes {
            self.light.refresh();
        }
        let now = self.now();
        let due = self.light.poll(now).wait();
        assert_ne!(due, Some(ms(0)));
        due
    }

    /// Polls only when the supervisor asks for it, as firmware that sleeps does.
    pub fn run(&mut self, millis: u32) {
        let end = self.elapsed() + millis;
        while self.elapsed() < end {
            let due = self.poll().map_or(u32::MAX, Millis::get);
            self.pass(due.min(end.saturating_sub(self.elapsed())));
        }
    }

    /// Polls every millisecond until `is_done`, and returns how long that took.
    #[track_caller]
    pub fn run_until(&mut self, is_done: impl Fn(&Self) -> bool) -> u32 {
        let start = self.elapsed();
        loop {
            self.poll();
            if is_done(self) {
                return self.elapsed() - start;
            }
            assert!(self.elapsed() - start < 60_000, "{}", self.story());
            self.pass(1);
        }
    }

    #[track_caller]
    pub fn run_until_state(&mut self, state: State) -> u32 {
        self.run_until(|product| product.light.state() == state)
    }

    /// The most light of any string in any PWM period of the next `millis`.
    pub fn peak_over(&mut self, millis: u32) -> f64 {
        self.board.take_peak();
        (0..millis).fold(0.0, |peak, _| {
            self.run(1);
            self.board.take_peak().max(peak)
        })
    }

    /// The light of the first string.
    pub fn shown(&self) -> f64 {
        self.board.lights()[0]
    }

    /// The strings that are dark.
    pub fn dark_zones(&self) -> Vec<usize> {
        let lights = self.board.lights();
        Vec::from_iter((0..lights.len()).filter(|&zone| lights[zone] == 0.0))
    }

    #[track_caller]
    pub fn assert_shows(&self, state: State, share: f64) {
        let expected = if share == 0.0 {
            0.0
        } else {
            share.max(B::FLOOR)
        };
        let is_right = |light: &f64| (light - expected).abs() < 0.002;
        assert!(
            self.light.state() == state && self.board.lights().iter().all(is_right),
            "not {state:?} at {expected}: {}",
            self.story()
        );
        assert_eq!(self.sim.breaches(), [], "{}", self.story());
    }

    /// Takes the events, and gives the name of each.
    pub fn events(&mut self) -> Vec<String> {
        let name = |(_, event)| format!("{event:?}").split('(').next().map(String::from);
        std::iter::from_fn(|| self.light.next_event().and_then(name)).collect()
    }

    pub fn story(&self) -> String {
        let (board, state) = (std::any::type_name::<B>(), self.light.state());
        let (time, lights) = (self.sim.now(), self.board.lights());
        format!("{board} is {state:?} at {time:?}, and shows {lights:?}")
    }
}

pub fn share(brightness: Brightness) -> f64 {
    f64::from(brightness.to_linear()) / 65_535.0
}

/// CIE 1976 lightness, from 0 to 1.
pub fn lightness(share: f64) -> f64 {
    if share > 216.0 / 24_389.0 {
        1.16 * share.cbrt() - 0.16
    } else {
        share * 24_389.0 / 2_700.0
    }
}
