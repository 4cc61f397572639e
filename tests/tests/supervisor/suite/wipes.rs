//! A BD9202 that loses its registers to heat or a weak supply.

use backlight_sim::bd9202::Fault::ThermalShutdown;

use super::*;

fn wipe<B: Board>(product: &mut Product<B>, then: u32) {
    product.board.brown_out();
    product.run(then);
}

#[test]
fn a_rare_wipe_is_simply_restored() {
    let mut product = Product::<OneBd9202>::lit(Brightness::FULL);
    for _ in 0..3 {
        wipe(&mut product, 30_200);
        product.assert_shows(State::On, 1.0);
        assert_eq!(product.events(), ["Restored"]);
    }
}

#[test]
fn wipes_in_quick_succession_halve_the_light_until_a_quiet_time_has_passed() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(percent(80));
        wipe(&mut product, 5_000);
        wipe(&mut product, 29_000);
        product.assert_shows(State::On, 0.8);
        product.events();
        for light in [0.4, 0.2, 0.1] {
            wipe(&mut product, 5_000);
            product.assert_shows(State::Derated, light);
            assert_eq!(product.events(), ["Restored", "Derated"]);
        }
        wipe(&mut product, 200);
        product.assert_shows(State::Derated, 0.1);

        // The requests still count, and none of them ends it.
        product.light.set_brightness(percent(40));
        product.light.try_again();
        product.run(29_500);
        product.assert_shows(State::Derated, 0.05);
        product.events();
        assert!(product.run_until_state(State::On) < 500);
        assert_eq!(product.events(), ["Recovered"]);
        assert!(product.peak_over(200) < 0.1, "{}", product.story());
        product.run(900);
        product.assert_shows(State::On, 0.4);
    }
    test::<OneBd9202>();
    test::<Monitor>();
}

#[test]
fn each_relapse_doubles_the_rest_until_it_has_been_calm() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.light = product.light.with_cooling_time(ms(1_000));
    for rests in [&[1, 2, 4, 8, 16, 32, 32][..], &[1]] {
        wipe(&mut product, 200);
        wipe(&mut product, 200);
        for seconds in rests {
            product.board.brown_out();
            product.run_until_state(State::Derated);
            assert_eq!(
                product.run_until_state(State::On).div_ceil(100) / 10,
                *seconds
            );
        }
        product.run(1_200);
    }
}

/// The chip overheats after 2 s above 60 % of its light, and cools in 500 ms.
#[test]
fn a_chip_that_cannot_bear_its_full_light_is_seldom_driven_into_thermal_shutdown() {
    fn test<B: Board>(chip: fn(&B) -> &sim::bd9202::Bd9202) {
        let mut product = Product::<B>::lit(Brightness::FULL);
        let (mut shutdowns, mut hot_for, mut lit_for) = (0, 0, 0);
        while product.elapsed() < 500_000 {
            product.run(100);
            let light = chip(&product.board).light(sim::bd9202::Channel::Led1);
            hot_for = if light > 0.6 { hot_for + 100 } else { 0 };
            lit_for += if light >= 0.499 { 100 } else { 0 };
            if hot_for == 2_000 {
                shutdowns += 1;
                chip(&product.board).inject(ThermalShutdown);
                product.run(500);
                chip(&product.board).remove(ThermalShutdown);
            }
        }
        // Three at first, and one after each of the rests of 30, 60, 120 and 240 s.
        assert_eq!(shutdowns, 7, "{}", product.story());
        assert!(lit_for > 490_000, "{lit_for}");
    }
    test::<OneBd9202>(|board| &board.0);
    test::<Monitor>(|board| &board.0[1].0);
}

#[test]
fn bus_errors_are_no_wipes() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    for access in 0..20 {
        product
            .sim
            .fail_access(access % 4, backlight_sim::Failure::WithoutEffect);
        product.run(500);
        product.assert_shows(State::On, 0.5);
    }
}

#[test]
fn a_fade_goes_on_from_half_of_where_it_was() {
    let mut product = Product::<OneBd9202>::lit(Brightness::FULL);
    wipe(&mut product, 200);
    wipe(&mut product, 200);
    product.light.fade_to(percent(2), ms(10_000));
    product.run(2_000);
    let before = product.shown();
    wipe(&mut product, 120);
    assert_near(product.shown(), before / 2.0, 0.01);
    product.run(8_000);
    product.assert_shows(State::Derated, 0.01);
}

#[test]
fn a_wipe_is_reported_while_vset_waits_to_rise() {
    let mut product = Product::<VsetMonitor>::lit(HALF);
    product.light.fade_to(Brightness::FULL, ms(2_000));
    product.board.brown_out();
    for frame in 0..30 {
        let duty = bd9202::Duty::new(1_000 - frame).unwrap();
        product.light.chip_mut().set_all(&[[duty; 8]; 4]);
        product.run(5);
    }
    assert_eq!(product.events(), ["Restored"]);
}
