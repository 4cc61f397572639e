//! The retry policy and the fault history. Each test runs across the clock's wrap as well.

use backlight_core::RetryAction::{ClearLatch, StayOff};
use backlight_core::{FaultHistory, Instant, Millis, Retry, RetryAction, RetryPolicy};

const POLICY: RetryPolicy = RetryPolicy::new(3, Millis::new(100))
    .with_longest_wait(Millis::new(300))
    .with_forgive_after(Millis::new(5000));

fn wait(ms: u32) -> RetryAction {
    RetryAction::Wait(Millis::new(ms))
}

fn on_each_clock(test: impl Fn(&dyn Fn(u32) -> Instant)) {
    for start in [0, u32::MAX - 50, u32::MAX - 250, u32::MAX - 3000] {
        test(&|ms| Instant::from_millis(start.wrapping_add(ms)));
    }
}

#[test]
fn waits_double_up_to_the_cap_and_then_it_stays_off_until_rearmed() {
    on_each_clock(|at| {
        let mut retry = Retry::new(POLICY);
        for (now, action) in [
            (0, wait(100)),
            (99, wait(1)),
            (100, ClearLatch),
            (110, wait(200)),
            (310, ClearLatch),
            (320, wait(300)),
            (700, ClearLatch),
        ] {
            assert_eq!(retry.on_fault(at(now)), action, "at {now}");
        }
        assert!(!retry.has_given_up());
        assert_eq!(retry.on_fault(at(710)), StayOff);
        // A chip that is off shows no fault, and that must not count as recovery.
        retry.on_no_fault(at(720));
        retry.on_no_fault(at(100_000));
        assert!(retry.has_given_up());
        assert_eq!(retry.on_fault(at(200_000)), StayOff);
        retry.rearm();
        assert_eq!(retry.on_fault(at(200_001)), wait(100));
    });
}

#[test]
fn only_a_long_quiet_time_gives_the_tries_back() {
    on_each_clock(|at| {
        for (quiet, action) in [(4999, wait(200)), (5000, wait(100))] {
            let mut retry = Retry::new(POLICY);
            assert_eq!(retry.on_fault(at(0)), wait(100));
            assert_eq!(retry.on_fault(at(100)), ClearLatch);
            retry.on_no_fault(at(200));
            retry.on_no_fault(at(300));
            assert_eq!(retry.on_fault(at(200 + quiet)), action);
        }
    });
}

#[test]
fn forgiveness_outlasts_a_whole_turn_of_the_clock() {
    let at = Instant::from_millis;
    let mut retry = Retry::new(RetryPolicy::new(1, Millis::new(0)));
    assert_eq!(retry.on_fault(at(0)), ClearLatch);
    retry.on_no_fault(at(10));
    retry.on_no_fault(at(60_010));
    assert_eq!(retry.on_fault(at(20)), ClearLatch);
}

#[test]
fn a_permanent_fault_runs_out_of_tries_however_seldom_it_is_polled() {
    let mut retry = Retry::new(POLICY);
    let actions = (0..20).map(|hour| retry.on_fault(Instant::from_millis(hour * 3_600_000)));
    assert_eq!(actions.filter(|&action| action == ClearLatch).count(), 3);
}

#[test]
fn a_chattering_pin_causes_no_restart() {
    on_each_clock(|at| {
        let mut retry = Retry::new(POLICY);
        for now in (0..2000).step_by(20) {
            assert_eq!(retry.on_fault(at(now)), wait(100));
            retry.on_no_fault(at(now + 10));
        }
    });
}

#[test]
fn extreme_policies_hold() {
    let now = Instant::from_millis(0);
    assert_eq!(
        Retry::new(RetryPolicy::new(0, Millis::new(5))).on_fault(now),
        StayOff
    );

    let mut retry = Retry::new(RetryPolicy::new(u8::MAX, Millis::new(1)));
    let mut now = 0_u32;
    for tries in 0..255 {
        let expected = 2_u32.saturating_pow(tries);
        assert_eq!(retry.on_fault(Instant::from_millis(now)), wait(expected));
        // Weeks between two readings would look like a step back.
        let mut left = expected;
        while left != 0 {
            let time = left.min(if now > u32::MAX - (1 << 24) {
                50_000
            } else {
                1 << 24
            });
            (now, left) = (now.wrapping_add(time), left - time);
            let action = if left == 0 { ClearLatch } else { wait(left) };
            assert_eq!(retry.on_fault(Instant::from_millis(now)), action);
        }
    }
    assert_eq!(retry.on_fault(Instant::from_millis(now)), StayOff);
}

#[test]
fn the_history_keeps_the_newest_in_order() {
    on_each_clock(|at| {
        let mut history = FaultHistory::<char, 3>::default();
        assert_eq!(history.iter().count(), 0);
        for (ms, fault) in [(0, 'a'), (40, 'b'), (80, 'c'), (400, 'd')] {
            history.record(at(ms), fault);
        }
        let ages = history
            .iter()
            .map(|(when, fault)| (at(500).since(when).get(), fault));
        assert_eq!(
            ages.collect::<Vec<_>>(),
            [(460, 'b'), (420, 'c'), (100, 'd')]
        );
        assert_eq!(history.total(), 4);
        for fault in 'e'..='k' {
            history.record(at(600), fault);
        }
        assert_eq!(
            String::from_iter(history.iter().map(|(_, fault)| fault)),
            "ijk"
        );
    });
}
