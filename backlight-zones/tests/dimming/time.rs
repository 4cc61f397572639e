//! A zone rises at once and falls gently.

use backlight_zones::pixelcolor::Gray8;
use backlight_zones::{Brightness, Config, Grid, Instant, Millis, Point, Rectangle, Screen, Size};
use fastrand::Rng;

use crate::picture::{GRID, dimmer, flat, sparks};
use crate::reference::{self, Optics};

const DOT: Size = Size::new(1, 1);

/// CIE 1931 lightness, from 0 to 1.
fn lightness(level: Brightness) -> f64 {
    reference::lightness(f64::from(level.to_linear()) / 65535.0) / 100.0
}

#[test]
fn the_fall_looks_even_at_any_frame_rate_and_across_a_wrap_of_the_clock() {
    for (start, period) in [(0, 1), (7_000, 16), (u32::MAX - 150, 100)] {
        let at = |elapsed| Instant::from_millis(start.wrapping_add(elapsed));
        let config = Config::new(DOT, Grid::GLOBAL).with_fall_time(Millis::new(400));
        let mut dimmer = dimmer(config.with_steps(u16::MAX));
        flat(DOT, 255).add_to(&mut dimmer);
        assert_eq!(dimmer.finish(at(0)).brightest(), Brightness::FULL);
        for elapsed in (0..=400).step_by(period) {
            let level = dimmer.finish(at(elapsed)).brightest();
            let expected = 1.0 - f64::from(elapsed) / 400.0;
            assert!(
                (lightness(level) - expected).abs() < 0.002,
                "{elapsed} ms: {level:?}"
            );
            assert_eq!(dimmer.is_settled(), elapsed == 400);
        }
    }
}

#[test]
fn the_fall_starts_with_the_darker_picture_and_ends_at_its_level() {
    let mut dimmer = dimmer(Config::new(DOT, Grid::GLOBAL));
    flat(DOT, 255).duties_from(&mut dimmer);
    assert_eq!(
        dimmer.poll(Instant::from_millis(30_000)).brightest(),
        Brightness::FULL
    );

    flat(DOT, 128).add_to(&mut dimmer);
    assert_eq!(
        dimmer.finish(Instant::from_millis(60_000)).brightest(),
        Brightness::FULL
    );
    let level = dimmer.poll(Instant::from_millis(60_100)).brightest();
    assert!((lightness(level) - 0.8).abs() < 0.002 && !dimmer.is_settled());

    // Code 128 needs 21.6 %.
    let level = dimmer.poll(Instant::from_millis(60_500)).brightest();
    assert_eq!((level.to_duty(1024, 1), dimmer.is_settled()), (222, true));
}

#[test]
fn polling_leaves_an_unfinished_picture_alone() {
    let mut dimmer = dimmer(Config::new(DOT, Grid::GLOBAL));
    flat(DOT, 255).add_to(&mut dimmer);
    assert_eq!(
        dimmer.poll(Instant::from_millis(1)).brightest(),
        Brightness::OFF
    );
    assert_eq!(
        dimmer.finish(Instant::from_millis(2)).brightest(),
        Brightness::FULL
    );
}

#[test]
fn video_is_never_short_and_never_drops_faster_than_the_fall() {
    let size = Size::new(40, 24);
    let optics = Optics::bilinear(size, GRID);
    let mut rng = Rng::with_seed(10);
    let mut dimmer = dimmer(Config::new(size, GRID));
    let mut before = vec![Brightness::OFF; 32];
    for frame in 0..100 {
        let picture = sparks(size, &mut rng);
        picture.add_to(&mut dimmer);
        let levels = dimmer.finish(Instant::from_millis(20 * frame)).as_slice();
        let duties: Vec<_> = levels.iter().map(|level| level.to_duty(1024, 1)).collect();
        assert_eq!(optics.short(&picture, &duties), 0);
        for (&before, &now) in before.iter().zip(levels) {
            // 20 ms of 500, and one duty step, which is at most 0.9 % of lightness.
            assert!(lightness(before) - lightness(now) < 0.04 + 0.009);
        }
        before = levels.to_vec();
    }
}

#[test]
fn a_clock_that_steps_back_neither_hastens_a_fall_nor_holds_it_up() {
    let config = Config::new(DOT, Grid::GLOBAL);
    let (mut dimmer, mut screen) = (dimmer(config), Screen::<1>::new(config).unwrap());
    let mut show = |code, millis| {
        let now = Instant::from_millis(millis);
        flat(DOT, code).add_to(&mut dimmer);
        let area = Rectangle::new(Point::zero(), DOT);
        screen.add_rectangle(area, &mut [Gray8::new(code)]).unwrap();
        [dimmer.finish(now), screen.finish(now)].map(|levels| lightness(levels.brightest()))
    };
    let mut now = 0_u32;
    for back in [1, 100, 101, 5_000, 3_600_000, u32::MAX / 2] {
        show(255, now);
        let before = show(0, now);
        now = now.wrapping_sub(back);
        assert_eq!(show(0, now), before, "{back} ms");

        // The fall takes 500 ms, and may be held up for a second.
        for elapsed in (10..=1_500).step_by(10) {
            now = now.wrapping_add(10);
            for (level, before) in show(0, now).into_iter().zip(before) {
                assert!(level >= before - f64::from(elapsed) / 500.0 - 0.01);
            }
        }
        assert_eq!(show(0, now), [0.0; 2], "{back} ms");
    }
}
