//! Fades, the ceiling, shutdown, hand-over and sleep.

use super::product::{lightness, share};
use super::*;

#[test]
fn a_fade_starts_when_light_can_show_and_ends_on_time() {
    fn test<B: Board>() {
        let mut product = Product::<B>::new();
        product.light.power_up();
        product.light.fade_to(Brightness::FULL, ms(1_000));
        assert!(product.light.is_fading());
        // An ML4876's least light is none, so it shows a step later.
        product.run_until(|product| product.shown() > 0.0);
        assert!(product.shown() < B::FLOOR + 0.005, "{}", product.story());
        product.run(500);
        let half_way = (1.0 + lightness(B::FLOOR)) / 2.0;
        assert_near(lightness(product.shown()), half_way, 0.025);
        let rest = product.run_until(|product| !product.light.is_fading());
        assert!((485..=505).contains(&rest), "{rest}: {}", product.story());
        product.pass(10);
        product.assert_shows(State::On, 1.0);
    }
    on_every_board!(test);
}

#[test]
fn a_new_target_takes_over_where_the_light_is() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product
            .light
            .fade_to(Brightness::perceptual(32_768), ms(400));
        product.run(200);
        product.light.fade_to(Brightness::FULL, ms(1_000));
        product.run(10);
        assert_near(lightness(product.shown()), 0.75, 0.02);
        product.run(490);
        assert_near(lightness(product.shown()), 0.875, 0.01);
        product.light.set_brightness(HALF);
        assert!(!product.light.is_fading());
        product.run(10);
        product.assert_shows(State::On, 0.5);
    }
    on_every_board!(test);
}

#[test]
fn a_ceiling_limits_the_light_and_leaves_the_setting() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.light.set_ceiling(HALF);
        product.run(10);
        product.assert_shows(State::On, 0.5);
        assert_eq!(product.light.brightness(), Brightness::FULL);

        // A fade down starts at what shows, and the same ceiling again does not disturb it.
        product.light.fade_to(Brightness::linear(13_107), ms(1_000));
        for _ in 0..50 {
            product.run(10);
            product.light.set_ceiling(HALF);
        }
        let half_way = (lightness(0.5) + lightness(0.2)) / 2.0;
        assert_near(lightness(product.shown()), half_way, 0.01);
        product.light.set_ceiling(Brightness::FULL);
        assert!(product.light.is_fading());
        product.run(520);
        product.assert_shows(State::On, 0.2);

        product.light.set_ceiling(HALF);
        product.light.set_brightness(Brightness::FULL);
        product.run(10);
        product.assert_shows(State::On, 0.5);
        product.light.set_ceiling(Brightness::FULL);
        product.run(10);
        product.assert_shows(State::On, 1.0);
    }
    on_every_board!(test);
}

#[test]
fn a_fade_out_ends_in_a_shutdown_and_keeps_the_setting() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(HALF);
        product.light.fade_out(ms(400));
        product.run(200);
        assert_eq!(product.light.state(), State::Stopping);
        let half_way = (lightness(0.5) + lightness(B::FADE_OUT)) / 2.0;
        assert_near(lightness(product.shown()), half_way, 0.03);
        // A new setting is for the next time.
        product.light.set_brightness(Brightness::FULL);
        product.run(100);
        assert!(product.shown() < 0.25);
        product.run_until_state(State::Off);
        product.assert_shows(State::Off, 0.0);

        product.light.power_up();
        product.run(500);
        product.assert_shows(State::On, 1.0);
        product.light.fade_out(ms(400));
        product.run(200);
        product.light.power_up();
        product.run(400);
        product.assert_shows(State::On, 1.0);
    }
    on_every_board!(test);
}

#[test]
fn a_bd9420_is_still_lit_when_stb_falls() {
    let mut product = Product::<Bd9420Board>::lit(HALF);
    product.light.fade_out(ms(300));
    product.run(295);
    assert_near(product.shown(), 0.13, 0.005);
    let rest = product.run_until(|product| !product.board.0.stb().is_driven_high());
    assert_eq!(rest, 5);
    assert!(product.board.0.is_output_charged());
    // The worst case of the discharge is 1 s for each µF on REG75.
    let discharge = product.run_until_state(State::Off);
    assert!((1_000..1_010).contains(&discharge), "{discharge}");
    assert!(!product.board.0.is_output_charged());
    product.assert_shows(State::Off, 0.0);
}

#[test]
fn a_fade_out_before_any_light_is_a_shutdown() {
    let mut product = Product::<Tb62771Board>::new();
    product.light.power_up();
    product.run(50);
    product.light.fade_out(ms(5_000));
    product.run(5);
    product.assert_shows(State::Off, 0.0);
}

#[test]
fn a_lit_chip_is_taken_over_with_no_blink() {
    fn test<B: Board>() {
        for by_release in [false, true] {
            let mut product = Product::<B>::lit(HALF);
            if by_release {
                let (chip, pins) = product.light.release();
                product.light = Supervisor::new(chip, pins);
            } else {
                product.light = product.board.supervisor();
                product.light.adopt(HALF);
            }
            for _ in 0..300 {
                product.poll();
                assert_near(product.shown(), 0.5, 0.002);
                product.pass(1);
            }
            product.assert_shows(State::On, 0.5);
            assert_near(share(product.light.brightness()), 0.5, 0.001);
            product.light.power_down();
            product.run(1_100);
            product.assert_shows(State::Off, 0.0);
        }
    }
    on_every_board!(test);
}

#[test]
fn one_call_rewrites_every_output_after_a_sleep() {
    fn test<B: Board>() {
        let setting = Brightness::linear(20_000);
        let mut product = Product::<B>::lit(setting);
        product.light.refresh();
        for _ in 0..200 {
            product.run(1);
            product.assert_shows(State::On, share(setting));
        }

        product.board.reset_outputs();
        product.pass(5_000);
        product.sim.clear_breaches();
        // The clock starts again too, a little behind where it stopped.
        product.clock_offset -= 20_000;
        product.light.refresh();
        product.run(500);
        product.assert_shows(State::On, share(setting));
        product.light.fade_to(Brightness::FULL, ms(100));
        product.run(120);
        product.assert_shows(State::On, 1.0);
    }
    on_every_board!(test);
}

#[test]
fn a_start_is_called_one_and_needs_no_poll_until_its_wait_is_over() {
    let mut product = Product::<Tb62771Board>::new();
    product.light.power_up();
    product.light.fade_to(HALF, ms(500));
    product.run(20);
    assert_eq!(product.light.state(), State::Starting);
    assert!(product.poll() > Some(ms(80)));
}

#[test]
fn a_ceiling_or_a_setting_does_not_cut_a_fade_short() {
    let mut product = Product::<Tb62771Board>::lit(Brightness::FULL);
    product.light.fade_out(ms(400));
    product.light.set_ceiling(HALF);
    product.run(100);
    product.light.set_brightness(Brightness::OFF);
    assert_eq!(product.run_until_state(State::Off), 300);
}

#[test]
fn a_fade_takes_its_whole_time_from_its_first_light_to_its_last() {
    let mut product = Product::<M62295Board>::lit(Brightness::OFF);
    product.light.fade_to(Brightness::FULL, ms(1_000));
    product.run_until(|product| product.shown() > 0.0);
    assert_eq!(product.run_until(|it| !it.light.is_fading()), 1_000);
    product.light.fade_to(Brightness::OFF, ms(2));
    product.poll();
    assert_eq!(product.shown(), 1.0);
}

#[test]
fn a_fade_that_follows_an_adoption_starts_at_its_brightness() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.light = product.board.supervisor();
    product.light.adopt(HALF);
    product.poll();
    assert_eq!(product.light.shown(), HALF);
    product.light.fade_to(Brightness::FULL, ms(500));
    product.board.0.reset_light_range();
    product.run(600);
    // The least is the dip of one period at 768.
    assert!(product.board.0.trough_light(sim::bd9202::Channel::Led1) >= 0.5);
}

#[test]
fn a_shutdown_is_called_one_and_an_adoption_does_not_undo_giving_up() {
    let mut product = Product::<Bd9420Board>::lit(HALF);
    product.board.set_broken(true);
    product.run_until_state(State::GaveUp);
    product.board.set_broken(false);
    product.light.power_down();
    product.poll();
    product.light.adopt(HALF);
    product.run(500);
    product.assert_shows(State::GaveUp, 0.0);

    product.light.try_again();
    product.run(500);
    product.light.power_down();
    product.run(500);
    assert_eq!(product.light.state(), State::Stopping);
}
