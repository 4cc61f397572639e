//! The master level, gains, the cap and VSET.

use backlight_sim::{EventKind, Sim};
use backlight_tests::assert_near;
use backlight_tests::rig::Rng;
use bd9202::{
    Brightness, Duty, FilteredPwm, Millis, Millivolts, Ohms, PanelError, VsetRange, Zone,
};

use super::monitor::{Monitor, VSET};
use super::{Backlight, Flavour, duty, model};

const PATTERN: [u16; 8] = [800, 400, 0, 1024, 1, 2, 255, 256];
const HALF: Brightness = Brightness::linear(0x8000);

#[test]
fn the_level_dims_a_pattern_and_gives_it_back() {
    let monitor = Monitor::<1>::new();
    let mut plain = monitor.without_enable();
    plain.set_all(&[PATTERN.map(duty)]).wait().unwrap();
    let mut panel = plain.with_master();
    assert_eq!(panel.brightness(), Brightness::FULL);
    panel.set_brightness(HALF).wait().unwrap();
    assert_eq!(
        monitor.light(),
        [400.0, 200.0, 0.0, 512.0, 1.0, 1.0, 128.0, 128.0]
    );
    panel.set_brightness(Brightness::linear(1)).wait().unwrap();
    assert_eq!(
        monitor.light(),
        PATTERN.map(|clocks| f64::from(clocks.min(1)))
    );

    for (level, expected) in [(Brightness::OFF, [0; 8]), (Brightness::FULL, PATTERN)] {
        panel
            .fade_to(level, Millis::new(100), &mut monitor.sim.delay())
            .wait()
            .unwrap();
        assert_eq!(monitor.light(), expected.map(f64::from));
        assert_eq!(
            (panel.duties(), Backlight::brightness(&panel)),
            ([PATTERN.map(duty)], level)
        );
    }
    assert_eq!(panel.release().duties(), [PATTERN.map(duty)]);
}

#[test]
fn a_dark_panel_starts_with_an_even_pattern_and_gains_trim_it() {
    let monitor = Monitor::<2>::new();
    let mut panel = monitor.with_shared_enable().with_master();
    panel.init().wait().unwrap();
    assert_eq!(monitor.light(), [0.0; 16]);
    panel
        .set_gain(Zone::new(9), Brightness::linear_percent(90).unwrap())
        .unwrap();
    panel.set_gain(Zone::new(10), Brightness::OFF).unwrap();
    panel.set_duty(Zone::new(11), duty(100)).wait().unwrap();
    panel.set_brightness(HALF).wait().unwrap();
    assert_eq!(monitor.light()[8..12], [512.0, 461.0, 0.0, 50.0]);

    let beyond = Zone::new(16);
    let results = [
        panel.set_gain(beyond, HALF),
        panel.set_duty(beyond, Duty::FULL).wait(),
    ];
    assert_eq!(results, [Err(PanelError::NoSuchZone(beyond)); 2]);
}

#[test]
fn the_cap_holds_at_every_frame_keeps_the_ratios_and_wastes_little() {
    let (monitor, mut rng) = (Monitor::<2>::new(), Rng::with_seed(7));
    let mut panel = monitor.without_enable().with_master();
    panel.set_cap(duty(300));
    panel.retire(Zone::new(0)).unwrap();
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    for _ in 0..200 {
        let most = rng.u16(1..=1024);
        let pattern = [(); 2].map(|()| [(); 8].map(|()| rng.u16(..=most)));
        for frame in 0..40 {
            let chips = monitor.chips.clone();
            monitor.sim.before_frame(frame, move || {
                let pairs = chips
                    .iter()
                    .flat_map(|chip| chip.registers()[2..].as_chunks().0.to_vec());
                assert!(pairs.map(u16::from_le_bytes).sum::<u16>() <= 4_800);
            });
        }
        panel
            .set_all(&pattern.map(|chip| chip.map(duty)))
            .wait()
            .unwrap();
        monitor.sim.clear_schedule();

        let asked = &pattern.as_flattened()[1..];
        let share = (4_800.0 / f64::from(asked.iter().sum::<u16>())).min(1.0);
        let light = monitor.light();
        assert!(light.iter().sum::<f64>() <= 4_800.0);
        for (&shown, &asked) in light[1..].iter().zip(asked) {
            assert_near(shown, f64::from(asked) * share, 1.5);
            assert_eq!(shown == 0.0, asked == 0);
        }
    }
}

#[test]
fn vset_dims_first_on_one_monotonic_scale_and_stays_in_range() {
    for (steps, tolerance) in [(3_300, 1.0), (255, 4.5), (7, 260.0)] {
        let monitor = Monitor::<2>::new();
        monitor.sim.set_tracing(false);
        let mut panel = monitor
            .with_shared_enable()
            .with_master()
            .with_vset(monitor.vset(steps), VSET);
        panel.init().wait().unwrap();
        let mut before = 0.0;
        for level in (1..=u16::MAX).step_by(97).chain([u16::MAX]) {
            panel
                .set_brightness(Brightness::linear(level))
                .wait()
                .unwrap();
            let light = monitor.light()[15];
            assert!(light > 0.0 && light >= before, "{level}");
            assert_near(
                light,
                f64::from(level) / 64.0,
                tolerance + 2.0 * f64::from(u8::from(steps == 255)),
            );
            // 0.9 V gives 39.88 mA, which is 40.5 % of the 98.4 mA at 2 V.
            let is_whole_duty = monitor.chips[0].registers()[1] == 0xFF;
            assert_eq!(is_whole_duty, level > 26_550, "{level}");
            before = light;
        }
        assert_eq!(monitor.sim.breaches(), []);
    }
}

#[test]
fn no_change_of_the_level_flashes_whatever_fails() {
    let levels = [3_000, 20_000, 40_000, u16::MAX];
    for case in 0..64 * 4 {
        let [old, failed, new] = [1, 4, 16].map(|place| levels[case / place % 4]);
        let monitor = Monitor::<1>::new();
        let mut panel = monitor
            .with_shared_enable()
            .with_master()
            .with_vset(monitor.vset(3_300), VSET);
        panel.init().wait().unwrap();
        panel
            .set_brightness(Brightness::linear(old))
            .wait()
            .unwrap();
        monitor.reset_light_range();
        monitor.sim.bus().set_frequency_hz(100);
        monitor.sim.fail_access(
            case as u64 / 128,
            backlight_sim::Failure::ALL[case / 64 % 2],
        );
        for level in [failed, new, new] {
            let _ = panel.set_brightness(Brightness::linear(level)).wait();
        }
        assert_near(monitor.light()[0], f64::from(new) / 64.0, 1.0);
        let peak = monitor.chips[0].peak_light(model::Channel::Led1) * 65_535.0;
        assert!(
            peak <= f64::from(old.max(failed).max(new)) + 64.0,
            "case {case}: {peak}"
        );
    }
}

#[test]
fn vset_is_written_again_after_a_sleep() {
    let monitor = Monitor::<1>::new();
    let mut panel = monitor
        .with_shared_enable()
        .with_master()
        .with_vset(monitor.vset(3_300), VSET);
    panel.set_brightness(HALF).wait().unwrap();
    let reset = || monitor.vset(3_300).release().set_volts(0.0);
    panel.power_up().wait().unwrap();
    panel.power_down().wait().unwrap();
    reset();
    monitor.sim.clear_trace();
    panel.power_up().wait().unwrap();
    assert!(matches!(
        monitor.sim.trace()[0].kind(),
        EventKind::Analog { .. }
    ));
    assert_eq!(monitor.sim.breaches(), []);
    reset();
    panel.refresh().wait().unwrap();
    assert_near(monitor.light()[0], 512.0, 1.0);
    assert_eq!(panel.release().0.duties(), [[Duty::FULL; 8]]);
}

#[test]
fn an_output_or_a_range_that_cannot_serve_is_refused() {
    let monitor = Monitor::<1>::on(&Sim::new(), model::Config::new());
    let too_low = FilteredPwm::new(monitor.vset(255).release(), Millivolts::new(1_999));
    let mut panel = monitor
        .with_shared_enable()
        .with_master()
        .with_vset(too_low, VSET);
    let error = panel.init().wait().unwrap_err();
    assert_eq!(
        error.to_string(),
        "the analog output is too low or too coarse"
    );
    assert_eq!(monitor.sim.access_count(), 0);

    let (rset, mv) = (Ohms::from_kilohms(130), Millivolts::new);
    assert_eq!(
        [899, 900, 2_400, 2_401].map(|full| VsetRange::new(rset, mv(full)).is_ok()),
        [false, true, true, false]
    );
    assert_eq!(
        [599, 600].map(|full| VsetRange::from_0v6(rset, mv(full)).is_ok()),
        [false, true]
    );
    // At 0.9 V the formula gives no current from 878 kΩ on.
    assert!(VsetRange::new(Ohms::from_kilohms(900), mv(2_000)).is_err());
    assert_eq!(
        PanelError::<u8, u8, u8>::Vset(3).to_string(),
        "VSET failed: 3"
    );
}

#[test]
fn a_scene_under_the_cap_is_left_alone() {
    let monitor = Monitor::<1>::new();
    let mut panel = monitor.with_shared_enable().with_master();
    panel.init().wait().unwrap();
    panel.set_cap(Duty::new(600).unwrap());
    panel
        .set_brightness(Brightness::linear(16_384))
        .wait()
        .unwrap();
    assert_eq!(monitor.light(), [256.0; 8]);
}

#[test]
fn vset_stops_at_a_full_voltage_below_the_clamp() {
    let monitor = Monitor::<1>::new();
    let range = VsetRange::new(Ohms::from_kilohms(130), Millivolts::new(1_650)).unwrap();
    let panel = monitor.with_shared_enable().with_master();
    let mut panel = panel.with_vset(monitor.vset(3_300), range);
    panel.init().wait().unwrap();
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    assert!((monitor.chips[0].vset_volts() - 1.65).abs() < 0.001);
}
