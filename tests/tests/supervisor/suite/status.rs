//! What a product can report to its host: the light that shows, and the fault that stands.

use super::product::share;
use super::*;

#[test]
fn shown_follows_the_light_through_a_start_a_fade_and_a_shutdown() {
    fn test<B: Board>() {
        let mut product = Product::<B>::new();
        let follow = |product: &mut Product<B>| {
            for _ in 0..300 {
                product.poll();
                product.pass(5);
                assert_near(share(product.light.shown()), product.shown(), 0.001);
            }
        };
        product.light.set_ceiling(percent(70));
        product.light.power_up();
        product.light.fade_to(Brightness::FULL, ms(500));
        follow(&mut product);
        product.light.set_brightness(Brightness::linear(1));
        follow(&mut product);
        product.light.set_brightness(HALF);
        follow(&mut product);
        product.light.fade_out(ms(200));
        follow(&mut product);
        assert_eq!(product.light.state(), State::Off);
    }
    on_every_board!(test);
}

#[test]
fn a_fault_stands_from_when_it_shows_until_it_is_mended() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        assert!(product.light.fault().is_none());
        product.board.set_broken(true);
        product.run_until_state(State::Recovering);
        product.board.set_broken(false);
        product.run_until(|product| {
            let is_on = product.light.state() == State::On;
            assert_eq!(
                product.light.fault().is_none(),
                is_on,
                "{}",
                product.story()
            );
            is_on
        });

        product.board.set_broken(true);
        product.run_until_state(State::Recovering);
        product.light.power_down();
        assert!(product.light.fault().is_none());
    }
    on_led_boards!(test);
}

#[test]
fn a_chip_that_is_known_to_have_stopped_shows_nothing() {
    fn test<B: Board>(looks: usize) {
        let mut product = Product::<B>::lit(HALF);
        product.board.set_broken(true);
        let mut faults = 0;
        while faults < looks {
            product.run(1);
            faults += product
                .events()
                .iter()
                .filter(|name| *name == "Fault")
                .count();
        }
        while product.light.state() != State::GaveUp {
            if product.events().iter().any(|name| name == "Fault") || faults == looks {
                assert_eq!(
                    product.light.shown(),
                    Brightness::OFF,
                    "{}",
                    product.story()
                );
            }
            faults = 0;
            product.run(1);
        }
        assert!(product.light.fault().is_some());
        product.light.try_again();
        assert!(product.light.fault().is_none());
    }
    test::<OneBd9202>(1);
    test::<SeparateLines>(1);
    test::<Bd9420Board>(1);
    // Its one pin tells the whole chip from a string only after a restart.
    test::<Tb62771Board>(2);
}

#[test]
fn a_fault_that_was_contained_stands_until_it_is_seen_to_have_gone() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    let short = sim::tb62771::Fault::LedShort(sim::tb62771::Channel::Out3);
    product.board.0.inject(short);
    product.run_until_state(State::Degraded);
    assert_eq!(
        product.light.fault(),
        Some(tb62771_ctl::Protection::Tripped)
    );
    assert_eq!(product.light.shown(), HALF);
    product.events();
    product.board.0.remove(short);
    product.run(300);
    product.assert_shows(State::On, 0.5);
    assert_eq!(product.light.fault(), None);
    assert_eq!(product.events(), ["Recovered"]);

    let mut product = Product::<Monitor>::lit(HALF);
    product.board.set_open(true);
    product.run(30_000);
    let zone = bd9202::Zone::new(Monitor::OPEN_ZONE);
    assert_eq!(product.light.fault(), Some(bd9202::PanelFault::Zone(zone)));
}

#[test]
fn shown_follows_the_light_through_a_restart() {
    fn test<B: Board>(set: fn(&B, bool)) {
        let mut product = Product::<B>::lit(HALF);
        set(&product.board, true);
        product.run_until(|product| product.light.fault().is_some());
        set(&product.board, false);
        for _ in 0..1_200 {
            product.poll();
            product.pass(2);
            assert_near(share(product.light.shown()), product.shown(), 0.000_1);
        }
        assert_eq!(product.light.state(), State::On);
    }
    test::<OneBd9202>(Board::set_broken);
    test::<Bd9420Board>(Board::set_broken);
    test::<Tb62771Board>(Board::set_open);
}

#[test]
fn a_tb62771_that_is_too_dim_to_test_its_strings_stays_degraded() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.board.set_open(true);
    product.run_until_state(State::Degraded);
    product.light.power_down();
    product.run(50);
    product.light.set_brightness(Brightness::linear(50));
    product.light.power_up();
    product.run(1_000);
    assert!(!product.board.shows_fault());
    assert_eq!(product.light.state(), State::Degraded);
}

#[test]
fn a_panel_still_shows_its_level_beside_one_chip_that_has_stopped() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        product.board.set_open(true);
        product.run_until(|product| product.light.fault().is_some());
        assert_eq!((product.light.shown(), product.shown()), (HALF, 0.5));
    }
    test::<Monitor>();
    test::<SeparateLines>();
}

#[test]
fn shown_is_back_with_the_poll_that_finds_a_fault_gone() {
    let mut product = Product::<HybridBd9420>::lit(HALF);
    product.board.0.0.inject(sim::bd9420::Fault::OutputShort);
    product.run_until(|product| product.light.shown() == Brightness::OFF);
    product.board.0.0.remove(sim::bd9420::Fault::OutputShort);
    product.run_until_state(State::On);
    assert_eq!(product.light.shown(), HALF);
}

#[test]
fn shown_is_the_level_once_a_discharge_or_a_vain_search_has_relit_the_chip() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.board.set_open(true);
        let mut faults = 0;
        while faults < 4 {
            product.run(1);
            faults += product.events().iter().filter(|it| *it == "Fault").count();
        }
        product.board.set_open(false);
        let mut relit_for = 0;
        while product.light.state() != State::On {
            product.poll();
            product.pass(2);
            if product.board.lights().iter().all(|&light| light == 1.0) {
                assert_eq!(product.light.shown(), Brightness::FULL);
                relit_for += 2;
            }
        }
        assert!(relit_for >= 100, "{relit_for}");
    }
    test::<OneBd9202>();
    test::<PanelOfOne>();
}
