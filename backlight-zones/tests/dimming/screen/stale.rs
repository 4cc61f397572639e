//! What compensation asks to have drawn again.

use std::iter::from_fn;

use backlight_zones::{Compensated, Grid, Screen};
use embedded_graphics::pixelcolor::Gray8;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::canvas::{Canvas, duties, rectangle, screen};
use crate::picture::{CAPACITY, GRID};
use crate::reference::{darker, decode, lightness};

type Subject = Screen<CAPACITY, Compensated<CAPACITY>>;

/// Finishes a frame, and lists what is stale.
fn stale(screen: &mut Subject) -> Vec<Rectangle> {
    duties(screen);
    from_fn(|| screen.next_stale()).take(100).collect()
}

/// What is stale as the light starts to fall behind grey dots on black.
///
/// The cells are 10 by 8 pixels, and one starts at 100 and 80.
fn stale_around(dots: &[(i32, i32)]) -> Vec<Rectangle> {
    let size = Size::new(320, 256);
    let mut screen = screen(size, GRID).with_compensation();
    let mut canvas = Canvas::new(size, Gray8::BLACK);
    let mut display = screen.watch(&mut canvas);
    display.clear(Gray8::BLACK).unwrap();
    let dots = dots.iter().map(|&dot| Pixel(dot.into(), Gray8::new(128)));
    display.draw_iter(dots).unwrap();
    stale(&mut screen)
}

#[test]
fn black_is_never_stale() {
    assert_eq!(stale_around(&[]), []);
    assert_eq!(stale_around(&[(105, 85)]), [rectangle(100, 80, 10, 8)]);
}

#[test]
fn cells_share_an_area_if_no_more_than_two_lie_between_them() {
    for (dot, area) in [
        ((130, 80), rectangle(100, 80, 40, 8)),
        ((100, 104), rectangle(100, 80, 10, 32)),
        ((70, 88), rectangle(70, 80, 40, 16)),
    ] {
        assert_eq!(stale_around(&[(100, 80), dot]), [area]);
    }
    for (x, y) in [(140, 80), (100, 112), (60, 88)] {
        let areas = [rectangle(100, 80, 10, 8), rectangle(x, y, 10, 8)];
        assert_eq!(stale_around(&[(100, 80), (x, y)]), areas);
    }
}

/// Settles on the grey `from`, shows each of `codes` for a frame, and counts the frames that resend.
fn frames_resent(from: u8, codes: impl IntoIterator<Item = u8>) -> usize {
    let size = Size::new(8, 8);
    let mut screen = screen(size, Grid::GLOBAL).with_compensation();
    let mut canvas = Canvas::new(size, Gray8::BLACK);
    let mut is_resent = |code| {
        screen.watch(&mut canvas).clear(Gray8::new(code)).unwrap();
        !stale(&mut screen).is_empty()
    };
    for _ in 0..100 {
        is_resent(from);
    }
    codes.into_iter().filter(|&code| is_resent(code)).count()
}

#[test]
fn a_light_that_creeps_is_followed_once_for_each_unit_of_lightness() {
    let of = |code: f64| lightness(decode(code / 255.0));
    let way = of(160.0) - of(130.0);
    // The codes are 0.4 L* apart, so a unit may be passed by that much before it is noticed.
    let (least, most) = ((way / 1.4) as usize, way.ceil() as usize + 1);
    for resent in [
        frames_resent(130, 131..=160),
        frames_resent(160, (130..160).rev()),
    ] {
        assert!((least..=most).contains(&resent), "{resent}");
    }
}

#[test]
fn a_light_that_jumps_up_is_followed_once() {
    assert_eq!(frames_resent(100, [200; 5]), 1);
}

#[test]
fn compensation_that_is_added_later_lowers_the_light_of_what_stands() {
    let size = Size::new(8, 8);
    let (mut screen, grey) = (screen(size, Grid::GLOBAL), Gray8::new(128));
    let mut canvas = Canvas::new(size, grey);
    screen.watch(&mut canvas).clear(grey).unwrap();
    duties(&mut screen);

    let mut screen = screen.with_compensation();
    for _ in 0..100 {
        stale(&mut screen);
    }
    let need = 1024.0 * darker(decode(128.0 / 255.0), 2.3);
    assert_eq!(duties(&mut screen), [need.ceil() as u16]);
}

#[test]
fn drawing_darkens_nothing_until_the_repaint_or_its_frame_has_ended() {
    let size = Size::new(8, 8);
    let goes_dark_after = |end: fn(&mut Subject)| {
        let mut screen = screen(size, Grid::GLOBAL).with_compensation();
        let mut canvas = Canvas::new(size, Gray8::BLACK);
        screen.watch(&mut canvas).clear(Gray8::new(128)).unwrap();
        duties(&mut screen);
        assert!(screen.next_stale().is_some());
        end(&mut screen);
        screen.watch(&mut canvas).clear(Gray8::BLACK).unwrap();
        duties(&mut screen) == [0]
    };
    assert!(!goes_dark_after(|_| ()));
    assert!(goes_dark_after(|screen| assert_eq!(
        screen.next_stale(),
        None
    )));
    assert!(goes_dark_after(|screen| drop(duties(screen))));
}
