//! A ceiling that comes and goes during a fade.

use super::product::{lightness, share};
use super::*;

#[test]
fn lifting_it_gives_back_what_it_took() {
    fn test<B: Board>() {
        let cases = [
            (80, 90, 0),
            (80, 90, 30),
            (80, 20, 0),
            (80, 20, 50),
            (20, 90, 15),
        ];
        for (from, to, ceiling) in cases.map(|(a, b, c)| (percent(a), percent(b), percent(c))) {
            let mut product = Product::<B>::lit(from);
            product.light.fade_to(to, ms(60_000));
            product.run(5_000);
            product.light.set_ceiling(ceiling);
            product.run(500);
            product.assert_shows(State::On, share(ceiling));
            product.light.set_ceiling(Brightness::FULL);
            product.run(500);
            let (from, to) = (lightness(share(from)), lightness(share(to)));
            assert_near(lightness(product.shown()), from + (to - from) / 10.0, 0.002);
        }
    }
    on_every_wiring!(test);
}

#[test]
fn a_fade_that_is_asked_behind_it_loses_nothing() {
    let mut product = Product::<OneBd9202>::lit(percent(80));
    // A light sensor's target wavers on every pass.
    for pass in 0..150 {
        let ceiling = if (50..100).contains(&pass) { 0 } else { 100 };
        product.light.set_ceiling(percent(ceiling));
        product.light.fade_to(percent(89 + pass % 2), ms(60_000));
        product.run(10);
    }
    assert_near(product.shown(), 0.802, 0.002);
}

#[test]
fn a_fade_that_is_asked_as_it_is_lifted_shows_no_light_from_behind_it() {
    let mut product = Product::<OneBd9202>::lit(Brightness::FULL);
    product.light.set_ceiling(percent(10));
    product.run(10);
    product.light.set_ceiling(Brightness::FULL);
    product.light.fade_to(percent(5), ms(300));
    assert!(product.peak_over(400) < 0.101);
    product.assert_shows(State::On, 0.05);
}
