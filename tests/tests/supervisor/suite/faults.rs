//! Retries, and the states in which they end.

use backlight_core::RetryPolicy;

use super::*;

#[test]
fn a_latch_whose_cause_has_gone_is_cleared_by_one_restart() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        product.board.set_broken(true);
        product.run_until_state(State::Recovering);
        // Long enough for a BD9420 to latch.
        product.pass(2_000);
        product.board.set_broken(false);
        product.run(5_000);
        product.assert_shows(State::On, 0.5);
        assert_eq!(product.events(), ["Fault", "Restarted", "Recovered"]);
    }
    on_led_boards!(test);
}

#[test]
fn a_lasting_fault_uses_up_the_tries_and_stays_dark_until_told() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        product.light = (product.light).with_retry_policy(RetryPolicy::new(2, ms(50)));
        product.board.set_broken(true);
        product.run_until_state(State::GaveUp);
        let tried = ["Fault", "Restarted", "Fault", "Restarted", "Fault"];
        assert_eq!(product.events(), [&tried[..], &["GaveUp"]].concat());

        product.board.set_broken(false);
        product.light.power_down();
        product.run(2_000);
        product.assert_shows(State::Off, 0.0);
        product.light.power_up();
        product.light.set_brightness(Brightness::FULL);
        product.run(2_000);
        product.assert_shows(State::GaveUp, 0.0);
        assert_eq!(product.poll(), None);

        product.light.try_again();
        product.run(2_000);
        product.assert_shows(State::On, 1.0);
    }
    test::<OneBd9202>();
    test::<Tb62771Board>();
    test::<Bd9420Board>();
}

#[test]
fn each_try_waits_twice_as_long_as_the_one_before() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.board.set_broken(true);
    // A check, the waits, and 45 ms for each restart and its first look. FAIL1 needs no discharge.
    assert!(product.run_until_state(State::GaveUp) < 100 + 700 + 3 * 50);
    let times: Vec<_> = std::iter::from_fn(|| product.light.next_event()).collect();
    let waits = times.windows(2).filter_map(|pair| match pair {
        [(from, Event::Fault(fault)), (to, Event::Restarted)] => {
            assert_eq!(*fault, bd9202::Protection::OverVoltageOrCurrent);
            Some(to.since(*from).get())
        }
        _ => None,
    });
    assert_eq!(Vec::from_iter(waits), [100, 200, 400]);
}

#[test]
fn a_tb62771_runs_on_without_an_open_string() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.board.set_open(true);
    product.run_until_state(State::Degraded);
    assert_eq!(product.events().last().unwrap(), "Degraded");
    product.light.fade_to(Brightness::FULL, ms(100));
    product.run(10_000);
    assert_eq!(product.board.lights(), [1.0, 0.0, 1.0, 1.0]);
    assert_eq!(product.light.state(), State::Degraded);
    assert!(product.events().is_empty());

    product.board.set_open(false);
    product.light.try_again();
    product.run(1_000);
    product.assert_shows(State::On, 1.0);
}

#[test]
fn only_time_in_which_a_fault_would_show_earns_the_tries_back() {
    fn test<B: Board>() {
        for (between, restarts) in [(HALF, 2), (Brightness::OFF, 1)] {
            let mut product = Product::<B>::lit(HALF);
            let policy = RetryPolicy::new(1, ms(50)).with_forgive_after(ms(10_000));
            product.light = product.light.with_retry_policy(policy);
            for _ in 0..2 {
                product.light.set_brightness(HALF);
                product.run(200);
                product.board.set_broken(true);
                product.run_until(|product| product.light.state() != State::On);
                product.pass(2_000);
                product.board.set_broken(false);
                product.run(5_000);
                product.light.set_brightness(between);
                product.run(20_000);
            }
            let events = product.events();
            let tries = events.iter().filter(|name| *name == "Restarted");
            assert_eq!(tries.count(), restarts, "{}", product.story());
        }
    }
    test::<OneBd9202>();
    test::<Tb62771Board>();
    test::<Bd9420Board>();
}

#[test]
fn a_bd9202_that_has_lost_its_registers_gets_them_back() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.board.0.brown_out();
    product.run(110);
    product.assert_shows(State::On, 0.5);
    assert_eq!(product.events(), ["Restored"]);
}

#[test]
fn a_lamp_is_restarted_only_when_the_application_says_so() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        product.board.set_open(true);
        product.run(5_000);
        product.board.set_open(false);
        product.light.fade_to(Brightness::FULL, ms(100));
        product.light.power_up();
        product.light.refresh();
        product.run(50_000);
        assert_eq!(product.shown(), 0.0);
        product.light.try_again();
        product.run(1_000);
        product.assert_shows(State::On, 1.0);
    }
    test::<Ml4876Board>();
    test::<M62295Board>();
}

#[test]
fn a_tb62771_with_no_tries_still_tells_a_string_from_the_whole_chip() {
    type SetFault = fn(&Tb62771Board, bool);
    let cases: [(SetFault, _, _); 2] = [
        (Board::set_open, State::Degraded, [0.5, 0.0, 0.5, 0.5]),
        (Board::set_broken, State::GaveUp, [0.0; 4]),
    ];
    for (set_fault, state, lights) in cases {
        let mut product = Product::<Tb62771Board>::lit(HALF);
        product.light = (product.light).with_retry_policy(RetryPolicy::new(0, ms(50)));
        set_fault(&product.board, true);
        product.run(2_000);
        assert_eq!(product.light.state(), state);
        assert_eq!(product.board.lights(), lights);
    }
}

#[test]
fn no_chip_is_restarted_on_its_way_down() {
    fn test<B: Board>() {
        for head_start in [0, 100] {
            let mut product = Product::<B>::lit(HALF);
            product.board.set_broken(true);
            product.run(head_start);
            product.light.fade_out(ms(5_000));
            assert!(product.run_until_state(State::Off) < 3_000);
            assert_eq!(product.events(), ["Fault"], "{}", product.story());
        }
    }
    on_led_boards!(test);
}

#[test]
fn a_tb62771_restarts_at_its_floor_and_only_as_often_as_the_policy_says() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.light = (product.light).with_retry_policy(RetryPolicy::new(1, ms(50)));
    product.board.set_open(true);
    product.run_until(|product| product.shown() == 0.0);
    product.run_until(|product| product.shown() > 0.0);
    assert_near(product.shown(), Tb62771Board::FLOOR, 1e-9);
    product.run_until(|product| {
        assert!(product.shown() > 0.0, "a second restart");
        product.light.state() == State::Degraded
    });

    // A power cycle neither forgets the verdict nor starts the tries again.
    product.events();
    product.light.power_down();
    product.run(50);
    product.light.power_up();
    product.run(2_000);
    assert_eq!(product.light.state(), State::Degraded);
    assert!(product.events().is_empty());
}

#[test]
fn a_power_down_during_a_restart_does_not_leave_a_tb62771_at_its_floor() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.board.set_open(true);
    product.run_until(|product| product.shown() == 0.0);
    product.light.power_down();
    product.run(50);
    product.light.power_up();
    product.run_until(|product| product.shown() > 0.0);
    assert_eq!(product.shown(), 0.5);
}

#[test]
fn a_recovery_is_not_claimed_before_the_settle_time_is_over() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.board.set_broken(true);
    product.run_until_state(State::Recovering);
    product.board.set_broken(false);
    product.run_until(|product| product.shown() > 0.0);
    // A first look after 20 ms, and then the pins' 100 ms and a tick. The light took a period to show.
    assert!((119..=122).contains(&product.run_until_state(State::On)));
}
