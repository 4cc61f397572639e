//! Seeded random mixes of requests, faults, failed accesses, dropped polls and uneven polling.

use std::time::Duration;

use backlight_core::Instant;
use backlight_sim::{Failure, OnDrop};
use backlight_tests::flavour::poll_at_most;
use fastrand::Rng;

use super::product::share;
use super::*;

const SEEDS: u64 = 40;
const STEPS: u32 = 150;

/// What the application has asked for, kept apart from the supervisor.
struct Asked {
    is_on: bool,
    setting: Brightness,
    ceiling: Brightness,
}

fn random_brightness(rng: &mut Rng) -> Brightness {
    match rng.u8(..8) {
        0 => Brightness::OFF,
        1 => Brightness::FULL,
        _ => Brightness::perceptual(rng.u16(..)),
    }
}

fn request<B: Board>(product: &mut Product<B>, asked: &mut Asked, rng: &mut Rng) {
    let (light, time) = (&mut product.light, ms(rng.u32(..4) * rng.u32(..300)));
    match rng.u8(..13) {
        0..=2 => {
            light.power_up();
            asked.is_on = true;
        }
        3 | 4 => {
            match rng.bool() {
                true => light.power_down(),
                false => light.fade_out(time),
            }
            asked.is_on = false;
        }
        5..=8 => {
            asked.setting = random_brightness(rng);
            match rng.bool() {
                true => light.set_brightness(asked.setting),
                false => light.fade_to(asked.setting, time),
            }
        }
        9 => {
            match rng.bool() {
                true => light.step_up(time),
                false => light.step_down(time),
            }
            asked.setting = light.brightness();
        }
        10 => {
            asked.ceiling = random_brightness(rng);
            light.set_ceiling(asked.ceiling);
        }
        11 => light.refresh(),
        _ => light.try_again(),
    }
}

fn poll_unevenly<B: Board>(product: &mut Product<B>, rng: &mut Rng) {
    for _ in 0..rng.u8(..12) {
        let longest = [100, 3_000, 30_000, 400_000][rng.usize(..4)];
        (product.sim).advance(Duration::from_micros(rng.u64(..longest)));
        let now = product.now();
        let polls = if rng.u8(..6) == 0 {
            rng.u32(1..200)
        } else {
            100_000
        };
        poll_at_most(polls, product.light.poll(now).future());
        if rng.u8(..8) == 0 {
            let old = now.as_millis().wrapping_sub(rng.u32(1..50));
            product.light.poll(Instant::from_millis(old)).wait();
        }
    }
}

/// Returns the state that it settled in.
fn mix<B: Board>(seed: u64, has_faults: bool) -> State {
    let (mut product, mut rng) = (Product::<B>::new(), Rng::with_seed(seed));
    // The harness shows this if the seed fails.
    println!("seed {seed}");
    let clocks = rng.u8(1..16);
    product
        .sim
        .bus()
        .set_on_drop(OnDrop::KeepShifting { clocks });
    let mut asked = Asked {
        is_on: false,
        setting: product.light.brightness(),
        ceiling: Brightness::FULL,
    };
    for _ in 0..rng.u32(..STEPS) {
        match rng.u8(..10) {
            0 if has_faults => product.board.set_broken(rng.u8(..3) == 0),
            1 if has_faults => product.board.set_open(rng.bool()),
            2 => {
                let failure = Failure::ALL[rng.usize(..Failure::ALL.len())];
                product
                    .sim
                    .fail_access(rng.u64(..4) * rng.u64(..10), failure);
            }
            _ => request(&mut product, &mut asked, &mut rng),
        }
        poll_unevenly(&mut product, &mut rng);
    }
    product.sim.clear_schedule();
    product.board.set_broken(false);
    product.run(40_000);

    let (state, wanted) = (product.light.state(), asked.setting.min(asked.ceiling));
    let light = if asked.is_on { share(wanted) } else { 0.0 };
    let is_right = |shown: &&f64| (**shown - light.max(B::FLOOR)).abs() < 0.002;
    let lights = product.board.lights();
    let (right, dark) = (
        lights.iter().filter(is_right).count(),
        lights.iter().filter(|&&shown| shown == 0.0).count(),
    );
    let story = format!("asked {light}: {}", product.story());
    assert_eq!(state == State::Off, !asked.is_on, "{story}");
    match state {
        State::Off | State::GaveUp => assert_eq!(dark, lights.len(), "{story}"),
        State::On | State::Degraded => assert!(right + dark >= lights.len(), "{story}"),
        _ => panic!("it has not settled: {story}"),
    }

    // With the causes gone, one try brings everything back.
    if has_faults {
        product.board.set_open(false);
        product.light.try_again();
        product.run(10_000);
    }
    product.assert_shows(if asked.is_on { State::On } else { State::Off }, light);
    state
}

#[test]
fn requests_errors_and_uneven_polls_settle_at_the_last_request() {
    fn test<B: Board>() {
        let states = Vec::from_iter((0..SEEDS).map(|seed| mix::<B>(seed, false)));
        assert!(states.contains(&State::On) && states.contains(&State::Off));
    }
    on_every_board!(test);
}

#[test]
fn with_faults_too_they_settle_there_or_at_a_stated_fault() {
    fn test<B: Board>() {
        for seed in 0..SEEDS {
            mix::<B>(seed, true);
        }
    }
    on_every_board!(test);
}
