//! What is not drawn again keeps its light, and what is loses it.

use std::iter::repeat;

use backlight_zones::{Config, Grid, Instant, Screen, Tolerance, checked};
use embedded_graphics::pixelcolor::Gray8;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use fastrand::Rng;

use super::canvas::{Canvas, duties, duties_at, rectangle, screen};
use crate::picture::{CAPACITY, GRID, QVGA, any_shape};
use crate::reference::{darker, decode};

/// The duty that keeps an unchanged grey within `tolerance`.
fn duty_for(code: u8, tolerance: f64) -> f64 {
    let light = decode(f64::from(code) / 255.0);
    1024.0 * darker(light, tolerance) / light
}

#[test]
fn a_grey_gets_the_least_light_that_keeps_it_within_the_tolerance() {
    let size = Size::new(8, 4);
    for tenths in [None, Some(0), Some(100)] {
        let mut screen = screen(size, GRID);
        if let Some(tenths) = tenths {
            screen = screen.with_tolerance(Tolerance::from_tenths(tenths).unwrap());
        }
        let mut canvas = Canvas::new(size, Gray8::BLACK);
        for code in 1..=255 {
            screen.watch(&mut canvas).clear(Gray8::new(code)).unwrap();
            let tolerance = f64::from(tenths.unwrap_or(23)) / 10.0;
            let least = duty_for(code, tolerance + 0.03);
            let most = duty_for(code, (tolerance - 0.03).max(0.0)) + 1.0;
            for duty in duties(&mut screen) {
                assert!(
                    (least - 1e-6..=most).contains(&duty.into()),
                    "{code}: {duty}"
                );
            }
        }
    }
}

#[test]
fn what_was_never_drawn_is_lit_as_white() {
    static SCREEN: Screen<CAPACITY> = checked!(Screen::new(Config::new(QVGA, GRID)));
    let mut screen = SCREEN.clone();
    let mut canvas = Canvas::new(QVGA, Gray8::WHITE);
    let left = rectangle(0, 0, 160, 240);
    screen
        .watch(&mut canvas)
        .fill_solid(&left, Gray8::BLACK)
        .unwrap();
    for row in duties(&mut screen).chunks(8) {
        assert_eq!(row[..3], [0; 3]);
        assert!(
            row[4..]
                .iter()
                .all(|&duty| f64::from(duty) >= duty_for(255, 2.31))
        );
    }
}

#[test]
fn what_stands_still_keeps_its_light_and_what_is_cleared_falls_gently() {
    let mut screen = Screen::new(Config::new(QVGA, GRID)).unwrap();
    let mut canvas = Canvas::new(QVGA, Gray8::BLACK);
    screen.watch(&mut canvas).clear(Gray8::WHITE).unwrap();
    assert!(!screen.is_settled());
    let lit = duties(&mut screen);
    assert!(screen.is_settled() && screen.next_stale().is_none());
    assert_eq!(duties_at(&mut screen, Instant::from_millis(60_000)), lit);

    screen.watch(&mut canvas).clear(Gray8::BLACK).unwrap();
    // From L* 97.7, half of the fall time leaves 47.7, which is 16.6 % of the light.
    for (elapsed, duty) in [(0, lit[0]), (250, 170), (500, 0)] {
        let now = Instant::from_millis(61_000 + elapsed);
        assert_eq!(duties_at(&mut screen, now), [duty; 32]);
        assert_eq!(screen.is_settled(), duty == 0);
    }
}

/// The picture cut into level or upright strips, in order from any side.
fn strips(size: Size, rng: &mut Rng) -> Vec<Rectangle> {
    let (is_level, most) = (rng.bool(), [1, 3, 20][rng.usize(..3)]);
    let (mut strips, mut start) = (Vec::new(), 0);
    while start < if is_level { size.height } else { size.width } {
        let thickness = rng.u32(1..=most);
        let strip = match is_level {
            true => rectangle(0, start as i32, size.width, thickness),
            false => rectangle(start as i32, 0, thickness, size.height),
        };
        strips.push(strip.intersection(&Rectangle::new(Point::zero(), size)));
        start += thickness;
    }
    if rng.bool() {
        strips.reverse();
    }
    strips
}

#[test]
fn a_cell_falls_once_strips_have_drawn_all_of_it_and_not_before() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..400 {
        let (size, grid) = any_shape(&mut rng);
        let (mut screen, mut canvas) = (screen(size, grid), Canvas::new(size, Gray8::WHITE));
        let (way, is_slow) = (rng.u8(..4), rng.bool());
        // White strips that stop short come first, and must not hold the black ones up.
        let mut white = strips(size, &mut rng);
        white.truncate(rng.usize(..=white.len()));
        let white = white.into_iter().map(|strip| (strip, Gray8::WHITE));
        let black = strips(size, &mut rng).into_iter();
        for (strip, color) in white.chain(black.map(|strip| (strip, Gray8::BLACK))) {
            if is_slow {
                assert!(duties(&mut screen).iter().any(|&duty| duty > 900));
            }
            let mut display = screen.watch(&mut canvas);
            let count = strip.points().count();
            match way {
                0 => display.fill_solid(&strip, color).unwrap(),
                1 => display.fill_contiguous(&strip, repeat(color)).unwrap(),
                2 if strip.size == Size::new(size.width, 1) => {
                    let pixels = strip.points().map(|point| Pixel(point, color));
                    display.draw_iter(pixels).unwrap();
                }
                _ => screen
                    .add_rectangle(strip, &mut vec![color; count])
                    .unwrap(),
            }
        }
        assert_eq!(
            duties(&mut screen),
            vec![0; grid.zones()],
            "{size} {grid:?}"
        );
    }
}

#[test]
fn lines_of_two_areas_may_take_turns() {
    let (mut screen, mut canvas) = (screen(QVGA, GRID), Canvas::new(QVGA, Gray8::WHITE));
    for y in 0..240 {
        for x in [0, 160] {
            let line = rectangle(x, y, 160, 1);
            screen
                .watch(&mut canvas)
                .fill_solid(&line, Gray8::BLACK)
                .unwrap();
        }
    }
    assert_eq!(duties(&mut screen), [0; 32]);
}

#[test]
fn a_pixel_that_is_drawn_behind_the_lines_stays_lit() {
    let size = Size::new(20, 20);
    let (mut screen, mut canvas) = (screen(size, Grid::GLOBAL), Canvas::new(size, Gray8::WHITE));
    let mut display = screen.watch(&mut canvas);
    for y in 0..20 {
        display
            .fill_solid(&rectangle(0, y, 20, 1), Gray8::BLACK)
            .unwrap();
        if y == 5 {
            Pixel(Point::new(3, 2), Gray8::WHITE)
                .draw(&mut display)
                .unwrap();
        }
    }
    assert!(duties(&mut screen)[0] > 900);
}

#[test]
fn pixels_that_come_line_by_line_within_one_cell_draw_it_again() {
    // One zone has four cells, which meet at its centre.
    let size = Size::new(20, 20);
    let (mut screen, mut canvas) = (screen(size, Grid::GLOBAL), Canvas::new(size, Gray8::WHITE));
    for x in [0, 10] {
        assert!(duties(&mut screen)[0] > 900);
        let half = rectangle(x, 0, 10, 20).points();
        let pixels = half.map(|point| Pixel(point, Gray8::BLACK));
        screen.watch(&mut canvas).draw_iter(pixels).unwrap();
    }
    assert_eq!(duties(&mut screen), [0]);
}

#[test]
fn what_is_wiped_and_drawn_as_before_leaves_the_screen_settled() {
    let size = Size::new(8, 4);
    let (mut screen, mut canvas) = (screen(size, GRID), Canvas::new(size, Gray8::WHITE));
    duties(&mut screen);
    for (color, is_settled) in [(Gray8::BLACK, false), (Gray8::WHITE, true)] {
        screen.watch(&mut canvas).clear(color).unwrap();
        assert_eq!(screen.is_settled(), is_settled);
    }
}

#[test]
fn a_new_tolerance_applies_to_what_stands() {
    let mut screen = screen(QVGA, GRID);
    assert!(duties(&mut screen)[0] < 1024);
    let mut screen = screen.with_tolerance(Tolerance::from_tenths(0).unwrap());
    assert!(!screen.is_settled());
    assert_eq!(duties(&mut screen), [1024; 32]);
}
