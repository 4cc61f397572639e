//! Strings that need less voltage at less current, and a VSET that comes through a filter.

use std::time::Duration;

use backlight_sim::{EventKind, Sim};
use backlight_tests::assert_near;
use bd9202::{Brightness, Finding, Micros, Millis, State, VsetRange, Zone};

use super::monitor::{Monitor, VSET};
use super::parts::Parts;
use super::product::{HALF, PLAIN, Product, untraced};
use super::{Backlight, Flavour, Supervised, Supervisor};

const fn filtered(milliamps: f64, ohms_per_led: f64, millis: u64) -> Parts {
    Parts {
        milliamps,
        ohms_per_led,
        vset_filter: Duration::from_millis(millis),
        ..Parts::TYPICAL
    }
}

/// Runs `$test` on a supervised panel of `$parts` whose VSET has `$range`, at full light.
macro_rules! with_vset {
    ($wiring:ident, $parts:expr, $range:expr) => {{
        let monitor = untraced::<2>($parts.model());
        let panel = monitor.$wiring().with_master();
        let panel = panel.with_vset(monitor.vset(3_300), $range);
        let light = Supervisor::new(panel, monitor.wired_pins());
        let mut product = Product::lit(monitor, light);
        product.light.set_brightness(Brightness::FULL);
        product.run(300);
        product
    }};
}

/// Whether the light comes back after a second off without a trip. The MCU sleeps deeply meanwhile,
/// so its output on VSET stops.
fn starts_cleanly<C: Supervised<P>, P>(mut product: Product<2, C, P>, refreshes: bool) -> bool {
    product.light.power_down();
    product.run(20);
    product.monitor.vset(3_300).release().set_volts(0.0);
    product.run(1_000);
    if refreshes {
        product.light.refresh();
    }
    product.light.power_up();
    product.run(500);
    product.light.next_event().is_none() && product.monitor.light()[0] > 1_020.0
}

#[test]
fn a_filtered_vset_has_risen_before_the_strings_light() {
    for parts in [filtered(110.0, 3.0, 2), filtered(98.4, 4.0, 10)] {
        let range = parts.range();
        for refreshes in [false, true] {
            let starts = [
                starts_cleanly(with_vset!(with_shared_enable, parts, range), refreshes),
                starts_cleanly(with_vset!(with_own_enables, parts, range), refreshes),
                starts_cleanly(with_vset!(without_enable, parts, range), refreshes),
            ];
            assert_eq!(starts, [true; 3], "{parts:?}");
        }
        let no_wait = range.with_rise_time(Micros::new(0));
        assert!(!starts_cleanly(
            with_vset!(with_shared_enable, parts, no_wait),
            false
        ));

        let monitor = untraced::<2>(parts.model());
        let panel = monitor.with_shared_enable().with_master();
        let mut panel = panel.with_vset(monitor.vset(3_300), range);
        panel.set_brightness(Brightness::FULL).wait().unwrap();
        for _ in 0..2 {
            panel.power_up().wait().unwrap();
            monitor.pass(300);
            assert_near(monitor.light()[0], 1024.0, 1.0);
            panel.power_down().wait().unwrap();
            monitor.pass(1_000);
        }
    }
}

#[test]
fn so_it_has_on_a_running_dark_panel_that_is_given_its_vset() {
    let monitor = untraced::<1>(filtered(98.4, 4.0, 2).model());
    let vset = monitor.vset(3_300);
    let mut panel = monitor
        .with_shared_enable()
        .with_master()
        .with_vset(vset, VSET);
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    panel.power_up().wait().unwrap();
    monitor.pass(300);
    panel.set_brightness(Brightness::OFF).wait().unwrap();
    // The MCU restarts, which stops its output.
    let (panel, vset) = panel.release();
    monitor.vset(3_300).release().set_volts(0.0);
    monitor.pass(100);
    let mut panel = panel.with_master().with_vset(vset, VSET);
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    monitor.pass(100);
    assert_near(monitor.light()[0], 1024.0, 1.0);
}

#[test]
fn a_slower_filter_needs_its_rise_time() {
    let parts = filtered(150.0, 4.0, 30);
    let starts = |range| starts_cleanly(with_vset!(with_shared_enable, parts, range), false);
    assert!(!starts(parts.range()));
    assert!(starts(parts.range_for_the_filter()));
}

#[test]
fn a_large_fall_of_vset_needs_a_fade_or_a_narrower_range() {
    // From 150 mA to 63 mA, 48 Ω lose 4.2 V.
    let wide = filtered(150.0, 4.0, 0);
    for (parts, millis, trips) in [
        (wide, 0, true),
        (wide, 300, false),
        (wide.dimmed_by_vset(), 0, false),
    ] {
        let mut product = with_vset!(with_shared_enable, parts, parts.range());
        (product.light).fade_to(Brightness::linear(0x4000), Millis::new(millis));
        product.run(500);
        assert_eq!(product.light.next_event().is_some(), trips, "{millis}");
        product.recover_to(State::On);
    }
}

/// The microseconds that `call` spends in delays.
fn waits<T>(sim: &Sim, call: impl FnOnce() -> T) -> (T, u128) {
    sim.clear_trace();
    let result = call();
    let times = sim.trace().into_iter().map(|event| match event.kind() {
        EventKind::Wait(time) => time.as_micros(),
        _ => 0,
    });
    (result, times.sum())
}

/// Each call's wait: a power-up, a second one, two tries, and the search for an open string.
fn call_times(range: Option<VsetRange>) -> [u128; 5] {
    let monitor = Monitor::<4>::on(&Sim::new(), PLAIN);
    let (sim, mut pins) = (&monitor.sim, monitor.wired_pins());
    macro_rules! times {
        ($panel:expr) => {{
            let mut panel = $panel;
            panel.set_brightness(HALF).wait().unwrap();
            let [first, second] = [(); 2].map(|()| waits(sim, || panel.power_up().wait().unwrap()));
            monitor.set_open(31, true);
            let tries = [(); 2].map(|()| waits(sim, || panel.clear_latch(&mut pins).wait()));
            let search = || panel.retire_faulty_zone(&mut pins, &mut sim.delay()).wait();
            let (finding, search) = waits(sim, search);
            assert_eq!(finding, Ok(Finding::Retired(Zone::new(31))));
            [first.1, second.1, tries[0].1, tries[1].1, search]
        }};
    }
    let panel = monitor.with_shared_enable().with_master();
    match range {
        Some(range) => times!(panel.with_vset(monitor.vset(3_300), range)),
        None => times!(panel),
    }
}

#[test]
fn the_rise_adds_10_ms_to_a_call_at_most_however_often_that_restarts() {
    let plain = call_times(None);
    assert_eq!(plain[..4], [20_000, 0, 120_000, 640_000]);
    assert_eq!(call_times(Some(VSET.with_rise_time(Micros::new(0)))), plain);
    let search = plain[4];
    assert_eq!(
        call_times(Some(VSET)),
        [30_000, 0, 130_000, 650_000, search]
    );
}

#[test]
fn a_fade_counts_the_rise_towards_its_duration() {
    let monitor = Monitor::<1>::new();
    let panel = monitor.with_shared_enable().with_master();
    let mut panel = panel.with_vset(monitor.vset(3_300), VSET);
    monitor.sim.fail_access(0, backlight_sim::Failure::ALL[0]);
    panel.power_up().wait().unwrap_err();
    let mut delay = monitor.sim.delay();
    let fade = || panel.fade_to(HALF, Millis::new(200), &mut delay).wait();
    assert_eq!(waits(&monitor.sim, fade), (Ok(()), 200_000));
}
