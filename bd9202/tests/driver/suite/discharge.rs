//! The discharge's margin under a supervisor, and what a discharge costs.

use backlight_sim::{ControlPin, Delay, Device};
use backlight_tests::assert_near;
use bd9202::{Brightness, Duty, Enable, Micros, Millis, Protection, RetryPolicy, State};
use model::Fault;

use super::monitor::Pins;
use super::parts::Parts;
use super::product::{CHARGED, HALF, PLAIN, Product, untraced};
use super::{Bd9202, Flavour, Supervised, Supervisor, duty, model};

/// Gives the first chip an over-voltage that leaves it charged.
fn surge<const N: usize, C: Supervised<P>, P>(product: &mut Product<N, C, P>) {
    product.monitor.pass_with_fault(0, Fault::OverVoltage, 5);
}

/// A supervised chip with an EN line and this many tries.
fn lone(
    config: model::Config,
    tries: u8,
) -> Product<1, Bd9202<Device, Enable<ControlPin, Delay>>, Pins> {
    let monitor = untraced(config);
    let [chip] = monitor.with_own_enables().release();
    let light = Supervisor::new(chip, monitor.wired_pins());
    let policy = RetryPolicy::new(tries, Millis::new(100));
    Product::lit(monitor, light.with_retry_policy(policy))
}

/// The most charge, the least current and the shortest pulses.
const SLOWEST: Parts = Parts {
    microfarads: 264.0,
    volts: 34.0,
    milliamps: 40.0,
    cp2_picofarads: 10,
    ..Parts::TYPICAL
};

#[test]
fn a_supervisor_discharges_a_large_capacitor_and_with_short_pulses() {
    let large = Parts {
        microfarads: 264.0,
        milliamps: 73.0,
        ..Parts::TYPICAL
    };
    let short = Parts {
        cp2_picofarads: 10,
        ..Parts::TYPICAL
    };
    for (parts, longest) in [(large, 3_200), (short, 7_200), (SLOWEST, 7_200)] {
        let monitor = untraced::<1>(parts.model());
        let [chip] = monitor.with_own_enables().release();
        let light = Supervisor::new(chip, parts.matched(monitor.wired_pins()));
        let mut product = Product::lit(monitor, light);
        surge(&mut product);
        assert!(product.recover_to(State::On) < longest);
        assert_eq!(product.monitor.light(), [512.0; 8]);
    }
}

#[test]
fn so_it_does_on_a_panel() {
    let monitor = untraced::<2>(SLOWEST.model());
    let pins = SLOWEST.matched(monitor.wired_pins());
    let light = Supervisor::new(monitor.with_shared_enable(), pins);
    let mut product = Product::lit(monitor, light);
    surge(&mut product);
    product.recover_to(State::On);
    assert_eq!(product.monitor.light(), [512.0; 16]);
}

#[test]
fn a_discharge_time_that_the_board_gives_is_not_stretched() {
    // Eight strings take a quarter of the time, between two restarts. Zero is none.
    for (millis, discharge) in [(4_000, 1_000 + 2 * 24 + 100), (0, 0)] {
        let monitor = untraced::<1>(PLAIN);
        let [chip] = monitor.with_own_enables().release();
        let pins = monitor
            .wired_pins()
            .with_discharge_time(Micros::from_millis(millis));
        let light = Supervisor::new(chip, pins.with_least_tested_duty(duty(31)));
        let light = light.with_retry_policy(RetryPolicy::new(1, Millis::new(100)));
        let mut product = Product::lit(monitor, light);
        product.monitor.set_open(0, true);
        // The fault is seen within 110 ms. The try waits 100 ms, restarts for 24 and looks after 20.
        let took = product.recover_to(State::GaveUp) - discharge;
        assert!((140..=254).contains(&took), "{took}");
    }
}

#[test]
fn a_policy_of_no_tries_has_no_discharge_either() {
    let mut product = lone(CHARGED, 0);
    surge(&mut product);
    assert!(product.recover_to(State::GaveUp) <= 110);
}

#[test]
fn a_chip_whose_last_try_passed_in_the_dark_is_still_discharged() {
    let mut product = lone(CHARGED, 1);
    surge(&mut product);
    product.light.set_brightness(Brightness::OFF);
    product.recover_to(State::On);
    product.light.set_brightness(HALF);
    product.recover_to(State::On);
    assert_eq!(product.monitor.light(), [512.0; 8]);
}

#[test]
fn a_discharge_that_finds_or_leaves_the_chip_dark_is_made_once_it_is_bright() {
    // The only try is over within 300 ms, and the discharge then takes 2 s.
    let starts = (0..400).step_by(10);
    for (dark_from, dark_for) in starts.flat_map(|from| [30, 1_500, 5_000].map(|time| (from, time)))
    {
        let mut product = lone(CHARGED, 1);
        surge(&mut product);
        product.run(dark_from);
        product.light.set_brightness(Brightness::OFF);
        product.run(dark_for);
        assert_eq!(product.monitor.light(), [0.0; 8]);
        product.light.set_brightness(HALF);
        product.recover_to(State::On);
        assert_eq!(product.monitor.light(), [512.0; 8]);
    }
}

#[test]
fn a_fault_that_keeps_returning_gets_one_discharge() {
    let mut product = lone(PLAIN, 1);
    for state in [State::On, State::On, State::GaveUp] {
        product.monitor.set_open(0, true);
        product.monitor.pass(5);
        product.monitor.set_open(0, false);
        product.recover_to(state);
    }
}

#[test]
fn a_dark_chip_whose_latch_does_not_clear_is_given_up() {
    let monitor = untraced::<1>(PLAIN.with_pwmrst_clears_latches(false));
    let light = Supervisor::new(Bd9202::new(monitor.chips[0].spi()), monitor.wired_pins());
    let mut product = Product::lit(monitor, light);
    product.monitor.set_open(0, true);
    product.monitor.pass(5);
    product.light.set_brightness(Brightness::OFF);
    assert!(product.recover_to(State::GaveUp) < 1_500);
}

#[test]
fn a_discharge_through_an_open_string_ends_in_ovp_unless_its_time_is_zero() {
    for (millis, volts) in [(2_000, 58.0), (0, 42.8)] {
        let monitor = untraced::<1>(CHARGED);
        let [mut chip] = monitor.with_own_enables().release();
        let mut pins = (monitor.wired_pins()).with_discharge_time(Micros::from_millis(millis));
        chip.init().wait().unwrap();
        chip.set_all(&[Duty::FULL; 8]).wait().unwrap();
        monitor.set_open(0, true);
        for _ in 0..3 {
            assert!(chip.clear_latch(&mut pins).wait().unwrap().is_fault());
        }
        assert_near(monitor.chips[0].output_volts().unwrap(), volts, 0.5);
    }
}

#[test]
fn an_open_string_at_night_shows_on_fail1_alone() {
    let monitor = untraced::<1>(CHARGED);
    let mut panel = monitor.without_enable();
    panel.set_all(&[[duty(20); 8]]).wait().unwrap();
    monitor.set_open(0, true);
    monitor.pass(2_000);
    assert_eq!(monitor.light(), [0.0; 8]);
    let shown = panel.protection(&mut monitor.wired_pins());
    assert_eq!(shown, Ok(Protection::OverVoltageOrCurrent));
}
