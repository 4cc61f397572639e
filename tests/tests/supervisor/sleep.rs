//! The async supervisor sleeps until it is due, or until a fault pin falls.

use std::time::Duration;

use backlight_core::{Brightness, Millis, State};
use backlight_tests::flavour::{Async, poll_at_most};

use crate::asynch::suite::boards::{Bd9420Board, Board, M62295Board, Monitor, Tb62771Board};
use crate::asynch::suite::product::Product;

fn sleep<B: Board<Pins: backlight_core::asynch::FaultSignal>>(
    product: &mut Product<B>,
) -> Duration {
    let before = product.sim.now();
    product.light.sleep(&mut product.sim.delay()).wait();
    product.sim.now() - before
}

#[test]
fn it_sleeps_until_the_next_poll_is_due() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    product.light.fade_to(Brightness::OFF, Millis::new(50));
    product.poll();
    assert_eq!(sleep(&mut product), Duration::from_millis(10));
}

#[test]
fn with_nothing_due_it_sleeps_on() {
    let mut product = Product::<M62295Board>::lit(Brightness::FULL);
    let mut delay = product.sim.delay();
    assert_eq!(poll_at_most(100, product.light.sleep(&mut delay)), None);
}

#[test]
fn a_fault_pin_ends_the_sleep_but_does_not_keep_it_awake() {
    fn test<B: Board<Pins: backlight_core::asynch::FaultSignal>>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.light = product.light.with_check_interval(Millis::new(50_000));
        product.run(200);
        assert!(sleep(&mut product) > Duration::from_secs(49));
        product.poll();
        product.board.set_broken(true);
        assert!(sleep(&mut product) < Duration::from_secs(2));
        product.poll();
        assert_eq!(product.light.state(), State::Recovering);
        product.run(5);
        product.poll();
        assert!(sleep(&mut product) >= Duration::from_millis(90));
    }
    test::<Monitor>();
    test::<Tb62771Board>();
    test::<Bd9420Board>();
}

#[test]
fn a_long_sleep_ends_in_its_check_even_if_the_clock_steps_back() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    product.light = product.light.with_check_interval(Millis::new(50_000));
    product.run(200);
    product.poll();
    assert!(sleep(&mut product) > Duration::from_secs(49));
    product.clock_offset -= 20_000;
    let accesses = product.sim.access_count();
    product.poll();
    assert_eq!(product.sim.access_count(), accesses + 1);
}
