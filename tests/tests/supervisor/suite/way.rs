//! What the viewer sees on the way, in the cases that real firmware gets into.

use backlight_sim::Failure;

use super::product::{lightness, share};
use super::*;

/// Checks a fade of 300 ms from dark to 1 %.
#[track_caller]
fn assert_fades_in<B: Board>(product: &mut Product<B>) {
    let most = 0.01_f64.max(B::FLOOR) + 0.001;
    product.run_until(|product| product.shown() > 0.0);
    assert!(product.shown() <= B::FLOOR + 0.001, "{}", product.story());
    assert!(product.peak_over(600) <= most, "{}", product.story());
    product.assert_shows(State::On, 0.01);
}

#[test]
fn a_fade_at_power_up_starts_from_dark_whatever_was_set_while_off() {
    fn test<B: Board>() {
        for polls_before_the_fade in [0, 1] {
            let mut product = Product::<B>::lit(HALF);
            product.light.power_down();
            product.run(1_100);
            product.light.set_brightness(Brightness::FULL);
            product.run(100);
            product.light.power_up();
            product.run(polls_before_the_fade);
            // A chip with no start-up time is lit by now.
            if product.shown() == 0.0 {
                product.light.fade_to(percent(1), ms(300));
                assert_fades_in(&mut product);
            }
        }
    }
    on_every_wiring!(test);
}

#[test]
fn a_fade_that_is_asked_after_giving_up_starts_from_dark() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.board.set_broken(true);
        product.run_until_state(State::GaveUp);
        product.board.set_broken(false);
        product.light.fade_to(percent(1), ms(300));
        product.run(1_000);
        product.light.try_again();
        assert_fades_in(&mut product);
    }
    test::<OneBd9202>();
    test::<NoEnBd9202>();
    test::<SeparateLines>();
    test::<Tb62771Board>();
    test::<Bd9420Board>();
}

#[test]
fn a_fade_never_starts_from_a_brightness_that_was_not_shown() {
    fn test<B: Board>() {
        for is_polled in [false, true] {
            let mut product = Product::<B>::lit(percent(20));
            product.light.set_brightness(Brightness::FULL);
            if is_polled && product.board.lights().len() > 8 {
                continue; // A panel's other chips would show it.
            } else if is_polled {
                product.sim.fail_access(0, Failure::WithoutEffect);
                product.poll();
            }
            product.light.fade_to(percent(25), ms(300));
            assert!(product.peak_over(400) < 0.251, "{}", product.story());
        }

        // The poll is late, so the first fade has shown none of its way.
        let mut product = Product::<B>::lit(percent(20));
        product.light.fade_to(Brightness::FULL, ms(300));
        product.poll();
        product.pass(290);
        product.light.fade_to(percent(25), ms(300));
        assert!(product.peak_over(400) < 0.251, "{}", product.story());
    }
    on_every_board!(test);
}

#[test]
fn a_lower_brightness_and_then_a_fade_starts_from_there() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    product.light.set_brightness(Brightness::OFF);
    product.light.fade_to(Brightness::FULL, ms(1_000));
    product.run(251);
    assert_near(lightness(product.shown()), 0.25, 0.011);
}

#[test]
fn a_ceiling_that_is_set_while_off_holds_from_the_first_period() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.light.power_down();
        product.run(1_100);
        product.light.set_ceiling(percent(1));
        product.light.power_up();
        let peak = product.peak_over(400);
        assert!(
            peak <= 0.011_f64.max(B::FLOOR + 0.001),
            "{peak}: {}",
            product.story()
        );
        product.assert_shows(State::On, 0.01);
    }
    on_every_wiring!(test);
}

#[test]
fn the_same_request_on_every_pass_changes_nothing() {
    fn test<B: Board>() {
        let (mut once, mut often) = (Product::<B>::lit(HALF), Product::<B>::lit(HALF));
        once.light.fade_to(Brightness::OFF, ms(300));
        for _ in 0..31 {
            often.light.power_up();
            often.light.set_ceiling(Brightness::FULL);
            often.light.fade_to(Brightness::OFF, ms(300));
            often.light.dim_to(Brightness::FULL, ms(50));
            once.run(10);
            often.run(10);
            assert_eq!(often.board.lights(), once.board.lights());
        }
        often.assert_shows(State::On, 0.0);
    }
    on_every_board!(test);
}

#[test]
fn the_same_fade_after_a_power_cycle_is_a_new_one() {
    let mut product = Product::<Tb62771Board>::new();
    for _ in 0..2 {
        product.light.power_up();
        product.light.fade_to(percent(1), ms(300));
        assert_fades_in(&mut product);
        product.light.power_down();
        product.run(10);
    }
}

#[test]
fn a_target_that_wavers_on_every_pass_is_still_approached() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    for pass in 0..100 {
        product
            .light
            .fade_to(Brightness::linear(pass % 2), ms(1_000));
        product.run(10);
    }
    // Each pass takes 1 % off what is left.
    assert_near(lightness(product.shown()), 0.99_f64.powi(99), 0.005);
}

#[test]
fn a_slow_fade_wakes_about_as_often_as_the_brightness_changes() {
    let (from, to) = (Brightness::perceptual(300), Brightness::perceptual(330));
    let mut product = Product::<Ml4876Board>::lit(from);
    product.light.fade_to(to, ms(10_000));
    let (start, mut wakes, mut changes) = (product.elapsed(), 0, vec![]);
    while let Some(due) = product.poll() {
        changes.push(product.light.shown());
        product.pass(due.get());
        wakes += 1;
    }
    changes.push(product.light.shown());
    changes.dedup();
    // 300 and 330 of lightness are 33 and 37 of light, and it looks at the clock every 800 ms.
    assert_eq!(changes, [33, 34, 35, 36, 37].map(Brightness::linear));
    assert!(wakes <= 5 + 10_000 / 800, "{wakes}");
    assert_eq!(product.elapsed() - start, 10_000);
}

#[test]
fn a_fade_after_a_refresh_holds_up_neither_the_outputs_nor_the_pins() {
    for was_pwm_reset in [false, true] {
        let mut product = Product::<HybridBd9420>::lit(Brightness::FULL);
        if was_pwm_reset {
            product.board.0.0.pwm_a(PWM).set_waveform(0.0, 0.0);
        }
        product.light.refresh();
        product.light.fade_to(percent(25), ms(3_000));
        product.pass(10);
        product.run(50);
        assert_near(product.shown(), share(product.light.shown()), 0.002);
        product.board.0.0.inject(sim::bd9420::Fault::OutputShort);
        assert!(product.run_until(|product| product.light.fault().is_some()) <= 100);
    }
}

#[test]
fn giving_up_is_said_only_once_it_is_dark() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        product.light =
            (product.light).with_retry_policy(backlight_core::RetryPolicy::new(0, ms(1)));
        product.board.set_broken(true);
        product.run_until_state(State::GaveUp);
        // Without its fault, a chip that is still powered would light.
        product.board.set_broken(false);
        product.board.brown_out();
        let accesses = product.sim.access_count();
        assert_eq!(product.poll(), None);
        assert_eq!(product.sim.access_count(), accesses);
        product.assert_shows(State::GaveUp, 0.0);
    }
    test::<OneBd9202>();
    test::<Tb62771Board>();
    test::<Bd9420Board>();
    test::<OvpOnlyBd9420>();
}

#[test]
fn on_is_said_only_once_it_is_lit_whichever_access_fails() {
    fn test<B: Board>() {
        for access in 0..12 {
            let mut product = Product::<B>::new();
            product.light.set_brightness(HALF);
            product.light.power_up();
            product.sim.fail_access(access, Failure::WithoutEffect);
            product.run_until_state(State::On);
            product.pass(2);
            product.assert_shows(State::On, 0.5);
        }
    }
    on_every_wiring!(test);
}

#[test]
fn a_restart_during_a_shutdown_shows_no_old_light_whichever_access_fails() {
    fn test<B: Board>() {
        for (access, &failure) in (0..9).flat_map(|n| Failure::ALL.iter().map(move |f| (n, f))) {
            let mut product = Product::<B>::lit(Brightness::FULL);
            product.light.power_down();
            product.run(300);
            product.light.set_brightness(percent(1));
            product.light.power_up();
            product.sim.fail_access(access, failure);
            let peak = product.peak_over(300);
            assert!(
                peak < B::FLOOR + 0.011,
                "{peak}, {access}: {}",
                product.story()
            );
        }
    }
    on_every_wiring!(test);
}

#[test]
fn a_lamp_that_is_switched_off_and_on_during_a_refresh_is_starting() {
    let mut product = Product::<Ml4876Board>::lit(HALF);
    product.light.refresh();
    product.light.set_brightness(Brightness::OFF);
    product.poll();
    product.light.set_brightness(HALF);
    product.run_until_state(State::On);
    product.assert_shows(State::On, 0.5);
}

#[test]
fn a_fade_out_never_raises_the_light() {
    fn test<B: Board>() {
        type Lower<B> = fn(&mut product::SupervisorOf<B>);
        let ways: [Lower<B>; 3] = [
            |light| light.set_brightness(percent(1)),
            |light| light.dim_to(percent(1), ms(0)),
            |light| light.set_ceiling(percent(1)),
        ];
        for lower in ways {
            let mut product = Product::<B>::lit(Brightness::FULL);
            lower(&mut product.light);
            product.light.fade_out(ms(300));
            product.run(20);
            product.light.set_ceiling(Brightness::FULL);
            let peak = product.peak_over(1_400);
            assert!(peak < B::FLOOR + 0.011, "{peak}: {}", product.story());
            product.assert_shows(State::Off, 0.0);
        }
    }
    on_every_wiring!(test);
}
