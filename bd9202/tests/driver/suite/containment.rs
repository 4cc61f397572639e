//! What shows during a supervised search, and what the user may do meanwhile.

use bd9202::{Brightness, Duty, Event, Millis, PanelFault, Protection, State, Zone};
use model::Fault;

use super::monitor::VSET;
use super::product::{CHARGED, HALF, PLAIN, Product, joined, separate, untraced};
use super::{Supervisor, duty, model};

fn clocks(clocks: u16) -> Brightness {
    Brightness::linear(clocks * 64)
}

#[test]
fn chips_outside_the_search_follow_every_request_at_once() {
    for config in [PLAIN, CHARGED] {
        let mut product = separate(config);
        product.monitor.set_open(5, true);
        for round in 0.. {
            let (level, ceiling) = (200 + round % 7 * 100, 300 + round % 5 * 100);
            product.light.set_brightness(clocks(level));
            product.light.set_ceiling(clocks(ceiling));
            let (zones, zone) = (product.light.chip_mut(), Zone::new(31));
            let is_dark = round % 2 == 0;
            (zones.set_duty(zone, if is_dark { Duty::OFF } else { Duty::FULL })).unwrap();
            product.poll();
            let mut expected = [f64::from(level.min(ceiling)); 24];
            if is_dark {
                expected[23] = 0.0;
            }
            assert_eq!(product.monitor.light()[8..], expected, "{round}");
            if product.light.state() == State::Degraded {
                break;
            }
            assert!(product.monitor.millis() < 30_000);
        }
        assert_eq!(product.monitor.dark_zones()[0], 5);
    }
}

#[test]
fn so_does_a_fade_and_a_cap() {
    let mut product = separate(PLAIN);
    product.monitor.set_open(7, true);
    product.run_until_trial_of(0);
    product.light.fade_to(Brightness::FULL, Millis::new(300));
    product.run(320);
    assert_eq!(product.monitor.light()[8..], [1024.0; 24]);
    product.light.chip_mut().set_cap(duty(256));
    product.poll();
    assert_eq!(product.monitor.light()[8..], [256.0; 24]);
    product.recover_to(State::Degraded);
    assert_eq!(product.monitor.dark_zones(), [7]);
}

#[test]
fn no_trial_is_brighter_than_the_level_and_the_string_is_still_found() {
    // The model's chip tests a string from a duty of 33.
    for (config, level) in [(PLAIN, 33), (PLAIN, 60), (CHARGED, 33), (CHARGED, 60)] {
        let mut product = joined(config);
        product.light.set_ceiling(clocks(level));
        product.run(10);
        product.monitor.reset_light_range();
        product.monitor.set_open(22, true);
        product.run(100);
        product.recover_to(State::Degraded);
        assert_eq!(product.monitor.dark_zones(), [22]);
        assert_eq!(product.monitor.peak(), f64::from(level));
    }
}

#[test]
fn that_holds_with_vset() {
    let monitor = untraced::<4>(PLAIN);
    let panel = monitor.with_shared_enable().with_master();
    let panel = panel.with_vset(monitor.vset(3_300), VSET);
    let light = Supervisor::new(panel, monitor.wired_pins());
    let mut product = Product::lit(monitor, light);
    // A duty of 49 at the least current.
    product.light.set_brightness(clocks(20));
    product.run(100);
    product.monitor.reset_light_range();
    product.monitor.set_open(9, true);
    product.recover_to(State::Degraded);
    assert_eq!(product.monitor.dark_zones(), [9]);
    assert!((19.5..20.5).contains(&product.monitor.peak()));
}

#[test]
fn a_level_that_falls_during_a_search_shows_at_once_and_blames_no_one() {
    for (after, level) in (0..1_400).step_by(70).zip([0, 5, 40].into_iter().cycle()) {
        let mut product = joined(PLAIN);
        product.monitor.set_open(23, true);
        product.run_until_trial_of(0);
        product.run(after);
        product.light.set_ceiling(clocks(level));
        product.poll();
        product.monitor.reset_light_range();
        product.run(3_000);
        assert_eq!(product.monitor.peak(), f64::from(level));
        // A fault that is too dim to trip leaves the rest lit, and is found once it does.
        assert_eq!(product.monitor.light()[..23], [f64::from(level); 23]);
        product.light.set_ceiling(HALF);
        product.run(4_000);
        assert_eq!(product.monitor.dark_zones(), [23], "{after}");
    }
}

#[test]
fn a_zone_that_the_user_retires_during_a_search_goes_dark_and_outlasts_try_again() {
    for (after, zone) in (0..1_600)
        .step_by(50)
        .flat_map(|after| [(after, 22), (after, 16)])
    {
        let mut product = joined(PLAIN);
        product.monitor.set_open(22, true);
        product.run_until_trial_of(0);
        product.run(after);
        product.light.chip_mut().retire(Zone::new(zone)).unwrap();
        product.poll();
        assert_eq!(product.monitor.light()[zone], 0.0);
        product.run(4_000);
        let mut dark = vec![zone, 22];
        dark.dedup();
        assert_eq!(product.monitor.dark_zones(), dark, "{after}");

        product.monitor.set_open(22, false);
        product.light.try_again();
        product.recover_to(State::On);
        assert_eq!(product.monitor.dark_zones(), [zone], "{after}");
    }
}

#[test]
fn a_fault_that_is_gone_by_the_search_leaves_the_panel_whole() {
    let mut product = separate(PLAIN);
    product.monitor.set_open(22, true);
    product.run_until_trial_of(16);
    product.monitor.set_open(22, false);
    product.recover_to(State::On);
    assert_eq!(product.monitor.light(), [512.0; 32]);
}

#[test]
fn a_fault_that_no_trial_shows_does_not_blink_for_good() {
    // This chip's filter needs a duty of 120, which the pins were not told.
    let mut product = separate(PLAIN.with_cp2_picofarads(100));
    product.monitor.set_open(22, true);
    assert!(product.recover_to(State::Degraded) < 2_000);
    assert_eq!(product.monitor.dark_zones(), Vec::from_iter(16..24));
}

#[test]
fn joined_chips_that_have_all_latched_are_not_named_and_try_again_relights_them() {
    let mut product = joined(PLAIN);
    let chips = product.monitor.chips.clone();
    chips
        .iter()
        .for_each(|chip| chip.inject(Fault::OverCurrent));
    product.recover_to(State::Degraded);
    let last = std::iter::from_fn(|| product.light.next_event()).last();
    let fault = PanelFault::Somewhere(Protection::OverVoltageOrCurrent);
    assert_eq!(last.map(|(_, event)| event), Some(Event::Degraded(fault)));
    assert_eq!(product.monitor.light(), [0.0; 32]);

    chips
        .iter()
        .for_each(|chip| chip.remove(Fault::OverCurrent));
    product.light.try_again();
    product.recover_to(State::On);
    assert_eq!(product.monitor.light(), [512.0; 32]);
}
