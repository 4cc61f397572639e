//! Seeded random mixes of requests, faults, wrong readings, failed accesses, dead outputs, lost chips,
//! dropped polls and odd clocks, with the light judged all along the way by a [`Viewer`].
//!
//! `SEEDS=0..2000` runs more of them, and `SEEDS=17..18` one that failed.

use std::time::Duration;

use backlight_sim::{Failure, OnDrop};
use backlight_tests::seeds;
use fastrand::Rng;

use super::dead_outputs::{TIME_TO_FOLLOW, assert_lowered, outputs};
use super::lost_chips::Loss;
use super::product::share;
use super::viewer::{Step, Viewer, is_steady};
use super::*;

const STEPS: u32 = 120;
const LONGEST_FADE: u32 = 9 * 300;
/// Four chips that are given up one after the other, each after a search with discharges.
const LONGEST_RECOVERY: u32 = 60_000;

/// How the firmware polls.
#[derive(Clone, Copy, Debug)]
enum Polling {
    /// Several times in a PWM period.
    Fast,
    /// At any time up to 400 ms late. Some polls are dropped, and some instants are old.
    Late,
    /// Only after a request, and when the supervisor asks for it.
    Tickless,
}

struct Mix<B: Board> {
    viewer: Viewer<B>,
    rng: Rng,
    polling: Polling,
}

impl<B: Board> Mix<B> {
    fn brightness(&mut self) -> Brightness {
        match self.rng.u8(..8) {
            0 => Brightness::OFF,
            1 | 2 => Brightness::FULL,
            _ => Brightness::perceptual(self.rng.u16(..)),
        }
    }

    fn request(&mut self) {
        let (level, kind) = (self.brightness(), self.rng.u8(..18));
        let time = ms(self.rng.u32(..4).pow(2) * self.rng.u32(..300));
        match kind {
            11 => return self.viewer.step(Step::Up, time),
            12 => return self.viewer.step(Step::Down, time),
            16 => return self.viewer.try_again(),
            17 => return self.viewer.refresh(),
            _ => {}
        }
        self.viewer.ask(|light, asked| {
            match kind {
                0..=3 => light.power_up(),
                4 => light.power_down(),
                5 => light.fade_out(time),
                6 | 7 => light.set_brightness(level),
                8..=10 => light.fade_to(level, time),
                13 | 14 => light.set_ceiling(level),
                _ => light.dim_to(level, time),
            }
            match kind {
                0..=5 => asked.is_on = kind <= 3,
                6..=10 => asked.setting = share(level),
                13 | 14 => asked.ceiling = share(level),
                _ => asked.share = share(level),
            }
        });
    }

    fn fault(&mut self) {
        let set = [Viewer::set_broken, Viewer::set_open][self.rng.usize(..2)];
        match self.rng.u8(..8) {
            0 => self.viewer.brown_out(),
            1 | 2 => set(&mut self.viewer, true),
            // One that comes and goes.
            3 | 4 => {
                set(&mut self.viewer, true);
                let time = [5, 50, 600][self.rng.usize(..3)];
                self.run(Duration::from_millis(time));
                set(&mut self.viewer, false);
            }
            _ => set(&mut self.viewer, false),
        }
    }

    /// An output is dead for a few requests, which the others must follow downwards.
    fn outage(&mut self) {
        let outputs = outputs(&self.viewer.product.board);
        let dead = outputs[self.rng.usize(..outputs.len())];
        self.release_the_bus();
        self.viewer.set_dead(dead, true);
        self.requests_and_time_to_follow();
        assert_lowered(&self.viewer.product, dead, self.viewer.asked.light());
        self.viewer.set_dead(dead, false);
    }

    /// A panel lacks one chip for a few requests, which the others must follow exactly.
    fn loss(&mut self, has_faults: bool) {
        let mut losses = vec![Loss::Missing, Loss::DeadSelect];
        losses.extend(has_faults.then_some(Loss::Heat));
        losses.extend(B::HAS_OWN_EN.then_some(Loss::DeadEn));
        let loss = losses[self.rng.usize(..losses.len())];
        self.release_the_bus();
        self.viewer.set_lost(loss, true);
        self.requests_and_time_to_follow();
        self.viewer.assert_the_others_follow();
        // Nothing is read while the light is off, so the manual asks for this.
        if self.viewer.product.light.state() == State::Off {
            self.viewer.refresh();
        }
        self.viewer.set_lost(loss, false);
    }

    /// Nothing can be done if a chip select dies asserted, as a dropped poll leaves it. The driver
    /// releases it after any waits of a start.
    fn release_the_bus(&mut self) {
        self.viewer.cancel_failures();
        self.viewer.run(Duration::from_millis(50));
    }

    fn requests_and_time_to_follow(&mut self) {
        for _ in 0..self.rng.u8(1..5) {
            self.request();
            let time = Duration::from_millis(self.rng.u64(..6).pow(3));
            self.run(time);
        }
        let time = LONGEST_FADE + TIME_TO_FOLLOW;
        self.viewer.run(Duration::from_millis(time.into()));
    }

    /// The firmware calls `refresh` before every poll, for a few steps and until they have run their course.
    fn refreshing(&mut self, has_faults: bool) {
        self.viewer.set_refreshing(true);
        for _ in 0..self.rng.u8(1..5) {
            self.step(has_faults);
        }
        self.viewer.cancel_failures();
        let start = self.viewer.product.elapsed();
        while !is_steady(self.viewer.product.light.state()) {
            let is_late = self.viewer.product.elapsed() - start > LONGEST_RECOVERY;
            assert!(!is_late, "it never ends: {}", self.viewer.story());
            self.viewer.run(Duration::from_millis(50));
        }
        self.viewer.set_refreshing(false);
    }

    fn run(&mut self, time: Duration) {
        let end = self.viewer.product.sim.now() + time;
        while self.viewer.product.sim.now() < end {
            let longest = match self.polling {
                Polling::Tickless => return self.viewer.run(time),
                Polling::Fast => 1_500,
                Polling::Late => [100, 3_000, 30_000, 400_000][self.rng.usize(..4)],
            };
            let (age, awaits) = match (self.polling, self.rng.u8(..8)) {
                (Polling::Late, 0) => (0, self.rng.u32(1..200)),
                _ => (0, u32::MAX),
            };
            self.viewer.poll(age, awaits);
            if matches!(self.polling, Polling::Late) && self.rng.u8(..8) == 0 {
                let age = self.rng.u32(1..50).pow(self.rng.u32(1..4));
                self.viewer.poll(age, u32::MAX);
            }
            let pause = Duration::from_micros(self.rng.u64(..longest));
            self.viewer.pass(pause);
        }
    }

    fn step(&mut self, has_faults: bool) {
        let is_panel = self.viewer.product.board.bd9202s().len() > 1;
        match self.rng.u8(..30) {
            0..=3 if has_faults => self.fault(),
            4 | 5 => {
                let failure = Failure::ALL[self.rng.usize(..Failure::ALL.len())];
                let skip = self.rng.u64(..4) * self.rng.u64(..10);
                self.viewer.fail_access(skip, failure);
            }
            6 => (self.viewer).step_the_clock_back(self.rng.u32(1..1 << 31) >> self.rng.u32(..31)),
            7 => self.outage(),
            8 if is_panel => self.loss(has_faults),
            9 if !self.viewer.product.refreshes => self.refreshing(has_faults),
            10..=12 => {
                let misreading = Misreading::ALL[self.rng.usize(..Misreading::ALL.len())];
                noise::misread(self.rng.u64(..16), misreading);
            }
            _ => self.request(),
        }
        // Now and then, several requests come between two polls.
        let longest = [1, 30, 300, 300, 1_500][self.rng.usize(..5)];
        let time = Duration::from_millis(self.rng.u64(..longest));
        self.run(time);
    }
}

/// Returns the state that it settled in.
fn mix<B: Board>(seed: u64, has_faults: bool) -> State {
    let mut mix = Mix::<B> {
        viewer: Viewer::new(),
        rng: Rng::with_seed(seed),
        polling: [Polling::Fast, Polling::Late, Polling::Tickless][seed as usize % 3],
    };
    // The harness shows this if the seed fails.
    println!("seed {seed}, {:?}", mix.polling);
    noise::cancel();
    let clocks = mix.rng.u8(1..16);
    (mix.viewer.product.sim.bus()).set_on_drop(OnDrop::KeepShifting { clocks });
    for _ in 0..mix.rng.u32(..STEPS) {
        mix.step(has_faults);
    }

    let viewer = &mut mix.viewer;
    viewer.cancel_failures();
    viewer.set_broken(false);
    viewer.run(Duration::from_secs(70));
    viewer.assert_at_rest();
    let (state, light) = (viewer.product.light.state(), viewer.asked.light());

    // With the causes gone, one try brings everything back.
    if has_faults {
        viewer.set_open(false);
        viewer.try_again();
        viewer.run(Duration::from_secs(10));
    }
    let expected = [State::Off, State::On][usize::from(viewer.asked.is_on)];
    viewer.product.assert_shows(expected, light);
    state
}

/// One test for each wiring, so that they run side by side.
macro_rules! mixes {
    ($($name:ident: $board:ty,)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn the_light_is_right_through_requests_and_errors() {
                let states = Vec::from_iter(seeds().map(|seed| mix::<$board>(seed, false)));
                assert!(states.len() < 24 || states.contains(&State::On) && states.contains(&State::Off));
            }

            #[test]
            fn the_light_is_right_through_faults_too() {
                for seed in seeds() {
                    mix::<$board>(seed, true);
                }
            }
        }
    )*};
}

mixes! {
    one_bd9202: OneBd9202,
    no_en_bd9202: NoEnBd9202,
    write_only_bd9202: WriteOnlyBd9202,
    monitor: Monitor,
    separate_lines: SeparateLines,
    no_en_monitor: NoEnMonitor,
    vset_monitor: VsetMonitor,
    tb62771: Tb62771Board,
    bd9420: Bd9420Board,
    hybrid_bd9420: HybridBd9420,
    ovp_only_bd9420: OvpOnlyBd9420,
    ml4876: Ml4876Board,
    m62295: M62295Board,
}
