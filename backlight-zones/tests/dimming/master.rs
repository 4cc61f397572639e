//! `Dimmer` under a master level, on modelled BD9202s.

use backlight_sim::{Sim, bd9202 as model};
use backlight_zones::{Brightness, Config, Map, Millis, Point, Rectangle, Size};
use bd9202::{Bd9202, Panel};
use fastrand::Rng;

use crate::picture::{GRID, START, dimmer, flat, scenery};
use crate::reference::{Components, Optics, decode, lightness};

#[test]
fn no_pixel_is_short_and_the_compensation_fits_down_to_one_percent() {
    let sim = Sim::new();
    let chips = [(); 4].map(|()| model::Bd9202::new(&sim, model::Config::new()));
    let mut panel = Panel::new(chips.each_ref().map(|chip| Bd9202::new(chip.spi()))).with_master();
    panel.init().unwrap();

    let size = Size::new(64, 48);
    let optics = Optics::bilinear(size, GRID);
    let mut dimmer = dimmer(Config::new(size, GRID).with_fall_time(Millis::new(0)));
    let mut rng = Rng::with_seed(12);
    for master in (655..=u16::MAX).step_by(997).chain(655..720) {
        let picture = scenery(size, &mut rng);
        picture.add_to(&mut dimmer);
        dimmer.set_master(Brightness::linear(master));
        panel.set_brightness(Brightness::linear(master)).unwrap();
        let duties = dimmer.finish(START).to_panel(Map::ROWS).unwrap();
        panel.set_all(&duties).unwrap();
        let (area, mut opened) = (Rectangle::new(Point::zero(), size), picture.pixels.clone());
        let compensation = dimmer.compensation();
        compensation.apply_rectangle(area, &mut opened).unwrap();

        sim.advance(chips[0].pwm_period());
        let white = (f64::from(master) / 65535.0 * 1024.0).round() / 1024.0;
        let light =
            optics.light(|zone| chips[zone / 8].light(model::Channel::ALL[zone % 8]) / white);
        for ((pixel, opened), light) in picture.pixels.iter().zip(opened).zip(light) {
            assert!(pixel.need() <= light + 1e-9, "{master}");
            for (meant, opened) in pixel.components().into_iter().zip(opened.components()) {
                let error = lightness(decode(opened) * light) - lightness(decode(meant));
                assert!(error.abs() < 1.0, "{master}: {error}");
            }
        }
    }
}

#[test]
fn a_new_master_level_has_something_new_to_give_and_off_has_not() {
    let size = Size::new(8, 4);
    let mut dimmer = dimmer(Config::new(size, GRID));
    // Code 128 needs 21.6 %.
    flat(size, 128).add_to(&mut dimmer);
    assert_eq!(dimmer.finish(START).brightest().to_duty(1024, 1), 222);

    // A sixty-fourth leaves 16 steps, of which it needs 4.
    for (master, is_settled) in [(1_024, false), (1_024, true), (0, true)] {
        dimmer.set_master(Brightness::linear(master));
        assert_eq!(dimmer.is_settled(), is_settled);
        assert_eq!(dimmer.poll(START).brightest().to_duty(1024, 1), 256);
    }
}
