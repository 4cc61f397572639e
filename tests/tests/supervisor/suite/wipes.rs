//! A BD9202 that loses its registers to heat or a weak supply.

use backlight_core::{Driver, Progress, Request};
use backlight_sim::bd9202::Fault::ThermalShutdown;

use super::*;

fn wipe<B: Board>(product: &mut Product<B>, then: u32) {
    product.board.brown_out();
    product.run(then);
}

#[test]
fn a_rare_wipe_is_simply_restored() {
    let mut product = Product::<OneBd9202>::lit(Brightness::FULL);
    for _ in 0..3 {
        wipe(&mut product, 1_801_000);
        product.assert_shows(State::On, 1.0);
        assert_eq!(product.events(), ["Restored"]);
    }
}

#[test]
fn wipes_within_half_an_hour_halve_the_light_until_a_quiet_time_has_passed() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(percent(80));
        wipe(&mut product, 5_000);
        wipe(&mut product, 1_790_000);
        product.assert_shows(State::On, 0.8);
        product.events();
        for light in [0.4, 0.2, 0.1] {
            wipe(&mut product, 5_000);
            product.assert_shows(State::Derated, light);
            assert_eq!(product.events(), ["Restored", "Derated"]);
        }
        wipe(&mut product, 200);
        product.assert_shows(State::Derated, 0.1);

        // The requests still count, and none of them ends it.
        product.light.set_brightness(percent(40));
        product.light.try_again();
        product.run(29_500);
        product.assert_shows(State::Derated, 0.05);
        product.events();
        assert!(product.run_until_state(State::On) < 500);
        assert_eq!(product.events(), ["Recovered"]);
        assert!(product.peak_over(200) < 0.1, "{}", product.story());
        product.run(900);
        product.assert_shows(State::On, 0.4);
    }
    test::<OneBd9202>();
    test::<Monitor>();
}

#[test]
fn each_relapse_doubles_the_rest_until_it_has_been_calm() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.light = product.light.with_cooling_time(ms(1_000));
    for rests in [&[1, 2, 4, 8, 16, 32, 32][..], &[1]] {
        wipe(&mut product, 200);
        wipe(&mut product, 200);
        for seconds in rests {
            product.board.brown_out();
            product.run_until_state(State::Derated);
            assert_eq!(
                product.run_until_state(State::On).div_ceil(100) / 10,
                *seconds
            );
        }
        product.run(60_200);
    }
}

#[test]
fn derated_is_said_once_the_light_has_halved() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(percent(80));
        wipe(&mut product, 200);
        wipe(&mut product, 200);
        product.events();
        product.board.brown_out();
        while product.light.state() != State::Derated {
            assert!(!product.events().contains(&"Derated".into()));
            product.pass(2);
            product.poll();
        }
        product.pass(2);
        product.assert_shows(State::Derated, 0.4);
        assert_eq!(product.events(), ["Restored", "Derated"]);
    }
    test::<OneBd9202>();
    test::<Monitor>();
    test::<VsetMonitor>();
}

#[test]
fn the_rest_does_not_run_out_while_the_chip_is_too_hot_to_be_restored() {
    let mut product = Product::<OneBd9202>::lit(percent(80));
    (0..3).for_each(|_| wipe(&mut product, 200));
    product.board.0.inject(ThermalShutdown);
    product.run(120_000);
    product.board.0.remove(ThermalShutdown);
    assert!(product.peak_over(2_000) < 0.401);
    product.assert_shows(State::Derated, 0.2);
}

/// Runs a board at full light for four hours. Its die warms by `rise` kelvin at full light, from
/// 60 °C. It shuts down at the datasheet's 175 °C, and runs again below 150 °C.
///
/// Returns the thermal shutdowns in each hour, and whether it was ever derated.
fn warm_up<B: Board>(
    chip: fn(&B) -> &sim::bd9202::Bd9202,
    rise: f64,
    time_constant: f64,
) -> ([u32; 4], bool) {
    let mut product = Product::<B>::lit(Brightness::FULL);
    let chip = chip(&product.board).clone();
    let (mut celsius, mut is_shut_down, mut was_derated) = (60.0, false, false);
    let mut shutdowns = [0; 4];
    for second in 0..4 * 3_600 {
        product.run(1_000);
        was_derated |= product.light.state() == State::Derated;
        celsius += (60.0 + rise * chip.light(sim::bd9202::Channel::Led1) - celsius) / time_constant;
        if celsius >= 175.0 && !is_shut_down {
            is_shut_down = true;
            chip.inject(ThermalShutdown);
            shutdowns[second / 3_600] += 1;
        } else if celsius < 150.0 && is_shut_down {
            is_shut_down = false;
            chip.remove(ThermalShutdown);
        }
    }
    (shutdowns, was_derated)
}

#[test]
fn a_board_that_overheats_slowly_is_seldom_driven_into_thermal_shutdown() {
    // The last one cannot bear half of its light either.
    for (rise, time_constant) in [(125.0, 60.0), (125.0, 120.0), (180.0, 60.0), (300.0, 120.0)] {
        let ([first, later @ ..], _) = warm_up::<OneBd9202>(|board| &board.0, rise, time_constant);
        // Three at first, perhaps one at half the light, and one after each rest of 30 s to 16 min.
        assert!(
            (4..=11).contains(&first),
            "{rise}, {time_constant}: {first}"
        );
        assert!(later.iter().all(|&count| count <= 4), "{rise}: {later:?}");
    }
    let ([_, later @ ..], _) = warm_up::<Monitor>(|board| &board.0[1].0, 150.0, 90.0);
    assert!(
        later.iter().all(|count| (1..=4).contains(count)),
        "{later:?}"
    );
}

#[test]
fn a_board_that_stays_cool_is_never_derated() {
    let outcome = warm_up::<OneBd9202>(|board| &board.0, 110.0, 60.0);
    assert_eq!(outcome, ([0; 4], false));
}

#[test]
fn bus_errors_are_no_wipes() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    for access in 0..20 {
        product
            .sim
            .fail_access(access % 4, backlight_sim::Failure::WithoutEffect);
        product.run(500);
        product.assert_shows(State::On, 0.5);
    }
}

#[test]
fn a_fade_goes_on_from_half_of_where_it_was() {
    let mut product = Product::<OneBd9202>::lit(Brightness::FULL);
    wipe(&mut product, 200);
    wipe(&mut product, 200);
    product.light.fade_to(percent(2), ms(10_000));
    product.run(2_000);
    let before = product.shown();
    wipe(&mut product, 120);
    assert_near(product.shown(), before / 2.0, 0.01);
    product.run(8_000);
    product.assert_shows(State::Derated, 0.01);
}

#[test]
fn a_wipe_is_reported_while_vset_waits_to_rise() {
    let mut product = Product::<VsetMonitor>::lit(HALF);
    product.light.fade_to(Brightness::FULL, ms(2_000));
    product.board.brown_out();
    for frame in 0..30 {
        let duty = bd9202::Duty::new(1_000 - frame).unwrap();
        product.light.chip_mut().set_all(&[[duty; 8]; 4]);
        product.run(5);
    }
    assert_eq!(product.events(), ["Restored"]);
}

/// Runs for ten seconds at full light, on a supply that collapses under more than 60 % of it. That
/// takes `sag` milliseconds, and wipes every chip.
fn rest_on_a_weak_supply<B: Board>(sag: u32) -> Product<B> {
    let mut product = Product::<B>::lit(Brightness::FULL);
    let mut overloaded = 0;
    for _ in 0..10_000 {
        product.poll();
        let lights = product.board.lights();
        let load = lights.iter().sum::<f64>() / lights.len() as f64;
        overloaded = if load > 0.6 { overloaded + 1 } else { 0 };
        if overloaded > sag {
            (product.board.bd9202s().iter()).for_each(Board::brown_out);
        }
        product.pass(1);
    }
    product
}

#[test]
fn a_supply_that_carries_60_percent_rests_at_a_half() {
    fn test<B: Board>() {
        for sag in [0, 1, 5] {
            rest_on_a_weak_supply::<B>(sag).assert_shows(State::Derated, 0.5);
        }
    }
    test::<OneBd9202>();
    test::<NoEnBd9202>();
    test::<Monitor>();
    test::<SeparateLines>();
    test::<VsetMonitor>();
}

#[test]
fn a_wiped_chip_never_shows_the_level_that_was_too_much() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        (0..2).for_each(|_| wipe(&mut product, 200));
        let chip = product.board.bd9202().unwrap().clone();
        chip.brown_out();
        chip.reset_light_range();
        product.run(200);
        assert_near(chip.peak_light(sim::bd9202::Channel::Led1), 0.5, 0.002);
    }
    test::<OneBd9202>();
    test::<Monitor>();
    test::<VsetMonitor>();
}

#[test]
fn the_record_clears_while_the_light_is_off_and_not_polled() {
    // A rest of 30 s, and then half an hour.
    for (seconds, state, light) in [
        (1_820, State::Derated, 0.25),
        (1_840, State::On, 0.5),
        (86_400, State::On, 0.5),
    ] {
        let mut product = Product::<OneBd9202>::lit(HALF);
        (0..3).for_each(|_| wipe(&mut product, 200));
        product.light.power_down();
        assert_eq!(product.poll(), None);
        product.pass(seconds * 1_000);
        product.light.power_up();
        product.run(30);
        product.assert_shows(State::On, 0.5);
        wipe(&mut product, 200);
        product.assert_shows(state, light);
    }
}

#[test]
fn a_step_of_the_driver_alone_restores_a_wiped_chip_at_once() {
    fn test<B: Board>() {
        let product = Product::<B>::lit(HALF);
        let (mut chip, _) = product.light.release();
        product.board.brown_out();
        chip.ask(Request::Check);
        let progress = chip.step(Instant::from_millis(0)).wait();
        assert_eq!(progress.unwrap(), Progress::Restored);
    }
    test::<OneBd9202>();
    test::<Monitor>();
}
