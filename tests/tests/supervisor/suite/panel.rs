//! What only a panel has: zones under the master level, and the search for a faulty string.

use backlight_core::RetryPolicy;
use backlight_sim::Failure;
use backlight_sim::bd9202::{Channel, Fault};
use bd9202::{Duty, PanelError, PanelFault, Protection, Zone};

use super::*;

fn last_degraded<B: Board<Chip: Supervised<B::Pins, Fault = PanelFault>>>(
    product: &mut Product<B>,
) -> Option<PanelFault> {
    match std::iter::from_fn(|| product.light.next_event()).last()? {
        (_, Event::Degraded(fault)) => Some(fault),
        _ => None,
    }
}

#[test]
fn the_brightness_is_a_master_level_over_zones_that_stay_settable() {
    let mut product = Product::<Monitor>::lit(HALF);
    let zones = product.light.chip_mut();
    zones
        .set_duty(Zone::new(0), Duty::new(800).unwrap())
        .unwrap();
    zones.set_gain(Zone::new(1), HALF).unwrap();
    zones.retire(Zone::new(2)).unwrap();
    product.run(10);
    let duties =
        |product: &Product<Monitor>| [0, 1, 2, 3].map(|z| product.board.lights()[z] * 1024.0);
    assert_eq!(duties(&product), [400.0, 256.0, 0.0, 512.0]);

    product.light.try_again();
    product.run(500);
    assert_eq!(product.dark_zones(), [2]);
    product.light.chip_mut().restore(Zone::new(2)).unwrap();
    product.light.chip_mut().set_cap(Duty::new(128).unwrap());
    product.run(10);
    let sum: f64 = product.board.lights().iter().sum();
    assert!((0.12..=0.125).contains(&(sum / 32.0)), "{sum}");
    assert_eq!(duties(&product)[2], duties(&product)[3]);

    let outside = Zone::new(32);
    let result = product.light.chip_mut().set_duty(outside, Duty::FULL);
    assert_eq!(result, Err(PanelError::NoSuchZone(outside)));
}

#[test]
fn any_open_or_shorted_string_is_found_and_retired() {
    for zone in 0..32 {
        let mut product = Product::<Monitor>::lit(HALF);
        let fault = [Fault::LedOpen, Fault::LedShort][zone % 2](Channel::ALL[zone % 8]);
        product.board.0[zone / 8].0.inject(fault);
        // The state holds only once the rest is lit, which shows a PWM period later.
        product.run_until_state(State::Degraded);
        product.pass(2);
        assert_eq!(product.dark_zones(), [zone]);
        let found = PanelFault::Zone(Zone::new(zone));
        assert_eq!(last_degraded(&mut product), Some(found));
        assert_eq!(product.sim.breaches(), []);
    }
}

#[test]
fn a_retired_string_stays_dark_until_the_panel_tries_again() {
    let mut product = Product::<Monitor>::lit(HALF);
    product.board.set_open(true);
    product.run(5_000);
    product.board.0[0].0.inject(Fault::LedShort(Channel::Led2));
    product.run(5_000);
    product.light.power_down();
    product.run(100);
    product.light.power_up();
    product.light.fade_to(Brightness::FULL, ms(100));
    product.run(1_000);
    assert_eq!(product.dark_zones(), [1, Monitor::OPEN_ZONE]);
    assert_eq!(product.light.state(), State::Degraded);

    // A zone that the application retires too is no longer the supervisor's to bring back.
    product.light.chip_mut().retire(Zone::new(1)).unwrap();
    product.board.set_open(false);
    product.light.try_again();
    product.run(1_000);
    assert_eq!(product.dark_zones(), [1]);
    assert_eq!(product.light.state(), State::On);
}

#[test]
fn a_search_survives_a_failure_of_any_access() {
    for access in (0..).step_by(7) {
        let mut product = Product::<Monitor>::lit(HALF);
        product.light = (product.light).with_retry_policy(RetryPolicy::new(0, ms(1)));
        product.board.set_open(true);
        let first = product.sim.access_count();
        product.sim.fail_access(access, Failure::WithoutEffect);
        product.run_until_state(State::Degraded);
        if product.sim.access_count() - first <= access {
            return assert!(access > 100);
        }
        product.run(5_000);
        assert_eq!(product.dark_zones(), [Monitor::OPEN_ZONE], "{access}");
    }
}

#[test]
fn a_chip_with_lines_of_its_own_is_dealt_with_alone() {
    let mut product = Product::<SeparateLines>::lit(HALF);
    product.board.set_open(true);
    for time in 0..8_000 {
        product.board.0.0[3].set_broken(time > 4_000);
        product.run(1);
        assert_eq!(product.shown(), 0.5, "{}", product.story());
    }
    let dark = [Monitor::OPEN_ZONE].into_iter().chain(24..32);
    assert_eq!(product.dark_zones(), Vec::from_iter(dark));
    assert!(!product.board.0.0[3].0.en().is_driven_high());
    assert!(matches!(
        last_degraded(&mut product),
        Some(PanelFault::Chip(chip, Protection::OverVoltageOrCurrent)) if chip.get() == 3
    ));

    product.board.set_broken(true);
    product.run(30_000);
    product.assert_shows(State::GaveUp, 0.0);
}

#[test]
fn on_wired_lines_the_other_chips_stay_lit_beside_a_broken_one() {
    let mut product = Product::<Monitor>::lit(HALF);
    product.board.0[1].set_broken(true);
    product.run(5_000);
    assert_eq!(product.dark_zones(), Vec::from_iter(8..16));
    let fault = PanelFault::Somewhere(Protection::OverVoltageOrCurrent);
    assert_eq!(last_degraded(&mut product), Some(fault));
}

#[test]
fn a_chip_whose_bus_fails_does_not_hold_the_others_up() {
    let mut product = Product::<Monitor>::new();
    product.board.0[0].0.set_spi_failing(true);
    product.light.power_up();
    product.light.fade_to(HALF, ms(200));
    product.run(400);
    assert_eq!(product.board.lights()[8..], [0.5; 24]);
    assert_eq!(product.light.state(), State::Recovering);
    product.board.0[0].0.set_spi_failing(false);
    product.run(1_000);
    product.assert_shows(State::On, 0.5);
}

#[test]
fn a_chip_that_was_given_up_is_watched_again_after_a_power_cycle() {
    let mut product = Product::<Monitor>::lit(HALF);
    product.board.0[1].set_broken(true);
    product.run(5_000);
    product.light.power_down();
    product.run(100);
    product.events();
    product.light.power_up();
    product.run(200);
    assert_eq!(product.events(), ["Fault"]);
}
