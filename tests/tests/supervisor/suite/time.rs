//! When polls are needed, and polls that come early, late or with an old instant.

use std::time::Duration;

use super::*;

#[test]
fn a_steady_light_needs_a_poll_only_for_its_checks() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        product.light = product.light.with_check_interval(ms(250));
        let due = product.poll().unwrap();
        product.pass(due.get());
        assert_eq!(product.poll(), Some(ms(250)));
        let accesses = product.sim.access_count();
        product.pass(248);
        assert!(product.poll().is_some_and(|due| due <= ms(2)));
        assert_eq!(product.sim.access_count(), accesses);
        product.pass(2);
        product.poll();
        assert!(product.sim.access_count() > accesses);
    }
    on_led_boards!(test);
    assert_eq!(Product::<Ml4876Board>::lit(HALF).poll(), None);
    assert_eq!(Product::<M62295Board>::lit(HALF).poll(), None);
}

/// The TB62771's soft start may take 100 ms, and only then may DIM move.
#[test]
fn no_way_of_polling_shortens_a_wait() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut product = Product::<Tb62771Board>::new();
        product.sim.advance(Duration::from_micros(rng.u64(..1_000)));
        product.light.set_brightness(HALF);
        product.light.power_up();
        let mut rise = None;
        while product.shown() == 0.0 {
            // The instant that starts a wait may be old too, if the next one is fresh.
            let age = if rise.is_none() { rng.u32(..50) } else { 0 };
            let now = product.now().as_millis().wrapping_sub(age);
            product.light.poll(Instant::from_millis(now)).wait();
            if product.board.0.en().is_driven_high() {
                rise.get_or_insert(product.sim.now());
            }
            if product.shown() == 0.0 {
                product.sim.advance(Duration::from_micros(rng.u64(..3_000)));
            }
        }
        let waited = product.sim.now() - rise.unwrap();
        assert!(waited >= Duration::from_millis(100), "{waited:?}");
        assert!(waited < Duration::from_millis(120), "{waited:?}");
    }
}

#[test]
fn an_old_instant_means_that_no_time_has_passed() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    product.light.fade_to(Brightness::OFF, ms(1_000));
    product.run(500);
    let due = product.poll();
    let old = Instant::from_millis(product.now().as_millis().wrapping_sub(30));
    assert_eq!(product.light.poll(old).wait(), due);
    product.poll();
    assert_near(lightness_of(&product), 0.5, 0.011);
    product.run(100);
    assert_near(lightness_of(&product), 0.4, 0.011);
}

#[test]
fn a_poll_that_is_days_late_ends_the_fade() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.light.fade_to(HALF, ms(1_000));
        product.run(100);
        product.clock_offset = product.clock_offset.wrapping_add(24 * 86_400_000);
        product.run(10);
        product.assert_shows(State::On, 0.5);
    }
    on_every_board!(test);
}

fn lightness_of<B: Board>(product: &Product<B>) -> f64 {
    product::lightness(product.shown())
}

#[test]
fn the_pins_are_read_while_a_moving_picture_keeps_vset_waiting() {
    let mut product = Product::<VsetMonitor>::lit(HALF);
    product.light.fade_to(Brightness::FULL, ms(2_000));
    product.board.set_broken(true);
    // A check, and the wait before the first try.
    for frame in 0..42 {
        let duty = bd9202::Duty::new(1_000 - frame).unwrap();
        product.light.chip_mut().set_all(&[[duty; 8]; 4]);
        product.run(5);
    }
    assert_eq!(product.events()[..2], ["Fault", "Restarted"]);
}

#[test]
fn the_pins_are_not_read_while_a_chip_starts() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    let due = product.poll().unwrap();
    product.board.set_broken(true);
    product.pass(due.get() - 1);
    product.poll();
    product.light.refresh();
    let time = product.run_until(|product| product.light.fault().is_some());
    assert!((10..=13).contains(&time), "{time}");
}

#[test]
fn a_tb62771_with_no_fault_pin_needs_no_poll_once_it_is_lit() {
    let product = Product::<Tb62771Board>::lit(HALF);
    let pins = tb62771_ctl::FaultPins::new(backlight_core::NoPin);
    let mut light = Supervisor::new(product.light.release().0, pins);
    let due = [0, 100].map(|millis| light.poll(Instant::from_millis(millis)).wait());
    assert_eq!(due, [Some(ms(100)), None]);
}
