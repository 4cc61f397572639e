//! What shows when a change of duty meets a start of the PWM, or a rewrite of every register.

use backlight_core::IntoDriver;
use backlight_sim::Failure;
use bd9202::registers::{PWMCNT, PwmCnt};
use bd9202::{Brightness, Config, Duty, Millis, Zone};

use super::monitor::{Monitor, Pins, VSET};
use super::{Bd9202, Flavour, Supervised, Supervisor, duty};

/// Calls `$test(&monitor, driver)` for one chip and for panels, on each kind of wiring.
macro_rules! on_each_wiring {
    ($test:ident) => {
        let on = Monitor::<1>::new();
        $test(&on, Bd9202::new(on.chips[0].spi()));
        let on = Monitor::<1>::new();
        $test(&on, Bd9202::new(on.chips[0].spi()).write_only());
        let on = Monitor::<1>::new();
        let chip = Bd9202::new(on.chips[0].spi()).write_only();
        $test(
            &on,
            chip.with_enable(on.en(), on.sim.delay(), Config::new()),
        );
        let on = Monitor::<2>::new();
        $test(&on, on.without_enable());
        let on = Monitor::<2>::new();
        let chips = on
            .chips
            .each_ref()
            .map(|chip| Bd9202::new(chip.spi()).write_only());
        $test(&on, super::Panel::new(chips));
        let on = Monitor::<2>::new();
        $test(&on, on.with_shared_enable());
        let on = Monitor::<2>::new();
        $test(&on, on.with_own_enables());
    };
}

fn lit<C: Supervised<Pins>, const N: usize>(
    monitor: &Monitor<N>,
    driver: impl IntoDriver<Driver = C>,
    level: Brightness,
) -> Supervisor<C, Pins> {
    let mut light = Supervisor::new(driver, monitor.wired_pins());
    light.set_brightness(level);
    light.power_up();
    monitor.poll(&mut light, 50);
    monitor.show_every_frame();
    light
}

#[test]
fn a_ceiling_that_was_set_in_the_dark_holds_from_the_first_period() {
    fn test<C: Supervised<Pins>, const N: usize>(
        monitor: &Monitor<N>,
        driver: impl IntoDriver<Driver = C>,
    ) {
        let mut light = lit(monitor, driver, Brightness::FULL);
        let with_power_up: [fn(&mut Supervisor<C, Pins>); 3] =
            [|_| {}, Supervisor::refresh, Supervisor::try_again];
        for request in with_power_up {
            light.set_ceiling(Brightness::FULL);
            monitor.poll(&mut light, 5);
            assert_eq!(monitor.light(), vec![1024.0; 8 * N]);
            light.power_down();
            monitor.poll(&mut light, 5);
            monitor.reset_light_range();

            light.set_ceiling(Brightness::linear_percent(1).unwrap());
            request(&mut light);
            light.power_up();
            monitor.poll(&mut light, 50);
            assert_eq!(monitor.peaks(), vec![10.0; 8 * N]);
        }
    }
    on_each_wiring!(test);
}

#[test]
fn a_supervised_panel_comes_back_with_the_new_pattern_and_current() {
    let monitor = Monitor::<2>::new();
    let panel = monitor.without_enable().with_master();
    let panel = panel.with_vset(monitor.vset(3_300), VSET);
    let mut light = lit(&monitor, panel, Brightness::FULL);
    light.power_down();
    monitor.poll(&mut light, 5);
    monitor.reset_light_range();

    light.chip_mut().set_all(&[[duty(20); 8]; 2]);
    light.set_brightness(Brightness::linear(0x8000));
    light.power_up();
    monitor.poll(&mut light, 50);
    assert!(monitor.peaks().iter().all(|peak| peak.round() == 10.0));
}

#[test]
fn unblank_shows_neither_a_retired_zone_nor_one_without_its_gain() {
    let monitor = Monitor::<2>::new();
    let mut panel = monitor.without_enable().with_master();
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    panel.blank().wait().unwrap();
    monitor.show_every_frame();
    monitor.reset_light_range();

    panel.retire(Zone::new(14)).unwrap();
    (panel.set_gain(Zone::new(15), Brightness::linear(0x1000))).unwrap();
    panel.unblank().wait().unwrap();
    assert_eq!(monitor.peaks()[13..], [1024.0, 0.0, 64.0]);
}

#[test]
fn a_write_that_failed_in_the_dark_is_made_before_the_pwm_starts() {
    for by_register in [false, true] {
        for (access, &failure) in
            (0..16).flat_map(|at| Failure::ALL.iter().map(move |how| (at, how)))
        {
            let monitor = Monitor::<1>::new();
            let mut chip = Bd9202::new(monitor.chips[0].spi());
            let run = |chip: &mut Bd9202<_>, pwmen| match (by_register, pwmen) {
                (true, _) => chip
                    .write_register(PWMCNT, PwmCnt::new().with_pwmen(pwmen))
                    .wait(),
                (false, false) => chip.blank().wait(),
                (false, true) => chip.unblank().wait(),
            };
            chip.set_all(&[duty(1000); 8]).wait().unwrap();
            run(&mut chip, false).unwrap();
            monitor.show_every_frame();
            monitor.reset_light_range();

            monitor.sim.fail_access(access, failure);
            chip.set_all(&[duty(10); 8]).wait().unwrap_err();
            run(&mut chip, true).unwrap();
            assert_eq!(monitor.peaks(), [10.0; 8], "access {access}, {failure:?}");
        }
    }
}

#[test]
fn a_start_of_the_pwm_that_failed_shows_no_old_duty_after_a_fall() {
    for by_register in [false, true] {
        let monitor = Monitor::<1>::new();
        let mut chip = Bd9202::new(monitor.chips[0].spi());
        chip.set_all(&[duty(1000); 8]).wait().unwrap();
        match by_register {
            true => chip.write_register(PWMCNT, PwmCnt::new()).wait().unwrap(),
            false => chip.blank().wait().unwrap(),
        }
        monitor.show_every_frame();
        monitor.reset_light_range();

        monitor.sim.fail_access(0, Failure::WithoutEffect);
        let start = PwmCnt::new().with_pwmen(true);
        match by_register {
            true => chip.write_register(PWMCNT, start).wait().unwrap_err(),
            false => chip.unblank().wait().unwrap_err(),
        };
        chip.set_all(&[duty(10); 8]).wait().unwrap();
        assert_eq!(monitor.peaks(), [10.0; 8]);
    }
}

/// From 791 (3 17h) to 754 (2 F2h), the high byte goes first, and the dip is to 2 17h.
const DIP: f64 = 535.0;

#[test]
fn a_supervisors_check_or_refresh_does_not_deepen_the_dip_of_a_fall() {
    fn test<C: Supervised<Pins>, const N: usize>(
        monitor: &Monitor<N>,
        driver: impl IntoDriver<Driver = C>,
    ) {
        let [from, to] = [791, 754].map(|clocks| duty(clocks).to_brightness());
        let mut light = lit(monitor, driver, from).with_check_interval(Millis::new(1));
        for refreshes in [false, true] {
            light.set_brightness(from);
            monitor.poll(&mut light, 120);
            monitor.reset_light_range();

            light.set_brightness(to);
            if refreshes {
                light.refresh();
            }
            monitor.poll(&mut light, 20);
            assert_eq!(monitor.troughs(), vec![DIP; 8 * N]);
            assert_eq!(monitor.light(), vec![754.0; 8 * N]);
        }
    }
    on_each_wiring!(test);
}

#[test]
fn nor_does_a_panels_own() {
    for checks in [false, true] {
        let monitor = Monitor::<2>::new();
        let mut panel = monitor.without_enable().with_master();
        panel.set_all(&[[Duty::FULL; 8]; 2]).wait().unwrap();
        panel
            .set_gain(Zone::new(9), duty(791).to_brightness())
            .unwrap();
        panel.set_brightness(Brightness::FULL).wait().unwrap();
        monitor.show_every_frame();
        monitor.reset_light_range();

        panel
            .set_gain(Zone::new(9), duty(754).to_brightness())
            .unwrap();
        if checks {
            panel.check().wait().unwrap();
        } else {
            panel.refresh().wait().unwrap();
        }
        assert_eq!((monitor.troughs()[9], monitor.light()[9]), (DIP, 754.0));
    }
}
