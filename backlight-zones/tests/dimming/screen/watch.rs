//! `watch` as a `DrawTarget`.

use std::iter::{repeat, repeat_n};

use backlight_zones::{Grid, Mode, Screen};
use embedded_graphics::pixelcolor::*;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::PLAIN_BOUND;
use super::canvas::{Call, Canvas, duties, rectangle, screen};
use crate::picture::{CAPACITY, GRID, QVGA};
use crate::reference::{Components, lightness};

const GREY: Rgb565 = Rgb565::new(8, 16, 8);

/// Finishes frames and `draw`s what is stale, until the light stands.
fn settle<M: Mode<CAPACITY>>(
    screen: &mut Screen<CAPACITY, M>,
    canvas: &mut Canvas<Rgb565>,
    draw: impl Fn(Point) -> Rgb565,
) {
    for _ in 0..100 {
        duties(screen);
        while let Some(area) = screen.next_stale() {
            let colors = area.points().map(&draw);
            screen.watch(canvas).fill_contiguous(&area, colors).unwrap();
        }
    }
    assert!(screen.is_settled());
}

#[test]
fn each_call_stays_the_call_that_it_was() {
    let (mut screen, mut canvas) = (screen(QVGA, GRID), Canvas::new(QVGA, GREY));
    let mut display = screen.watch(&mut canvas);
    assert_eq!(display.bounding_box(), rectangle(0, 0, 320, 240));
    display.clear(GREY).unwrap();
    for area in [rectangle(5, 5, 50, 50), rectangle(-90, 5, 50, 50)] {
        display.fill_solid(&area, GREY).unwrap();
        display.fill_contiguous(&area, repeat(GREY)).unwrap();
        display.draw_iter([Pixel(area.top_left, GREY)]).unwrap();
    }
    let each = [Call::FillSolid, Call::FillContiguous, Call::DrawIter];
    assert_eq!(canvas.calls, [&[Call::Clear][..], &each, &each].concat());
}

#[test]
fn with_compensation_a_fill_stays_solid_where_one_colour_does() {
    let mut screen = screen(QVGA, GRID).with_compensation();
    let mut canvas = Canvas::new(QVGA, GREY);
    let lamp = rectangle(0, 0, 20, 20);
    screen.watch(&mut canvas).clear(GREY).unwrap();
    screen
        .watch(&mut canvas)
        .fill_solid(&lamp, Rgb565::WHITE)
        .unwrap();
    let picture = |point| {
        if lamp.contains(point) {
            Rgb565::WHITE
        } else {
            GREY
        }
    };
    settle(&mut screen, &mut canvas, picture);

    let (near, far) = (rectangle(20, 20, 40, 40), rectangle(200, 100, 99, 99));
    for (area, color, call) in [
        (near, GREY, Call::FillContiguous),
        (near, Rgb565::BLACK, Call::FillSolid),
        (far, GREY, Call::FillSolid),
    ] {
        screen.watch(&mut canvas).fill_solid(&area, color).unwrap();
        assert_eq!(canvas.calls.last(), Some(&call));
    }
    // Dark grey has just the light that it needs, so it is opened fully.
    assert_eq!(canvas.pixels[150 * 320 + 250], Rgb565::WHITE);
}

#[test]
fn what_the_display_clips_is_neither_lit_nor_forgotten() {
    let (mut screen, mut canvas) = (screen(QVGA, GRID), Canvas::new(QVGA, GREY));
    let (left, vast) = (rectangle(0, 0, 100, 240), rectangle(-700, -9, 2_000, 300));
    screen.watch(&mut canvas).clear(Rgb565::BLACK).unwrap();
    let mut clipped = canvas.clipped(&left);
    let mut display = screen.watch(&mut clipped);
    display.fill_solid(&vast, Rgb565::WHITE).unwrap();
    display
        .fill_contiguous(&vast, repeat(Rgb565::WHITE))
        .unwrap();
    let corners = [(300, 9), (-1, 9), (65_536 + 300, 9), (i32::MAX, i32::MIN)];
    let corners = corners.map(|point| Pixel(point.into(), Rgb565::WHITE));
    display.draw_iter(corners).unwrap();
    let lit = duties(&mut screen);
    assert!(lit.chunks(8).all(|row| row[0] > 900 && row[3..] == [0; 5]));

    let mut clipped = canvas.clipped(&rectangle(160, 0, 160, 240));
    screen.watch(&mut clipped).clear(Rgb565::BLACK).unwrap();
    assert_eq!(duties(&mut screen), lit);
}

#[test]
fn a_pixel_just_past_an_edge_is_not_lit() {
    let (mut screen, mut canvas) = (screen(QVGA, GRID), Canvas::new(QVGA, GREY));
    let mut display = screen.watch(&mut canvas);
    display.clear(Rgb565::BLACK).unwrap();
    let points = [(-1, 9), (320, 9), (9, -1), (9, 240)];
    let pixels = points.map(|point| Pixel(point.into(), Rgb565::WHITE));
    display.draw_iter(pixels).unwrap();
    assert_eq!(duties(&mut screen), [0; 32]);

    let (picture, framed) = (canvas.bounding_box(), rectangle(-1, -1, 322, 242));
    let colors = framed.points().map(|point| match picture.contains(point) {
        true => Rgb565::BLACK,
        false => Rgb565::WHITE,
    });
    let mut display = screen.watch(&mut canvas);
    display.fill_contiguous(&framed, colors).unwrap();
    assert_eq!(duties(&mut screen), [0; 32]);
}

#[test]
fn colours_that_end_early_darken_only_what_they_reach() {
    let size = Size::new(10, 10);
    let area = Rectangle::new(Point::zero(), size);
    for count in 0..=100 {
        let (mut screen, mut canvas) = (screen(size, Grid::GLOBAL), Canvas::new(size, GREY));
        let colors = repeat_n(Rgb565::BLACK, count);
        screen
            .watch(&mut canvas)
            .fill_contiguous(&area, colors)
            .unwrap();
        assert_eq!(duties(&mut screen) == [0], count == 100);
    }
}

#[test]
fn the_last_of_colours_that_end_early_is_lit() {
    let size = Size::new(10, 10);
    let area = Rectangle::new(Point::zero(), size);
    for count in 0..100 {
        let (mut screen, mut canvas) = (screen(size, Grid::GLOBAL), Canvas::new(size, GREY));
        let mut display = screen.watch(&mut canvas);
        display.clear(Rgb565::BLACK).unwrap();
        let colors = repeat_n(Rgb565::BLACK, count).chain([Rgb565::WHITE]);
        display.fill_contiguous(&area, colors).unwrap();
        assert!(duties(&mut screen)[0] > 900, "{count}");
    }
}

#[test]
fn an_area_that_fails_counts_as_never_drawn_and_is_named_in_the_next_frame() {
    let area = rectangle(0, 0, 320, 240);
    for call in [
        Call::Clear,
        Call::FillSolid,
        Call::FillContiguous,
        Call::DrawIter,
    ] {
        let mut screen = screen(QVGA, GRID).with_compensation();
        let mut canvas = Canvas::new(QVGA, GREY);
        screen.watch(&mut canvas).clear(Rgb565::WHITE).unwrap();
        settle(&mut screen, &mut canvas, |_| Rgb565::WHITE);
        let lit = duties(&mut screen);

        canvas.is_failing = true;
        let (mut display, black) = (screen.watch(&mut canvas), Rgb565::BLACK);
        let result = match call {
            Call::Clear => display.clear(black),
            Call::FillSolid => display.fill_solid(&area, black),
            Call::FillContiguous => display.fill_contiguous(&area, repeat(black)),
            Call::DrawIter => display.draw_iter(area.points().map(|point| Pixel(point, black))),
        };
        assert_eq!((result, screen.next_stale()), (Err(call), None));
        assert!(!screen.is_settled());
        assert_eq!(duties(&mut screen), lit);
        assert_eq!(
            [screen.next_stale(), screen.next_stale()],
            [Some(area), None]
        );
    }
}

#[test]
fn every_format_of_embedded_graphics_keeps_the_bound() {
    fn check<C: Components + From<Rgb888>>() {
        let size = Size::new(1, 1);
        for code in 0..=255 {
            let color = C::from(Rgb888::new(code / 2, code, code / 3));
            let (mut screen, mut canvas) = (screen(size, Grid::GLOBAL), Canvas::new(size, color));
            screen.watch(&mut canvas).clear(color).unwrap();
            let light = f64::from(duties(&mut screen)[0]) / 1024.0;
            let loss = lightness(color.need()) - lightness(color.need() * light);
            assert!(
                loss <= PLAIN_BOUND && (light == 0.0 || loss > 1.5),
                "{code}"
            );
        }
    }
    check::<BinaryColor>();
    check::<Gray2>();
    check::<Gray4>();
    check::<Gray8>();
    check::<Rgb555>();
    check::<Bgr555>();
    check::<Rgb565>();
    check::<Bgr565>();
    check::<Rgb666>();
    check::<Bgr666>();
    check::<Rgb888>();
    check::<Bgr888>();
}
