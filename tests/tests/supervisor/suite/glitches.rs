//! Faults that come and go, on displays that should stay lit.

use backlight_core::RetryPolicy;
use backlight_sim::{Failure, Pin};
use bd9202::{Duty, Zone};

use super::*;

type SetFault<B> = fn(&B, bool);

fn glitch<B: Board>(product: &mut Product<B>, set: SetFault<B>, millis: u32, then: u32) {
    set(&product.board, true);
    product.run(millis);
    set(&product.board, false);
    product.run(then);
}

/// Five glitches, each of which needs a restart, with a little over the minute that forgives between.
#[track_caller]
fn assert_forgives<B: Board>(product: &mut Product<B>, set: SetFault<B>, millis: u32) {
    let before = product.board.lights();
    for _ in 0..5 {
        glitch(product, set, millis, 65_000);
        assert_eq!(
            product.events(),
            ["Fault", "Restarted", "Recovered"],
            "{}",
            product.story()
        );
        assert_eq!(product.board.lights(), before);
    }
}

#[test]
fn glitches_far_apart_are_forgiven_at_night() {
    fn test<B: Board>(millis: u32) {
        assert_forgives(
            &mut Product::<B>::lit(Brightness::linear(150)),
            B::set_broken,
            millis,
        );
    }
    test::<OneBd9202>(5);
    test::<Monitor>(5);
    test::<Tb62771Board>(5);
    test::<Bd9420Board>(1_800);
}

#[test]
fn a_glitch_of_the_boost_by_day_is_forgiven_in_the_night_that_follows() {
    fn test<B: Board>(millis: u32) {
        let mut product = Product::<B>::lit(HALF);
        for _ in 0..5 {
            product.light.set_brightness(HALF);
            glitch(&mut product, B::set_broken, millis, 3_000);
            product.light.set_brightness(Brightness::linear(150));
            product.run(65_000);
            assert_eq!(product.light.state(), State::On, "{}", product.story());
        }
    }
    test::<OneBd9202>(5);
    test::<Monitor>(5);
    test::<HybridBd9420>(1_800);
}

#[test]
fn glitches_far_apart_are_forgiven_under_local_dimming() {
    for set in [Monitor::set_broken, Monitor::set_open] {
        let mut product = Product::<Monitor>::lit(HALF);
        for (zone, duty) in [(0, 20), (9, 0), (17, 100)] {
            let (zone, duty) = (Zone::new(zone), Duty::new(duty).unwrap());
            product.light.chip_mut().set_duty(zone, duty).unwrap();
        }
        product.run(10);
        assert_forgives(&mut product, set, 5);
    }
}

#[test]
fn a_string_that_stays_dark_earns_no_tries_back() {
    let mut product = Product::<Monitor>::lit(HALF);
    let light_it = |product: &mut Product<Monitor>, duty| {
        let zone = Zone::new(Monitor::OPEN_ZONE);
        product.light.chip_mut().set_duty(zone, duty).unwrap();
    };
    product.board.set_open(true);
    for wait in [100, 200, 400] {
        light_it(&mut product, Duty::FULL);
        product.run_until(|product| product.light.fault().is_some());
        light_it(&mut product, Duty::OFF);
        let is_restarted = |product: &Product<Monitor>| !product.board.is_latched();
        assert!((wait..wait + 15).contains(&product.run_until(is_restarted)));
        product.run(65_000);
    }
}

#[test]
fn a_bd9420_rides_out_what_does_not_latch_it_whatever_is_sensed() {
    fn test<B: Board>(chip: fn(&B) -> &sim::bd9420::Bd9420) {
        use sim::bd9420::Fault::{OutputShort, OverVoltage};
        for (fault, millis) in [(OverVoltage, 1_200), (OutputShort, 150)] {
            let mut product = Product::<B>::lit(HALF);
            for _ in 0..8 {
                chip(&product.board).inject(fault);
                product.run(millis);
                chip(&product.board).remove(fault);
                product.run(2_470);
                let lights = product.board.lights();
                assert!(
                    lights.iter().all(|light| (light - 0.5).abs() < 0.002),
                    "{}",
                    product.story()
                );
                let is_restarted = product.events().contains(&"Restarted".into());
                // Without RT, two looks 100 ms apart cannot tell 150 ms from the 208 ms that latch.
                assert!(!is_restarted || (fault == OutputShort && !B::SETTLES));
            }
        }
    }
    test::<Bd9420Board>(|board| &board.0);
    test::<HybridBd9420>(|board| &board.0.0);
    test::<OvpOnlyBd9420>(|board| &board.0.0);
}

#[test]
fn a_bd9420_that_has_latched_unseen_is_restarted() {
    let mut product = Product::<OvpOnlyBd9420>::lit(HALF);
    glitch(&mut product, Board::set_broken, 1_750, 0);
    assert_eq!(product.shown(), 0.0);
    product.run(3_000);
    product.assert_shows(State::On, 0.5);
}

#[test]
fn a_tb62771_stays_lit_beside_a_string_that_rattles() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    let mut restarts = 0;
    for glitches in 1..=8 {
        product.board.set_open(true);
        product.run(5);
        product.board.set_open(false);
        for _ in 0..2_000 {
            let was_high = product.board.0.en().is_driven_high();
            product.run(1);
            restarts += u32::from(was_high && !product.board.0.en().is_driven_high());
        }
        let (state, second) = if glitches <= 4 {
            (State::On, 0.5)
        } else {
            (State::Degraded, 0.0)
        };
        assert_eq!(product.board.lights(), [0.5, second, 0.5, 0.5]);
        assert_eq!(product.light.state(), state);
    }
    // The three tries, and one more to tell a string from the whole chip.
    assert_eq!(restarts, 4);
}

#[test]
fn a_tb62771_whose_cable_was_unplugged_comes_back_when_asked() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    let faults = sim::tb62771::Channel::ALL.map(sim::tb62771::Fault::LedOpen);
    faults
        .into_iter()
        .for_each(|fault| product.board.0.inject(fault));
    product.run(5_000);
    product.assert_shows(State::Degraded, 0.0);
    faults
        .into_iter()
        .for_each(|fault| product.board.0.remove(fault));
    product.light.try_again();
    product.run(500);
    product.assert_shows(State::On, 0.5);
}

#[test]
fn a_restart_that_never_reaches_the_chip_uses_up_no_try() {
    let mut product = Product::<NoEnBd9202>::lit(HALF);
    product.board.0.0.set_spi_failing(true);
    glitch(&mut product, Board::set_broken, 5, 20_000);
    assert_eq!(product.light.state(), State::Recovering);
    assert!(product.light.fault().is_some());
    assert_eq!(product.light.shown(), Brightness::OFF);
    product.board.0.0.set_spi_failing(false);
    product.run(2_000);
    product.assert_shows(State::On, 0.5);
}

#[test]
fn nor_does_one_whose_enable_pin_fails() {
    fn test<B: Board>(pin: Pin, millis: u32) {
        let mut product = Product::<B>::lit(HALF);
        product.light = (product.light).with_retry_policy(RetryPolicy::new(1, ms(100)));
        glitch(&mut product, B::set_broken, millis, 0);
        product.run_until(|product| product.light.fault().is_some());
        while !product.events().contains(&"Restarted".into()) {
            product.run(1);
        }
        product.sim.set_failing(product.board.chip(), pin, true);
        for _ in 0..9 {
            product.run(1_000);
            assert_eq!(product.light.state(), State::Recovering);
            assert!(!product.events().contains(&"Fault".into()));
        }
        product.sim.set_failing(product.board.chip(), pin, false);
        product.run(4_000);
        product.assert_shows(State::On, 0.5);
    }
    test::<OneBd9202>(Pin::En, 5);
    test::<Monitor>(Pin::En, 5);
    test::<Tb62771Board>(Pin::En, 5);
    test::<Bd9420Board>(Pin::Stb, 1_800);
}

#[test]
fn a_fault_that_needs_long_pulses_is_not_forgiven_on_short_ones() {
    fn test<B: Board>(set: SetFault<B>, millis: u32) {
        let mut product = Product::<B>::lit(HALF);
        product.light = (product.light).with_retry_policy(RetryPolicy::new(1, ms(100)));
        glitch(&mut product, set, millis, 3_000);
        product.light.set_brightness(Brightness::linear(150));
        product.run(65_000);
        product.light.set_brightness(HALF);
        product.events();
        glitch(&mut product, set, millis, 3_000);
        assert!(!product.events().contains(&"Restarted".into()));
    }
    test::<OneBd9202>(Board::set_open, 5);
    test::<Tb62771Board>(Board::set_open, 5);
    // RT does not tell over-voltage from a fault of the strings.
    test::<Bd9420Board>(Board::set_broken, 1_800);
}

#[test]
fn without_rt_a_lasting_short_still_ends_in_giving_up() {
    let mut product = Product::<OvpOnlyBd9420>::lit(HALF);
    product.board.0.0.inject(sim::bd9420::Fault::OutputShort);
    assert!(product.run_until_state(State::GaveUp) < 4_500);
}

#[test]
fn a_fault_that_passes_while_it_settles_starts_the_settle_time_anew() {
    let mut product = Product::<HybridBd9420>::lit(HALF);
    glitch(&mut product, Board::set_broken, 1_800, 1_000);
    glitch(&mut product, Board::set_broken, 500, 0);
    // The over-voltage timer of the slowest chip is 1840 ms.
    assert!((1_840..1_950).contains(&product.run_until_state(State::On)));
}

#[test]
fn a_tb62771_is_diagnosed_rightly_whichever_access_fails() {
    let cases: [(SetFault<Tb62771Board>, _); 2] = [
        (Board::set_broken, State::GaveUp),
        (Board::set_open, State::Degraded),
    ];
    for ((set, state), access) in cases
        .into_iter()
        .flat_map(|case| (0..12).map(move |n| (case, n)))
    {
        let mut product = Product::<Tb62771Board>::lit(HALF);
        product.light = (product.light).with_retry_policy(RetryPolicy::new(0, ms(1)));
        set(&product.board, true);
        product.sim.fail_access(access, Failure::WithoutEffect);
        product.run(2_000);
        assert_eq!(product.light.state(), state, "{access}");
    }
}

#[test]
fn a_tb62771_that_cannot_go_dim_takes_its_fault_for_a_strings() {
    let sim = sim::Sim::new();
    let board = sim::tb62771::Tb62771::new(&sim, sim::tb62771::Config::new().with_dim(true.into()));
    let config = tb62771_ctl::Config::dim_tied_high();
    let chip = Tb62771::new(
        board.en(),
        backlight_core::NoPin,
        backlight_core::NoDelay,
        config,
    );
    let mut light = Supervisor::new(chip, tb62771_ctl::FaultPins::new(board.flt()));
    light.power_up();
    board.inject(sim::tb62771::Fault::LedOpen(sim::tb62771::Channel::Out2));
    for millis in 0..3_000 {
        light.poll(Instant::from_millis(millis)).wait();
        sim.advance(std::time::Duration::from_millis(1));
    }
    assert_eq!(light.state(), State::Degraded);
    assert_eq!(board.light(sim::tb62771::Channel::Out1), 1.0);
}
