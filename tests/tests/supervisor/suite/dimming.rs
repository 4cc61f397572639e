//! Idle dimming.

use super::product::lightness;
use super::*;

#[test]
fn it_fades_to_a_share_of_the_setting_by_day_and_by_night() {
    fn test<B: Board>() {
        for (setting, light) in [(percent(80), 0.8), (percent(4), 0.04)] {
            let mut product = Product::<B>::lit(setting);
            // As a super-loop would, on every pass.
            for pass in 0..51 {
                product.light.dim_to(percent(25), ms(500));
                product.light.set_brightness(setting);
                product.run(10);
                if pass == 25 && light / 4.0 > B::FLOOR {
                    let half_way = (lightness(light) + lightness(light / 4.0)) / 2.0;
                    assert_near(lightness(product.shown()), half_way, 0.01);
                }
            }
            product.assert_shows(State::On, light / 4.0);
            assert_eq!(product.light.brightness(), setting);
            product.light.dim_to(Brightness::FULL, ms(100));
            product.run(110);
            product.assert_shows(State::On, light);
        }
    }
    on_every_board!(test);
}

#[test]
fn it_follows_the_setting_and_stays_under_the_ceiling_and_through_a_power_cycle() {
    let mut product = Product::<Tb62771Board>::lit(percent(40));
    product.light.dim_to(HALF, ms(0));
    product.light.fade_to(percent(80), ms(100));
    product.run(110);
    product.assert_shows(State::On, 0.4);
    product.light.set_ceiling(percent(30));
    product.run(1);
    product.assert_shows(State::On, 0.3);
    product.light.set_ceiling(Brightness::FULL);
    product.light.power_down();
    product.run(10);
    product.light.power_up();
    product.run(200);
    product.assert_shows(State::On, 0.4);
}

#[test]
fn it_stops_at_the_least_brightness_unless_less_is_asked_for() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.light = product.light.with_least_brightness(percent(5));
    for (setting, share, light) in [(60, 10, 0.06), (20, 10, 0.05), (2, 10, 0.02), (20, 0, 0.0)] {
        product.light.set_brightness(percent(setting));
        product.light.dim_to(percent(share), ms(50));
        product.run(60);
        product.assert_shows(State::On, light);
    }
}

#[test]
fn it_does_not_disturb_a_fade_out() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.light.fade_out(ms(400));
    product.run(100);
    product.light.dim_to(HALF, ms(5_000));
    product.light.fade_out(ms(5_000));
    assert_eq!(product.run_until_state(State::Off), 300);
}

#[test]
fn a_sensors_slow_fade_does_not_hold_up_a_wake() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.light.dim_to(percent(20), ms(0));
    product.run(10);
    product.light.dim_to(Brightness::FULL, ms(100));
    for pass in 0..11 {
        product.run(10);
        product.light.fade_to(percent(40 + pass.min(8)), ms(2_000));
    }
    product.assert_shows(State::On, 0.48);
    product.light.fade_to(percent(90), ms(2_000));
    assert_eq!(product.run_until(|it| !it.light.is_fading()), 2_000);
}
