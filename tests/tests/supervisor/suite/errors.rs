//! A bus or a pin that fails.

use backlight_sim::Failure;

use super::*;

#[test]
fn a_bus_that_fails_is_reported_and_tried_again_ever_more_slowly() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.board.0.set_spi_failing(true);
    product.light.set_brightness(Brightness::FULL);
    let mut times = vec![];
    for _ in 0..40 {
        product.run(100);
        while let Some((time, event)) = product.light.next_event() {
            assert!(matches!(event, Event::Error(bd9202::Error::Spi(_))));
            times.push(time);
        }
    }
    let pauses = times.windows(2).map(|pair| pair[1].since(pair[0]).get());
    assert_eq!(
        Vec::from_iter(pauses),
        [10, 20, 40, 80, 160, 320, 640, 1_000, 1_000]
    );
    assert_eq!(product.light.state(), State::Recovering);

    product.board.0.set_spi_failing(false);
    product.run(1_000);
    product.assert_shows(State::On, 1.0);
    assert_eq!(product.events(), ["Recovered"]);
}

#[test]
fn a_fault_pin_that_cannot_be_read_is_reported_and_read_again() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.sim.fail_access(0, Failure::WithoutEffect);
    product.run_until_state(State::Recovering);
    assert_eq!(product.run_until_state(State::On), 10);
    assert_eq!(product.events(), ["PinError", "Recovered"]);
}

#[test]
fn whichever_access_fails_a_start_and_a_shutdown_still_end_well() {
    fn test<B: Board>() {
        for (access, &failure) in (0..).flat_map(|n| Failure::ALL.iter().map(move |f| (n, f))) {
            let mut product = Product::<B>::new();
            product.sim.fail_access(access, failure);
            product.light.set_brightness(HALF);
            product.light.power_up();
            product.run(400);
            product.light.power_down();
            product.run(1_200);
            product.assert_shows(State::Off, 0.0);
            if product.sim.access_count() <= access {
                return assert!(access > 3);
            }
            let is_error = |event: &String| event.ends_with("Error");
            assert!(product.events().iter().any(is_error), "{access}");
        }
    }
    on_every_board!(test);
}

#[test]
fn the_newest_eight_events_are_kept_in_order() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.light = product.light.with_cooling_time(ms(1));
    let mut expected = vec![];
    for _ in 0..11 {
        product.board.0.brown_out();
        product.pass(100);
        expected.push(product.now());
        product.poll();
    }
    let kept = std::iter::from_fn(|| product.light.next_event()).map(|(time, _)| time);
    assert_eq!(Vec::from_iter(kept), expected[3..]);
}
