//! Seeded random mixes of requests, faults, failed accesses, dead outputs, dropped polls and odd
//! clocks, with the light judged all along the way by a [`Viewer`].
//!
//! `SEEDS=0..2000` runs more of them, and `SEEDS=17..18` one that failed.

use std::time::Duration;

use backlight_sim::{Failure, OnDrop, Pin};
use backlight_tests::seeds;
use fastrand::Rng;

use super::dead_outputs::{TIME_TO_FOLLOW, most_light, outputs};
use super::viewer::{Viewer, is_steady};
use super::*;

const STEPS: u32 = 120;
const LONGEST_FADE: u32 = 9 * 300;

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
        if kind == 17 {
            return self.viewer.refresh();
        }
        self.viewer.ask(|light, asked| {
            match kind {
                0..=3 => light.power_up(),
                4 => light.power_down(),
                5 => light.fade_out(time),
                6 | 7 => light.set_brightness(level),
                8..=10 => light.fade_to(level, time),
                11 => light.step_up(time),
                12 => light.step_down(time),
                13 | 14 => light.set_ceiling(level),
                15 => light.dim_to(level, time),
                _ => light.try_again(),
            }
            match kind {
                0..=5 => asked.is_on = kind <= 3,
                6..=10 => asked.setting = level,
                11 | 12 => asked.setting = light.brightness(),
                13 | 14 => asked.ceiling = level,
                15 => asked.share = level,
                _ => {}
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
        self.viewer.product.sim.clear_schedule();
        if dead == Pin::Cs {
            // Nothing can be done if it dies asserted, as a dropped poll leaves it. The driver
            // releases it after any waits of a start.
            self.viewer.run(Duration::from_millis(50));
        }
        self.viewer.set_dead(dead, true);
        for _ in 0..self.rng.u8(1..5) {
            self.request();
            let time = Duration::from_millis(self.rng.u64(..6).pow(3));
            self.run(time);
        }
        let viewer = &mut self.viewer;
        viewer.run(Duration::from_millis(
            (LONGEST_FADE + TIME_TO_FOLLOW).into(),
        ));
        let most = most_light::<B>(dead, viewer.asked.light());
        let is_within = viewer.product.board.lights().iter().all(|&it| it <= most);
        assert!(is_within, "without {dead:?}, {}", viewer.story());
        viewer.set_dead(dead, false);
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
        match self.rng.u8(..25) {
            0..=3 if has_faults => self.fault(),
            4 | 5 => {
                let failure = Failure::ALL[self.rng.usize(..Failure::ALL.len())];
                let skip = self.rng.u64(..4) * self.rng.u64(..10);
                self.viewer.fail_access(skip, failure);
            }
            6 => (self.viewer).step_the_clock_back(self.rng.u32(1..1 << 31) >> self.rng.u32(..31)),
            7 => self.outage(),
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
    let clocks = mix.rng.u8(1..16);
    (mix.viewer.product.sim.bus()).set_on_drop(OnDrop::KeepShifting { clocks });
    for _ in 0..mix.rng.u32(..STEPS) {
        mix.step(has_faults);
    }

    let viewer = &mut mix.viewer;
    viewer.product.sim.clear_schedule();
    viewer.set_broken(false);
    viewer.run(Duration::from_secs(70));
    let (state, light) = (viewer.product.light.state(), viewer.asked.light());
    assert!(is_steady(state), "{}", viewer.story());
    assert_eq!(
        state == State::Off,
        !viewer.asked.is_on,
        "{}",
        viewer.story()
    );
    let is_right = |&shown: &f64| shown == 0.0 || (shown - light.max(B::FLOOR)).abs() < 0.002;
    let lights = viewer.product.board.lights();
    assert!(lights.iter().all(is_right), "{}", viewer.story());

    // With the causes gone, one try brings everything back.
    if has_faults {
        viewer.set_open(false);
        viewer.ask(|light, _| light.try_again());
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
    vset_monitor: VsetMonitor,
    tb62771: Tb62771Board,
    bd9420: Bd9420Board,
    hybrid_bd9420: HybridBd9420,
    ovp_only_bd9420: OvpOnlyBd9420,
    ml4876: Ml4876Board,
    m62295: M62295Board,
}
