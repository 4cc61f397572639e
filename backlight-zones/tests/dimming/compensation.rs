//! The compensated picture, seen through the dimmed backlight, is the original.

use backlight_zones::pixelcolor::raw::RawU16;
use backlight_zones::pixelcolor::{Bgr565, Bgr888, Gray8, Rgb565, Rgb888, RgbColor};
use backlight_zones::{Config, Grid, Instant, Point, Rectangle, Size, Spread};
use fastrand::Rng;

use crate::picture::{GRID, Picture, QVGA, any_shape, dimmer, flat, scenery, sparks};
use crate::reference::{Components, Optics, decode, encode, glow};

/// The PSNR in dB of what an ideal panel shows, and its largest error in 8-bit codes.
fn fidelity<C: Components>(picture: &Picture<C>, config: Config, optics: &Optics) -> (f64, f64) {
    let mut dimmer = dimmer(config);
    let light = optics.light_of(&picture.duties_from(&mut dimmer));
    let mut opened = picture.pixels.clone();
    let area = Rectangle::new(Point::zero(), picture.size);
    dimmer
        .compensation()
        .apply_rectangle(area, &mut opened)
        .unwrap();

    let (mut squares, mut worst) = (0.0, 0.0_f64);
    for ((original, opened), light) in picture.pixels.iter().zip(opened).zip(&light) {
        for (original, opened) in original.components().into_iter().zip(opened.components()) {
            let error = encode(decode(opened) * light) - original;
            squares += error * error;
            worst = worst.max(255.0 * error.abs());
        }
    }
    (-10.0 * (squares / (3 * light.len()) as f64).log10(), worst)
}

#[test]
fn scenery_keeps_40_db_in_every_format() {
    let picture = scenery(QVGA, &mut Rng::with_seed(7));
    let (config, optics) = (Config::new(QVGA, GRID), Optics::bilinear(QVGA, GRID));
    // Half a 5-bit step is 4 codes, and the backlight is told apart to 2 more.
    for ((psnr, worst), most) in [
        (fidelity(&picture, config, &optics), 2.0),
        (fidelity(&picture.convert::<Bgr888>(), config, &optics), 2.0),
        (fidelity(&picture.convert::<Gray8>(), config, &optics), 2.0),
        (fidelity(&picture.convert::<Rgb565>(), config, &optics), 8.0),
        (fidelity(&picture.convert::<Bgr565>(), config, &optics), 8.0),
    ] {
        assert!(psnr >= 40.0 && worst <= most, "{psnr} dB, {worst} codes");
    }
}

/// The backlight is told apart in 1024ths, and near black one of those is 3.2 codes.
#[test]
fn no_pixel_of_a_random_picture_is_off_by_more_than_four_codes() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..60 {
        let (size, grid) = any_shape(&mut rng);
        let (picture, config) = (sparks(size, &mut rng), Config::new(size, grid));
        let (psnr, worst) = if rng.bool() {
            fidelity(&picture, config, &Optics::bilinear(size, grid))
        } else {
            let config = config.with_spread(Spread::measured(&glow()).unwrap());
            fidelity(&picture, config, &Optics::measured(size, grid, &glow()))
        };
        assert!(
            psnr >= 40.0 && worst <= 4.0,
            "{size} {grid:?}: {psnr} dB, {worst} codes"
        );
    }
}

#[test]
fn the_light_does_not_drift_across_a_very_wide_zone() {
    let grid = Grid::new(2, 1);
    for (width, bright) in [(9_001, 0), (65_535, 0), (65_535, 65_534)] {
        let size = Size::new(width, 1);
        let picture = Picture::new(size, |x, _| Gray8::new(if x == bright { 255 } else { 30 }));
        let (_, worst) = fidelity(
            &picture,
            Config::new(size, grid),
            &Optics::bilinear(size, grid),
        );
        assert!(worst <= 2.0, "{width}: {worst}");
    }
}

#[test]
fn a_flat_grey_is_within_one_code_however_coarse_the_pwm() {
    let size = Size::new(2, 2);
    let optics = Optics::bilinear(size, Grid::GLOBAL);
    for steps in [4, 1024] {
        let config = Config::new(size, Grid::GLOBAL).with_steps(steps);
        for code in 0..=255 {
            let (_, worst) = fidelity(&flat(size, code), config, &optics);
            assert!(worst <= 1.0, "{code} in {steps}: {worst}");
        }
    }
}

#[test]
fn full_light_changes_no_colour() {
    let size = Size::new(256, 256);
    let mut dimmer = dimmer(Config::new(size, GRID));
    flat(size, 255).duties_from(&mut dimmer);
    let compensation = dimmer.compensation();

    let greys: Vec<_> = (0..=255).map(Gray8::new).collect();
    let mut opened = greys.clone();
    compensation.apply_line(0, &mut opened).unwrap();
    assert_eq!(opened, greys);

    let colours: Vec<Rgb565> = (0..=u16::MAX)
        .map(|word| RawU16::new(word).into())
        .collect();
    let mut opened = colours.clone();
    compensation
        .apply_rectangle(Rectangle::new(Point::zero(), size), &mut opened)
        .unwrap();
    assert!(opened == colours);
}

#[test]
fn without_light_black_stays_black_and_the_rest_saturates() {
    let compensation = dimmer(Config::new(Size::new(2, 1), Grid::GLOBAL)).compensation();
    let mut line = [Rgb888::BLACK, Rgb888::new(200, 0, 9)];
    compensation.apply_line(0, &mut line).unwrap();
    assert_eq!(line, [Rgb888::BLACK, Rgb888::MAGENTA]);
    let mut line = [Rgb565::BLACK, Rgb565::new(20, 0, 1)];
    compensation.apply_line(0, &mut line).unwrap();
    assert_eq!(line, [Rgb565::BLACK, Rgb565::MAGENTA]);
}

#[test]
fn it_follows_a_zone_that_is_still_falling() {
    let size = Size::new(1, 1);
    let mut dimmer = dimmer(Config::new(size, Grid::GLOBAL));
    flat(size, 255).duties_from(&mut dimmer);
    flat(size, 60).duties_from(&mut dimmer);
    let light = dimmer
        .poll(Instant::from_millis(200))
        .brightest()
        .to_linear();
    let mut line = [Gray8::new(60)];
    dimmer.compensation().apply_line(0, &mut line).unwrap();
    let seen = 255.0 * encode(line[0].need() * f64::from(light) / 65535.0);
    assert!(!dimmer.is_settled() && (seen - 60.0).abs() < 1.0, "{seen}");
}
