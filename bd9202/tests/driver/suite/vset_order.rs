//! When VSET moves: after the duties that fall have been taken up, and only while there is a VREG.

use std::time::Duration;

use backlight_sim::{Failure, Sim};
use backlight_tests::assert_near;
use backlight_tests::rig::Rng;
use bd9202::{Brightness, Duty, Finding, Millis, PanelError, Zone};

use super::monitor::{Monitor, VSET};
use super::{Flavour, Supervisor, duty, model};

const HALF: Brightness = Brightness::linear(0x8000);

/// Each millisecond of the PWM period, on the usual board and on the slowest.
fn at_each_phase(test: impl Fn(&Monitor<2>, Duration)) {
    for (brt_ohms, period_ms) in [(51_000, 2), (300_000, 11)] {
        for phase in 0..period_ms {
            let config = model::Config::new().with_brt_ohms(brt_ohms);
            let monitor = Monitor::on(&Sim::new(), config);
            test(&monitor, Duration::from_millis(phase));
            assert_eq!(monitor.sim.breaches(), []);
        }
    }
}

/// Zone 9 was at half the light, and has fallen to `clocks` while the others rose to full.
fn assert_no_flash(monitor: &Monitor<2>, clocks: f64) {
    assert_near(monitor.peaks()[9], 512.0, 1.0);
    assert_near(monitor.light()[9], clocks, 1.0);
    assert_near(monitor.light()[8], 1024.0, 1.0);
}

#[test]
fn a_zone_that_falls_does_not_flash_as_the_level_rises() {
    for (way, clocks) in [100.0, 100.0, 0.0].into_iter().enumerate() {
        at_each_phase(|monitor, phase| {
            let panel = monitor.with_shared_enable().with_master();
            let mut panel = panel.with_vset(monitor.vset(3_300), VSET);
            panel.init().wait().unwrap();
            panel.set_brightness(HALF).wait().unwrap();
            monitor.reset_light_range();
            monitor.sim.advance(phase);

            let zone = Zone::new(9);
            match way {
                0 => panel.set_duty(zone, duty(100)).wait().unwrap(),
                1 => panel.set_gain(zone, duty(100).to_brightness()).unwrap(),
                _ => panel.retire(zone).unwrap(),
            }
            panel.set_brightness(Brightness::FULL).wait().unwrap();
            assert_no_flash(monitor, clocks);
        });
    }
}

#[test]
fn nor_under_a_supervisor_which_needs_no_delay() {
    for polls_between in [0, 1] {
        at_each_phase(|monitor, phase| {
            let panel = monitor.without_enable().with_master();
            let panel = panel.with_vset(monitor.vset(3_300), VSET);
            let mut light = Supervisor::new(panel, monitor.wired_pins());
            light.set_brightness(HALF);
            light.power_up();
            monitor.poll(&mut light, 50);
            monitor.reset_light_range();
            monitor.sim.advance(phase);

            light.chip_mut().set_duty(Zone::new(9), duty(100)).unwrap();
            monitor.poll(&mut light, polls_between);
            light.set_brightness(Brightness::FULL);
            monitor.poll(&mut light, 15);
            assert_no_flash(monitor, 100.0);
        });
    }
}

#[test]
fn a_level_that_rises_with_no_fall_does_not_wait() {
    let monitor = Monitor::<2>::new();
    let panel = monitor.with_shared_enable().with_master();
    let mut panel = panel.with_vset(monitor.vset(3_300), VSET);
    panel.init().wait().unwrap();
    let start = monitor.sim.now();
    for level in [Brightness::linear(1_000), HALF, Brightness::FULL] {
        panel.set_brightness(level).wait().unwrap();
    }
    // The frames take 0.8 ms.
    assert!(monitor.sim.now() - start < Duration::from_millis(1));
    assert_near(monitor.chips[0].vset_volts(), 2.0, 0.001);
}

#[test]
fn a_moving_picture_does_not_hold_a_fade_back() {
    let (monitor, mut rng) = (Monitor::<2>::new(), Rng::with_seed(3));
    let panel = monitor.with_shared_enable().with_master();
    let panel = panel.with_vset(monitor.vset(3_300), VSET);
    let mut light = Supervisor::new(panel, monitor.wired_pins());
    light.set_brightness(HALF);
    light.power_up();
    monitor.poll(&mut light, 50);

    light.fade_to(Brightness::FULL, Millis::new(200));
    // At 250 frames a second, for the fade and two waits.
    for _ in 0..(200 + 2 * 14) / 4 + 1 {
        let mut picture = [(); 2].map(|()| [(); 8].map(|()| duty(rng.u16(..=1024))));
        picture[0][0] = Duty::FULL;
        light.chip_mut().set_all(&picture);
        monitor.poll(&mut light, 4);
    }
    assert_near(monitor.light()[0], 1024.0, 1.0);
}

#[test]
fn vset_is_at_0_v_whenever_en_is_low() {
    macro_rules! test {
        ($wiring:ident) => {
            let monitor = Monitor::<2>::new();
            let panel = monitor.$wiring().with_master();
            let mut panel = panel.with_vset(monitor.vset(3_300), VSET);
            let (mut pins, mut delay) = (monitor.wired_pins(), monitor.sim.delay());
            panel.set_brightness(HALF).wait().unwrap();
            panel.power_up().wait().unwrap();
            panel.power_down().wait().unwrap();
            assert_eq!(monitor.chips[1].vset_volts(), 0.0);
            panel.power_up().wait().unwrap();
            panel.clear_latch(&mut pins).wait().unwrap();
            assert_near(monitor.peaks()[0], 512.0, 1.0);

            monitor.break_string(Zone::new(9), model::Fault::LedOpen);
            let finding = panel.retire_faulty_zone(&mut pins, &mut delay).wait();
            assert_eq!(finding, Ok(Finding::Retired(Zone::new(9))));

            let mut light = Supervisor::new(panel, pins);
            light.power_down();
            monitor.poll(&mut light, 5);
            assert_eq!(monitor.chips[1].vset_volts(), 0.0);
            for request in [Supervisor::power_up, Supervisor::try_again] {
                request(&mut light);
                monitor.poll(&mut light, 50);
                assert_near(monitor.light()[0], 512.0, 1.0);
            }
            assert_eq!(monitor.sim.breaches(), []);
        };
    }
    test!(with_shared_enable);
    test!(with_own_enables);
}

#[test]
fn a_supervisor_keeps_vset_up_on_a_panel_that_it_adopts_or_refreshes() {
    let monitor = Monitor::<2>::new();
    let (en, vset) = (monitor.en(), monitor.vset(3_300));
    let wired = |vset| {
        let panel = monitor.without_enable();
        let panel = panel.with_enable(en.clone(), monitor.sim.delay(), bd9202::Config::new());
        panel.with_master().with_vset(vset, VSET)
    };
    let mut boot_loader = wired(vset);
    boot_loader.set_brightness(HALF).wait().unwrap();
    boot_loader.power_up().wait().unwrap();
    monitor.reset_light_range();

    let mut light = Supervisor::new(wired(boot_loader.release().1), monitor.wired_pins());
    light.adopt(HALF);
    monitor.poll(&mut light, 50);
    light.refresh();
    monitor.poll(&mut light, 50);
    assert_near(monitor.troughs()[0], 512.0, 1.0);
    assert_eq!(monitor.sim.breaches(), []);
}

#[test]
fn en_stays_high_until_vset_has_fallen() {
    let monitor = Monitor::<1>::new();
    let panel = monitor.with_shared_enable().with_master();
    let mut panel = panel.with_vset(monitor.vset(3_300), VSET);
    panel.init().wait().unwrap();
    monitor.sim.fail_access(0, Failure::ALL[0]);
    assert!(matches!(
        panel.power_down().wait(),
        Err(PanelError::Vset(_))
    ));
    assert!(monitor.en().is_driven_high());
    panel.power_down().wait().unwrap();
    assert!(!monitor.en().is_driven_high());
    assert_eq!(monitor.sim.breaches(), []);
}
