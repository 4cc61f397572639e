//! No pixel is short of light.

use backlight_zones::pixelcolor::raw::RawU16;
use backlight_zones::pixelcolor::{Bgr565, Bgr888, Gray8, Rgb565};
use backlight_zones::{Brightness, Config, Dimmer, Grid, Millis, Share, Size, Spread, Tolerance};
use fastrand::Rng;

use crate::picture::{GRID, Picture, QVGA, START, any_shape, dimmer, flat, scenery, sparks};
use crate::reference::{Components, Optics, decode, glow, lightness};

#[test]
fn black_is_dark_and_white_is_full() {
    assert_eq!(flat(QVGA, 0).duties(GRID), [0; 32]);
    assert_eq!(flat(QVGA, 255).duties(GRID), [1024; 32]);
}

#[test]
fn a_flat_grey_gets_its_own_light_in_every_zone() {
    for code in 0..=255 {
        let least = 1024.0 * decode(f64::from(code) / 255.0);
        for duty in flat(Size::new(9, 5), code).duties(Grid::new(3, 2)) {
            let excess = f64::from(duty) - least;
            assert!((-1e-9..1.02).contains(&excess), "{code}: {duty}");
        }
    }
}

#[test]
fn one_bright_pixel_is_lit_wherever_it_is() {
    // Pixel centres fall on zone centres in the first, between them in the second.
    for (size, grid) in [
        (Size::new(15, 9), Grid::new(3, 3)),
        (Size::new(31, 19), Grid::new(3, 2)),
        (Size::new(25, 3), Grid::new(4, 1)),
        (Size::new(3, 37), Grid::new(1, 3)),
        (Size::new(4, 3), Grid::new(4, 3)),
        (Size::new(5, 4), Grid::GLOBAL),
    ] {
        let optics = Optics::bilinear(size, grid);
        for place in 0..optics.0.len() {
            for code in [1, 140, 255] {
                let mut picture = flat(size, 0);
                picture.pixels[place] = Gray8::new(code);
                let duties = picture.duties(grid);
                assert_eq!(optics.short(&picture, &duties), 0, "{size} {place} {code}");
                if size.width * size.height > 12 {
                    assert!(duties.iter().filter(|&&duty| duty > 0).count() <= 4);
                }
            }
        }
    }
}

#[test]
fn random_pictures_are_lit_in_every_format() {
    fn check<C: Components>(picture: &Picture<C>, grid: Grid, optics: &Optics) {
        let short = optics.short(picture, &picture.duties(grid));
        assert_eq!(short, 0, "{} {grid:?}", picture.size);
    }
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let (size, grid) = any_shape(&mut rng);
        let optics = Optics::bilinear(size, grid);
        let picture = if rng.bool() { sparks } else { scenery }(size, &mut rng);
        check(&picture, grid, &optics);
        check(&picture.convert::<Bgr888>(), grid, &optics);
        check(&picture.convert::<Rgb565>(), grid, &optics);
        check(&picture.convert::<Bgr565>(), grid, &optics);
        check(&picture.convert::<Gray8>(), grid, &optics);
    }
}

#[test]
fn every_rgb565_colour_is_seen_after_another() {
    let mut rng = Rng::with_seed(2);
    let config = Config::new(Size::new(4, 1), Grid::GLOBAL).with_fall_time(Millis::new(0));
    let mut dimmer = Dimmer::<1>::new(config.with_steps(u16::MAX)).unwrap();
    for word in 0..=u16::MAX {
        // Much like it, so that a single component decides.
        let other = word ^ 1 << rng.u8(..16);
        let line = [other, word, 0, 0].map(|word| Rgb565::from(RawU16::new(word)));
        dimmer.add_line(0, &line).unwrap();
        let level = f64::from(dimmer.finish(START).brightest().to_linear()) / 65535.0;
        let need = line[0].need().max(line[1].need());
        // One 8-bit code is less than 0.9 % of full.
        assert!((-1e-12..0.009).contains(&(level - need)), "{line:?}");
    }
}

#[test]
fn the_largest_picture_and_grid_are_lit() {
    for (size, grid) in [
        (Size::new(65_535, 1), Grid::new(255, 1)),
        (Size::new(1, 65_535), Grid::new(1, 255)),
    ] {
        let picture = sparks(size, &mut Rng::with_seed(3));
        let mut dimmer = Dimmer::<255>::new(Config::new(size, grid)).unwrap();
        let area = backlight_zones::Rectangle::new(Default::default(), size);
        dimmer.add_rectangle(area, &picture.pixels).unwrap();
        let levels = dimmer.finish(START).as_slice().iter();
        let duties: Vec<_> = levels.map(|level| level.to_duty(1024, 1)).collect();
        assert_eq!(Optics::bilinear(size, grid).short(&picture, &duties), 0);
    }
}

#[test]
fn a_measured_spread_is_followed() {
    fn check<const W: usize>(samples: &[[u8; W]]) {
        let mut rng = Rng::with_seed(4);
        for _ in 0..12 {
            let (size, grid) = any_shape(&mut rng);
            let picture = sparks(size, &mut rng);
            let config = Config::new(size, grid).with_spread(Spread::measured(samples).unwrap());
            let duties = picture.duties_from(&mut dimmer(config));
            assert_eq!(
                Optics::measured(size, grid, samples).short(&picture, &duties),
                0
            );
        }
    }
    check(&glow());
    check(&[[1; 3]; 3]);
    check(&[[255; 16]; 16]);
    // Brightest on a ring, as behind some lenses.
    check(&[
        [9, 90, 200, 0, 7],
        [90, 150, 120, 0, 0],
        [200, 120, 1, 0, 0],
    ]);
}

#[test]
fn no_zone_goes_below_the_floor_and_the_floor_counts_as_light() {
    let size = Size::new(64, 32);
    let config = Config::new(size, GRID).with_floor(Brightness::linear(16_000));
    assert_eq!(flat(size, 0).duties_from(&mut dimmer(config)), [251; 32]);

    // Code 130 needs 22 %, which is less than the floor but would raise a lone zone past it.
    let dot = Picture::new(size, |x, y| {
        Gray8::new(if (x, y) == (8, 8) { 130 } else { 0 })
    });
    assert!(dot.duties(GRID).iter().any(|&duty| duty > 251));
    assert_eq!(dot.duties_from(&mut dimmer(config)), [251; 32]);
}

#[test]
fn the_nearest_duty_of_any_pwm_is_enough_and_no_more() {
    let size = Size::new(1, 1);
    for steps in [1, 3, 100, 255, 1_000, 4_095, 30_000, 50_000, 65_535] {
        for code in 0..=255 {
            let mut dimmer = dimmer(Config::new(size, Grid::GLOBAL).with_steps(steps));
            flat(size, code).add_to(&mut dimmer);
            let duty = dimmer.finish(START).brightest().to_duty(steps, 1);
            let excess = f64::from(duty) - decode(f64::from(code) / 255.0) * f64::from(steps);
            // A step, and three roundings to 16 bits.
            let most = 1.0 + 3.0 * f64::from(steps) / 65535.0;
            assert!((-1e-9..most).contains(&excess), "{code} in {steps}: {duty}");
        }
    }
}

#[test]
fn clipping_leaves_at_most_its_share_short() {
    let mut rng = Rng::with_seed(5);
    let mut all_short = 0;
    for _ in 0..60 {
        let (size, grid) = any_shape(&mut rng);
        let picture = if rng.bool() { sparks } else { scenery }(size, &mut rng);
        let optics = Optics::bilinear(size, grid);
        for per_mille in [0, 10, 50, 300] {
            let share = Share::from_per_mille(per_mille).unwrap();
            let mut dimmer = dimmer(Config::new(size, grid)).with_clipping(share);
            let short = optics.short(&picture, &picture.duties_from(&mut dimmer));
            assert!(1_000 * short <= usize::from(per_mille) * picture.pixels.len());
            all_short += short;
        }
    }
    assert!(all_short > 0);
}

#[test]
fn clipping_drops_stars_up_to_its_share_in_each_picture() {
    // A zone has 40 x 60 pixels, of which 1 % is 24.
    let stars = |count| {
        Picture::new(QVGA, |x, y| {
            Gray8::new(if y == 70 && x < count { 255 } else { 0 })
        })
    };
    let config = Config::new(QVGA, GRID).with_fall_time(Millis::new(0));
    let mut dimmer = dimmer(config).with_clipping(Share::from_per_mille(10).unwrap());
    for (count, brightest) in [(24, 0..10), (25, 1024..1025), (24, 0..10)] {
        let duties = stars(count).duties_from(&mut dimmer);
        assert!(
            brightest.contains(duties.iter().max().unwrap()),
            "{duties:?}"
        );
    }
}

#[test]
fn a_tolerance_bounds_what_clipping_takes() {
    let mut rng = Rng::with_seed(11);
    let (share, tolerance) = (Share::from_per_mille(300), Tolerance::from_tenths(100));
    let mut worst = 0.0_f64;
    for _ in 0..60 {
        let (size, grid) = any_shape(&mut rng);
        let picture = sparks(size, &mut rng);
        let dimmer = dimmer(Config::new(size, grid)).with_clipping(share.unwrap());
        let duties = picture.duties_from(&mut dimmer.with_tolerance(tolerance.unwrap()));
        let light = Optics::bilinear(size, grid).light_of(&duties);
        for (pixel, light) in picture.pixels.iter().zip(light) {
            worst = worst.max(lightness(pixel.need()) - lightness(light));
        }
    }
    assert!((9.5..=10.01).contains(&worst), "{worst}");
    assert!(Tolerance::from_tenths(1_000).is_ok() && Tolerance::from_tenths(1_001).is_err());
}

#[test]
fn with_a_tolerance_of_zero_clipping_takes_nothing() {
    let size = Size::new(8, 4);
    for code in 0..=255 {
        let mut dimmer = dimmer(Config::new(size, Grid::GLOBAL))
            .with_clipping(Share::from_per_mille(1_000).unwrap())
            .with_tolerance(Tolerance::from_tenths(0).unwrap());
        let duty = f64::from(flat(size, code).duties_from(&mut dimmer)[0]);
        assert!(duty >= 1024.0 * decode(f64::from(code) / 255.0), "{code}");
    }
}

#[test]
fn with_a_tolerance_a_blinking_cursor_swings_the_backlight_by_no_more_than_that() {
    let size = Size::new(128, 64);
    let config = Config::new(size, Grid::GLOBAL).with_fall_time(Millis::new(0));
    let mut dimmer = dimmer(config)
        .with_clipping(Share::from_per_mille(10).unwrap())
        .with_tolerance(Tolerance::from_tenths(50).unwrap());
    // 1 % is 81 pixels. L* 95 is 87.6 % of the light, and the next code has 87.9 %.
    for (white, duty) in [(80, 901), (88, 1024), (80, 901)] {
        let pixel = |x, y| Gray8::new(if y == 0 && x < white { 255 } else { 0 });
        assert_eq!(Picture::new(size, pixel).duties_from(&mut dimmer), [duty]);
    }
}
