//! Panels on shared EN and FAIL lines, their adoption, and retired zones.

use backlight_sim::{EventKind, Failure};
use bd9202::{Brightness, ChipIndex, Duty, Error, Health, PanelError, Protection, Zone};
use model::Fault;

use super::monitor::Monitor;
use super::{Flavour, duty, model};

fn ramp<const N: usize>() -> [[Duty; 8]; N] {
    std::array::from_fn(|chip| std::array::from_fn(|at| duty((100 + 8 * chip + at) as u16)))
}

fn ramp_light(zones: u16) -> Vec<f64> {
    (100..100 + zones).map(f64::from).collect()
}

#[test]
fn one_en_line_powers_all_chips_and_nothing_is_clocked_while_it_is_low() {
    let monitor = Monitor::<4>::new();
    let mut panel = monitor.with_shared_enable();
    panel.init().wait().unwrap();
    panel.set_all(&ramp()).wait().unwrap();
    assert_eq!(monitor.light(), ramp_light(32));
    assert_eq!(
        (panel.read_duties().wait(), panel.duties()),
        (Ok(ramp()), ramp())
    );

    panel.power_down().wait().unwrap();
    monitor.sim.clear_trace();
    let mut pins = monitor.wired_pins();
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    panel.refresh().wait().unwrap();
    assert_eq!(panel.check().wait(), Ok(Health::Intact));
    assert_eq!(
        panel.clear_latch(&mut pins).wait(),
        Ok(Protection::NotObservable)
    );
    let read = panel.read_duties().wait();
    assert!(matches!(read, Err(PanelError::Chip(_, Error::PoweredDown))));
    assert_eq!(
        (monitor.sim.trace(), panel.out_of_step().count()),
        (vec![], 0)
    );

    panel.power_up().wait().unwrap();
    assert_eq!(monitor.light(), [1024.0; 32]);
    assert_eq!(monitor.sim.breaches(), []);
    let (_, enable) = panel.release();
    assert!(enable.release().0.is_driven_high());
}

#[test]
fn sixteen_chips_wait_once() {
    let (shared, separate) = (Monitor::<16>::new(), Monitor::<16>::new());
    shared.with_shared_enable().init().wait().unwrap();
    separate.with_own_enables().init().wait().unwrap();
    for monitor in [shared, separate] {
        // Two waits of 10 ms, and for each chip seven frames of 16 µs.
        assert_eq!(monitor.sim.now().as_micros(), 20_000 + 16 * 7 * 16);
        assert!(monitor.chips.iter().all(|chip| chip.registers()[0] == 1));
        assert_eq!(monitor.sim.breaches(), []);
    }
}

#[test]
fn a_latch_shows_on_wired_and_on_own_pins_and_is_cleared() {
    let monitor = Monitor::<3>::new();
    let (mut panel, mut wired, mut own) = (
        monitor.with_shared_enable(),
        monitor.wired_pins(),
        monitor.own_pins(),
    );
    panel.init().wait().unwrap();
    panel.set_all(&ramp()).wait().unwrap();
    assert_eq!(panel.protection(&mut own), Ok(Protection::Normal));
    assert!(!panel.is_blind(Zone::new(23), &own) && panel.is_blind(Zone::new(24), &wired));

    monitor.break_string(Zone::new(9), Fault::LedOpen);
    assert_eq!(panel.protection(&mut own), Ok(Protection::LedOpenOrShort));
    monitor.chips[2].inject(Fault::OverVoltage);
    assert_eq!(panel.clear_latch(&mut wired).wait(), Ok(Protection::Both));
    assert_eq!(panel.protection(&mut own), Ok(Protection::Both));
    monitor.chips[1].remove(Fault::LedOpen(model::Channel::Led2));
    assert_eq!(
        panel.clear_latch(&mut own).wait(),
        Ok(Protection::OverVoltageOrCurrent)
    );
    monitor.chips[2].remove(Fault::OverVoltage);
    let by_reset = panel
        .clear_latch_by_reset(&mut wired, &mut monitor.sim.delay())
        .wait();
    assert_eq!(
        (by_reset, monitor.light()),
        (Ok(Protection::Normal), ramp_light(24))
    );
}

#[test]
fn check_names_the_chips_that_it_restored() {
    let monitor = Monitor::<4>::new();
    let mut panel = monitor.without_enable();
    panel.set_all(&ramp()).wait().unwrap();
    monitor.chips[1].brown_out();
    monitor.chips[3].brown_out();
    monitor.chips[2].inject(Fault::ThermalShutdown);
    let error = panel.check().wait().unwrap_err();
    assert!(matches!(error, PanelError::Chip(chip, Error::NotRestored) if chip.get() == 2));
    assert_eq!(Vec::from_iter(panel.restored().map(ChipIndex::get)), [1, 3]);
    monitor.chips[2].remove(Fault::ThermalShutdown);
    assert_eq!(panel.check().wait(), Ok(Health::Restored));
    assert_eq!(Vec::from_iter(panel.restored().map(ChipIndex::get)), [2]);
    assert_eq!(monitor.light(), ramp_light(32));
}

#[test]
fn whatever_fails_in_adopt_no_running_chip_is_darkened() {
    // One write of EN and 18 reads for each chip.
    for (access, &failure) in
        (0..=73).flat_map(|access| Failure::ALL.iter().map(move |f| (access, f)))
    {
        let monitor = Monitor::<4>::new();
        let mut before = monitor.with_shared_enable();
        before.init().wait().unwrap();
        before.set_all(&ramp()).wait().unwrap();
        monitor.reset_light_range();

        let mut panel = monitor.with_shared_enable();
        monitor.sim.fail_access(access, failure);
        let result = panel.adopt().wait();
        monitor.sim.clear_schedule();
        // The chips that share a line try it in turn, so a single failure of EN is made good.
        assert_eq!(result.is_ok(), access == 73);
        assert_eq!(panel.check().wait().is_ok(), access == 0 || access == 73);
        panel.adopt().wait().unwrap();
        assert_eq!(
            (panel.check().wait(), panel.duties()),
            (Ok(Health::Intact), ramp())
        );
        let troughs = monitor.each_zone(|chip, channel| chip.trough_light(channel) * 1024.0);
        assert_eq!(troughs, ramp_light(32), "access {access}");
    }
}

#[test]
fn a_chip_that_was_not_running_is_started_beside_the_adopted_ones() {
    let monitor = Monitor::<2>::new();
    monitor.without_enable().set_all(&ramp()).wait().unwrap();
    monitor.chips[0].brown_out();
    let mut panel = monitor.without_enable();
    panel.retire(Zone::new(15)).unwrap();
    let error = panel.adopt().wait().unwrap_err();
    assert!(matches!(error, PanelError::Chip(chip, Error::NotRunning) if chip.get() == 0));
    panel.set_duty(Zone::new(0), duty(5)).wait().unwrap();
    let expected = [&[5.0][..], &[0.0; 7], &ramp_light(15)[8..], &[0.0]].concat();
    assert_eq!(monitor.light(), expected);
}

#[test]
fn a_retired_zone_is_dark_whatever_is_asked_until_it_is_restored() {
    let monitor = Monitor::<2>::new();
    let (mut panel, zone) = (monitor.with_own_enables(), Zone::new(9));
    panel.init().wait().unwrap();
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    panel.retire(zone).unwrap();
    assert_eq!(Vec::from_iter(panel.out_of_step().map(ChipIndex::get)), [1]);
    panel.check().wait().unwrap();
    monitor.reset_light_range();

    panel.init().wait().unwrap();
    panel.set_all(&ramp()).wait().unwrap();
    panel.chips_mut()[1]
        .force_on(&[bd9202::Channel::Led2])
        .wait()
        .unwrap();
    panel.power_down().wait().unwrap();
    panel.power_up().wait().unwrap();
    monitor.chips[1].brown_out();
    panel.check().wait().unwrap();
    panel
        .set_brightness(Brightness::linear(0x8000))
        .wait()
        .unwrap();
    assert_eq!(monitor.light()[8..11], [512.0, 0.0, 512.0]);
    assert_eq!(monitor.chips[1].peak_light(model::Channel::Led2), 0.0);
    assert_eq!(Vec::from_iter(panel.retired()), [zone]);

    panel.restore(zone).unwrap();
    monitor.sim.clear_trace();
    panel.check().wait().unwrap();
    assert_eq!(
        (monitor.light(), panel.retired().count()),
        (vec![512.0; 16], 0)
    );
    assert!(
        !monitor
            .sim
            .trace()
            .iter()
            .any(|event| matches!(event.kind(), EventKind::Wait(_)))
    );

    let beyond = Zone::new(16);
    assert_eq!(
        [panel.retire(beyond), panel.restore(beyond)],
        [Err(PanelError::NoSuchZone(beyond)); 2]
    );
}
