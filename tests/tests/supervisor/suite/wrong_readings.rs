//! One wrong reading, of the bus, a pin or the OVP voltage, changes nothing that a person can see.

use std::time::Duration;

use backlight_sim::bd9202::Cpudo;

use super::product::share;
use super::viewer::is_steady;
use super::*;

/// Plays `scene` cleanly, and again with each of its readings wrong in each way. It must give the same
/// every time. Returns what that is.
fn with_each_wrong_reading<B: Board, T: PartialEq + std::fmt::Debug>(
    new: impl Fn() -> Product<B>,
    scene: impl Fn(&mut Product<B>) -> T,
) -> T {
    let mut product = new();
    let first = noise::readings();
    let clean = scene(&mut product);
    let readings = noise::readings() - first;
    assert_ne!(readings, 0, "{}", product.story());
    for reading in 0..readings {
        for misreading in Misreading::ALL {
            let mut product = new();
            noise::misread(reading, misreading);
            let outcome = scene(&mut product);
            noise::cancel();
            let story = || format!("reading {reading} is {misreading:?}: {}", product.story());
            assert_eq!(outcome, clean, "{}", story());
            assert_eq!(product.sim.breaches(), [], "{}", story());
        }
    }
    clean
}

/// What shows, and what the supervisor says, at one moment.
#[derive(Debug, PartialEq)]
struct Moment {
    lights: Vec<f64>,
    peak: f64,
    state: State,
    shown: Brightness,
    events: Vec<String>,
}

/// Polls on a fixed grid, so that the time which a second reading takes moves no later poll.
fn film<B: Board>(product: &mut Product<B>, millis: u32) -> Vec<Moment> {
    const TICK: u32 = 10;
    let moment = |_| {
        product.poll();
        let next = (product.elapsed() / TICK + 1) * TICK;
        (product.sim).advance(Duration::from_millis(next.into()) - product.sim.now());
        Moment {
            lights: product.board.lights(),
            peak: product.board.take_peak(),
            state: product.light.state(),
            shown: product.light.shown(),
            events: product.events(),
        }
    };
    (0..millis / TICK).map(moment).collect()
}

#[test]
fn a_healthy_light_is_that_of_the_clean_run_throughout() {
    fn test<B: Board>() {
        let films = with_each_wrong_reading(Product::<B>::new, |product| {
            product.light.set_brightness(percent(75));
            product.light.power_up();
            let lit = film(product, 350);
            product.light.fade_to(percent(60), ms(150));
            [lit, film(product, 250)]
        });
        for (film, light) in films.iter().zip([0.75, 0.6]) {
            let last = film.last().unwrap();
            assert_eq!(last.state, State::On);
            assert_near(last.lights[0], light, 0.002);
            assert!(film.iter().all(|moment| moment.events.is_empty()));
        }
    }
    on_every_led_wiring!(test);
}

fn tripped_by<B: Board>(fault: fn(&B)) -> Product<B> {
    let mut product = Product::<B>::lit(HALF);
    fault(&product.board);
    product.run_until(|product| product.board.is_latched());
    product
}

/// Gives the state, the fault and the light in which it comes to rest.
fn recover<B: Board>(product: &mut Product<B>) -> (State, String, Vec<f64>) {
    product.run(150);
    while !is_steady(product.light.state()) {
        assert!(product.elapsed() < 60_000, "{}", product.story());
        product.run(100);
    }
    // A wrong reading may have passed for the fault's end, which the next look puts right.
    product.run(150);
    if !is_steady(product.light.state()) {
        return recover(product);
    }
    let fault = format!("{:?}", product.light.fault());
    (product.light.state(), fault, product.board.lights())
}

#[test]
fn a_passing_fault_ends_lit() {
    fn test<B: Board>() {
        let tripped = || {
            let product = tripped_by::<B>(|board| board.set_broken(true));
            product.board.set_broken(false);
            product
        };
        let (state, _, lights) = with_each_wrong_reading(tripped, recover);
        assert_eq!(state, State::On);
        (lights.into_iter()).for_each(|light| assert_near(light, 0.5, 0.002));
    }
    on_led_boards!(test);
    test::<NoEnBd9202>();
    test::<SeparateLines>();
    test::<HybridBd9420>();
    test::<OvpOnlyBd9420>();
}

/// Returns the state in which it ends, and the zones that are dark then.
fn with_lasting<B: Board>(fault: fn(&B)) -> (State, Vec<usize>) {
    let (state, _, lights) = with_each_wrong_reading(|| tripped_by(fault), recover);
    let dark = (0..lights.len()).filter(|&zone| lights[zone] == 0.0);
    (state, dark.collect())
}

#[test]
fn a_lasting_fault_of_the_whole_chip_ends_in_giving_up() {
    fn test<B: Board>() {
        let (state, _) = with_lasting::<B>(|board| board.set_broken(true));
        assert_eq!(state, State::GaveUp, "{}", std::any::type_name::<B>());
    }
    test::<OneBd9202>();
    test::<NoEnBd9202>();
    test::<WriteOnlyBd9202>();
    test::<PanelOfOne>();
    test::<Tb62771Board>();
    test::<Bd9420Board>();
    test::<HybridBd9420>();
    test::<OvpOnlyBd9420>();
}

#[test]
fn an_open_string_costs_that_string_alone() {
    fn test<B: Board>() {
        let outcome = with_lasting::<B>(|board| board.set_open(true));
        assert_eq!(outcome, (State::Degraded, vec![B::OPEN_ZONE]));
    }
    test::<Monitor>();
    test::<NoEnMonitor>();
    test::<VsetMonitor>();
    test::<PanelOfOne>();
    test::<Tb62771Board>();
}

#[test]
fn with_lines_of_its_own_only_the_faulty_chip_or_string_is_given_up() {
    let outcome = with_lasting::<SeparateLines>(|board| board.set_open(true));
    assert_eq!(outcome, (State::Degraded, vec![Monitor::OPEN_ZONE]));
    let outcome = with_lasting::<SeparateLines>(|board| board.bd9202s()[1].set_broken(true));
    assert_eq!(outcome, (State::Degraded, Vec::from_iter(8..16)));
}

#[test]
fn a_tb62771_that_runs_on_beside_an_open_string_is_not_restarted() {
    let degraded = || {
        let mut product = Product::<Tb62771Board>::lit(HALF);
        product.board.set_open(true);
        product.run_until_state(State::Degraded);
        product.events();
        product
    };
    for moment in with_each_wrong_reading(degraded, |product| film(product, 600)) {
        assert_eq!(moment.lights, [0.5, 0.0, 0.5, 0.5]);
    }
}

#[test]
fn a_wipe_is_counted_once() {
    fn test<B: Board>() {
        let twice_wiped = || {
            let mut product = Product::<B>::lit(HALF);
            for _ in 0..2 {
                product.board.brown_out();
                product.run(200);
            }
            product
        };
        let (state, _, lights) = with_each_wrong_reading(twice_wiped, |product| {
            product.board.brown_out();
            recover(product)
        });
        assert_eq!((state, lights[0]), (State::Derated, 0.25));
    }
    test::<NoEnBd9202>();
    test::<Monitor>();
}

#[test]
fn three_frames_with_cpudo_stuck_derate_nothing() {
    for stuck in [Cpudo::StuckHigh, Cpudo::StuckLow] {
        let mut product = Product::<NoEnBd9202>::lit(percent(75));
        let chip = product.board.0.0.clone();
        for _ in 0..3 {
            chip.set_cpudo(stuck);
            let mended = chip.clone();
            (product.sim).before_frame(1, move || mended.set_cpudo(Cpudo::Wired));
            product.run(2_000);
            product.assert_shows(State::On, 0.75);
        }
        assert!(product.events().is_empty());
    }
}

#[test]
fn a_fade_just_after_a_pin_has_read_low_goes_down_from_full() {
    fn test<B: Board>(readings_before_the_pin: u64) {
        let mut product = Product::<B>::lit(Brightness::FULL);
        let wrong = noise::readings() + readings_before_the_pin;
        noise::misread(readings_before_the_pin, Misreading::Low);
        product.run_until(|_| noise::readings() > wrong);
        product.run(10);
        product.light.fade_to(percent(80), ms(2_000));
        let mut before = 1.0;
        for _ in 0..201 {
            product.run(10);
            let light = product.shown();
            let least = f64::max(before - 0.003, 0.799);
            assert!((least..=before).contains(&light), "{}", product.story());
            before = light;
        }
        product.assert_shows(State::On, share(percent(80)));
    }
    test::<OneBd9202>(1);
    test::<Bd9420Board>(0);
}

#[test]
fn health_is_read_once() {
    fn test<B: Board>(inputs: u64) {
        let mut product = Product::<B>::lit(HALF);
        let first = noise::readings();
        product.run(1_000);
        assert_eq!(noise::readings() - first, 10 * inputs);
    }
    // A register and two pins, or the same of four chips on joined lines.
    test::<OneBd9202>(3);
    test::<Monitor>(6);
    test::<Tb62771Board>(1);
    test::<HybridBd9420>(2);
}
