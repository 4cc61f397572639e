//! Finding the faulty string from the FAIL pins.

use std::time::Duration;

use backlight_sim::{EventKind, Sim};
use bd9202::{Brightness, FaultPins, Finding, NoPin, Protection, Zone};
use model::Fault;

use super::monitor::{Monitor, Shared};
use super::{Bd9202, Flavour, Panel, model};

const KINDS: [fn(model::Channel) -> Fault; 2] = [Fault::LedOpen, Fault::LedShort];

fn lit<const N: usize>(monitor: &Monitor<N>) -> Shared<N> {
    let mut panel = monitor.with_shared_enable();
    panel.init().wait().unwrap();
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    panel
}

fn trials(sim: &Sim) -> usize {
    let settling = EventKind::Wait(Duration::from_millis(100));
    sim.trace()
        .iter()
        .filter(|event| event.kind() == settling)
        .count()
}

fn all_lit_but(zones: usize, dark: &[usize]) -> Vec<f64> {
    (0..zones)
        .map(|zone| if dark.contains(&zone) { 0.0 } else { 1024.0 })
        .collect()
}

#[test]
fn any_one_of_32_strings_is_found_in_14_trials_whether_or_not_pwmrst_clears_a_latch() {
    for (index, kind) in (0..32).flat_map(|index| KINDS.map(|kind| (index, kind))) {
        for clears in [true, false] {
            let monitor = Monitor::<4>::on(
                &Sim::new(),
                model::Config::new().with_pwmrst_clears_latches(clears),
            );
            let (mut panel, mut pins) = (lit(&monitor), monitor.fail2());
            monitor.break_string(Zone::new(index), kind);
            let finding = panel
                .retire_faulty_zone(&mut pins, &mut monitor.sim.delay())
                .wait();
            assert_eq!(finding, Ok(Finding::Retired(Zone::new(index))));
            assert!(trials(&monitor.sim) <= 14);
            assert_eq!(monitor.light(), all_lit_but(32, &[index]));
            assert_eq!(
                (pins.protection(), monitor.sim.breaches()),
                (Ok(Protection::Normal), vec![])
            );
        }
    }
}

#[test]
fn any_two_faulty_strings_are_found_one_after_the_other() {
    for (first, second) in (0..16).flat_map(|first| (0..first).map(move |second| (first, second))) {
        for kinds in 0..4 {
            let monitor = Monitor::<2>::new();
            monitor.sim.set_tracing(false);
            let (mut panel, mut pins) = (lit(&monitor), monitor.wired_pins());
            monitor.break_string(Zone::new(first), KINDS[kinds % 2]);
            monitor.break_string(Zone::new(second), KINDS[kinds / 2]);
            let mut search = || {
                panel
                    .retire_faulty_zone(&mut pins, &mut monitor.sim.delay())
                    .wait()
                    .unwrap()
            };
            let findings = [search(), search(), search()];
            assert_eq!(
                findings[2],
                Finding::NoFault,
                "{first}, {second}, {kinds}: {findings:?}"
            );
            assert_eq!(
                monitor.light(),
                all_lit_but(16, &[first, second]),
                "{kinds}"
            );
        }
    }
}

#[test]
fn with_own_pins_and_own_en_the_other_chips_stay_lit_and_trials_are_dim() {
    let monitor = Monitor::<3>::new();
    let mut panel = monitor.with_own_enables();
    panel.init().wait().unwrap();
    panel
        .set_brightness(Brightness::linear(0x4000))
        .wait()
        .unwrap();
    monitor.break_string(Zone::new(8), Fault::LedShort);
    monitor.reset_light_range();
    let finding = panel
        .retire_faulty_zone(&mut monitor.own_pins(), &mut monitor.sim.delay())
        .wait();
    assert_eq!(finding, Ok(Finding::Retired(Zone::new(8))));
    assert!(trials(&monitor.sim) <= 12);
    let troughs = monitor.each_zone(|chip, channel| chip.trough_light(channel));
    assert_eq!([&troughs[..8], &troughs[16..]].concat(), [0.25; 16]);
    assert_eq!(
        monitor.chips[1].peak_light(model::Channel::Led1) * 1024.0,
        84.0
    );
}

#[test]
fn a_paired_panel_without_en_is_searched_by_pwmrst() {
    let monitor = Monitor::<2>::new();
    let mut panel = Panel::new(monitor.without_enable().release().map(Bd9202::paired));
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    monitor.break_string(Zone::new(11), Fault::LedOpen);
    let finding = panel
        .retire_faulty_zone(&mut monitor.fail2(), &mut monitor.sim.delay())
        .wait();
    assert_eq!(finding, Ok(Finding::Retired(Zone::new(5))));
    assert_eq!(monitor.light(), all_lit_but(16, &[10, 11]));
}

#[test]
fn it_says_when_it_is_not_sure_and_then_retires_nothing() {
    type Case = fn(&Monitor<2>, &mut Shared<2>);
    let cases: [Case; 3] = [
        // Of the last two strings of a chip, either may be the shorted one.
        |monitor, panel| {
            (2..8).for_each(|zone| panel.retire(Zone::new(zone)).unwrap());
            monitor.break_string(Zone::new(1), Fault::LedShort);
        },
        // It is gone after the first trial.
        |monitor, _| {
            monitor.break_string(Zone::new(3), Fault::LedOpen);
            let chip = monitor.chips[0].clone();
            monitor.sim.before_frame(25, move || {
                chip.remove(Fault::LedOpen(model::Channel::Led4))
            });
        },
        |monitor, _| monitor.chips[1].inject(Fault::OverCurrent),
    ];
    for case in cases {
        let monitor = Monitor::<2>::new();
        let mut panel = lit(&monitor);
        case(&monitor, &mut panel);
        let retired = panel.retired().count();
        let finding = panel
            .retire_faulty_zone(&mut monitor.wired_pins(), &mut monitor.sim.delay())
            .wait();
        assert_eq!(
            (finding, panel.retired().count()),
            (Ok(Finding::Unsure), retired)
        );
    }

    // The latch cannot be cleared, or FAIL2 cannot be read.
    let monitor = Monitor::<2>::on(
        &Sim::new(),
        model::Config::new().with_pwmrst_clears_latches(false),
    );
    let (mut panel, mut delay) = (monitor.without_enable(), monitor.sim.delay());
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    monitor.break_string(Zone::new(3), Fault::LedOpen);
    assert_eq!(
        panel
            .retire_faulty_zone(&mut monitor.fail2(), &mut delay)
            .wait(),
        Ok(Finding::Unsure)
    );
    assert_eq!(
        panel
            .retire_faulty_zone(&mut FaultPins::new(NoPin, NoPin), &mut delay)
            .wait(),
        Ok(Finding::Unsure)
    );
    assert_eq!(monitor.light()[8..], [1024.0; 8]);
}
