//! The keys for brighter and darker.

use super::product::{lightness, share};
use super::*;

#[test]
fn sixteen_even_steps_lead_from_the_floor_to_full_light_and_back() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::OFF);
        let mut press = |step: fn(&mut product::SupervisorOf<B>, Millis)| {
            step(&mut product.light, ms(50));
            product.run(200);
            product.shown()
        };
        let up = [(); 18].map(|()| press(Supervisor::step_up));
        let floor = lightness(B::FLOOR);
        for (step, &light) in up.iter().enumerate() {
            let expected = floor + (1.0 - floor) * step.min(16) as f64 / 16.0;
            assert_near(lightness(light), expected, 0.007);
        }
        let down = [(); 18].map(|()| press(Supervisor::step_down));
        for (step, &light) in down.iter().enumerate() {
            assert_eq!(light, up[15_usize.saturating_sub(step)]);
        }
        assert_ne!(product.light.brightness(), Brightness::OFF);
    }
    on_every_board!(test);
}

#[test]
fn a_step_down_shows_under_a_ceiling_and_leaves_off_alone() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    product.light.set_ceiling(HALF);
    product.light.step_down(ms(0));
    product.run(10);
    assert!((0.3..0.45).contains(&product.shown()));
    product.light.set_brightness(Brightness::OFF);
    product.light.step_down(ms(0));
    assert_eq!(product.light.brightness(), Brightness::OFF);
}

/// One step on a TB62771, in lightness.
const STEP: f64 = 1.0 / 16.0;

#[test]
fn with_no_fade_a_knobs_stray_count_costs_only_one_step() {
    for polled_for in [0, 5] {
        let mut product = Product::<Tb62771Board>::lit(percent(3));
        let before = lightness(product.shown());
        for count in "+++-".repeat(4).chars() {
            match count {
                '+' => product.light.step_up(ms(0)),
                _ => product.light.step_down(ms(0)),
            }
            product.run(polled_for);
        }
        product.run(10);
        assert_near(lightness(product.shown()), before + 8.0 * STEP, STEP / 2.0);
    }
}

#[test]
fn in_a_long_fade_a_step_moves_what_shows_in_its_own_direction() {
    fn test<B: Board>() {
        type Press<B> = fn(&mut product::SupervisorOf<B>, Millis);
        let presses: [(Press<B>, f64); 2] =
            [(Supervisor::step_down, -1.0), (Supervisor::step_up, 1.0)];
        for (from, to) in [
            (percent(2), Brightness::FULL),
            (Brightness::FULL, percent(2)),
        ] {
            for (press, sign) in presses {
                let mut product = Product::<B>::lit(from);
                product.light.fade_to(to, ms(10_000));
                product.run(2_000);
                let before = lightness(product.shown());
                press(&mut product.light, ms(100));
                let peak = lightness(product.peak_over(300));
                let size = (1.0 - lightness(B::FLOOR)) * STEP;
                let moved = (lightness(product.shown()) - before) * sign / size;
                assert!(
                    (0.45..1.55).contains(&moved),
                    "{moved}: {}",
                    product.story()
                );
                assert!(peak <= before.max(lightness(product.shown())));
            }
        }
    }
    on_every_wiring!(test);
}

#[test]
fn quick_presses_add_up_and_undo_each_other() {
    for (pause, fade) in [(0, 0), (0, 200), (30, 200)] {
        let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
        let mut press = |keys: &str| {
            for key in keys.chars() {
                match key {
                    '+' => product.light.step_up(ms(fade)),
                    _ => product.light.step_down(ms(fade)),
                }
                product.run(pause);
            }
            product.run(300);
            lightness(product.shown()) / STEP
        };
        for (keys, place) in [("-----", 11.0), ("+++", 14.0), ("-+", 14.0), ("+-", 14.0)] {
            assert_near(press(keys), place, 0.05);
        }
    }
}

#[test]
fn every_press_shows_under_a_cap() {
    fn test<B: Board>(cap: impl Fn(&mut B::Chip)) {
        let mut product = Product::<B>::lit(Brightness::FULL);
        cap(product.light.chip_mut());
        product.run(10);
        assert_near(product.shown(), 0.4, 0.001);
        for _ in 0..10 {
            let before = product.shown();
            product.light.step_down(ms(100));
            product.run(200);
            assert!(product.shown() < before * 0.95, "{}", product.story());
        }
    }
    let cap = bd9202::Duty::from_percent(40).unwrap();
    test::<Monitor>(|panel| panel.set_cap(cap));
    test::<VsetMonitor>(|panel| panel.set_cap(cap));
}

#[test]
fn the_steps_begin_at_the_boards_least_brightness() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    product.light = product.light.with_least_brightness(percent(5));
    for step in (0..16).rev().chain([0]) {
        product.light.step_down(ms(0));
        product.run(10);
        let expected = lightness(0.05) + (1.0 - lightness(0.05)) * f64::from(step) * STEP;
        assert_near(lightness(product.shown()), expected, 0.001);
    }
    // A lower setting is obeyed, and no step down raises it.
    product.light.set_brightness(percent(1));
    product.light.step_down(ms(0));
    assert_eq!(product.light.brightness(), percent(1));
    product.light.step_up(ms(0));
    assert_eq!(product.light.brightness(), percent(5));
    // Nor does a lower ceiling pull the setting below it.
    product.light.set_ceiling(percent(1));
    product.light.step_down(ms(0));
    assert_eq!(product.light.brightness(), percent(5));
}

#[test]
fn a_step_moves_the_setting_while_the_light_is_off_or_dimmed() {
    let eighth = Brightness::perceptual(u16::MAX / 2);
    type Prepare = fn(&mut product::SupervisorOf<Tb62771Board>);
    let cases: [(Prepare, u32); 5] = [
        (|light| light.power_down(), 50),
        (|light| light.fade_out(ms(1_000)), 500),
        (|light| light.dim_to(percent(1), ms(1_000)), 500),
        (|light| light.dim_to(percent(1), ms(1_000)), 1_500),
        (|light| light.dim_to(Brightness::OFF, ms(0)), 50),
    ];
    for (prepare, time) in cases {
        let mut product = Product::<Tb62771Board>::lit(eighth);
        prepare(&mut product.light);
        product.run(time);
        product.light.step_down(ms(100));
        assert_near(
            lightness(share(product.light.brightness())) / STEP,
            7.0,
            0.05,
        );
    }
}

#[test]
fn a_step_against_quick_presses_turns_the_light_round() {
    type Press = fn(&mut product::SupervisorOf<Tb62771Board>, Millis);
    let (up, down): (Press, Press) = (Supervisor::step_up, Supervisor::step_down);
    for (first, second, place) in [(up, down, 7.0), (down, up, 9.0)] {
        let mut product = Product::<Tb62771Board>::lit(Brightness::perceptual(u16::MAX / 2));
        (0..5).for_each(|_| first(&mut product.light, ms(1_000)));
        product.run(50);
        second(&mut product.light, ms(100));
        product.run(200);
        assert_near(lightness(product.shown()) / STEP, place, 0.05);
    }
}

#[test]
fn a_step_counts_from_the_setting_where_the_least_brightness_holds_the_dimming_up() {
    let mut product = Product::<Tb62771Board>::lit(percent(20));
    product.light = product.light.with_least_brightness(percent(5));
    product.light.dim_to(percent(1), ms(0));
    product.run(10);
    product.light.step_down(ms(0));
    assert!((0.13..0.19).contains(&share(product.light.brightness())));
}

#[test]
fn no_step_down_raises_the_setting_whatever_holds_the_light() {
    let levels = [2, 4, 5, 10, 60, 100];
    for (setting, ceiling) in levels.into_iter().flat_map(|a| levels.map(|b| (a, b))) {
        for share in [1, 10, 50] {
            let mut product = Product::<Tb62771Board>::lit(percent(setting));
            product.light = product.light.with_least_brightness(percent(5));
            product.light.set_ceiling(percent(ceiling));
            product.light.dim_to(percent(share), ms(0));
            product.run(10);
            product.light.step_down(ms(0));
            let after = product.light.brightness().to_linear_percent();
            let story = format!("{setting} became {after} under {ceiling}, dimmed to {share}");
            assert!(
                after < setting || (after == setting && setting <= 5),
                "{story}"
            );
        }
    }
}
