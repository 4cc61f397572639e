//! The light comes back where a GUI erases without regard to zones. `--nocapture` prints the
//! manual's figures.

use std::iter::from_fn;

use backlight_zones::{Compensated, Instant, Mode, Plain, Screen};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, PrimitiveStyle, Rectangle};
use fastrand::Rng;

use super::canvas::{Canvas, duties, duties_at, rectangle, screen};
use super::toolkit::{Answer, CONFIG, Shapes, Toolkit, WHOLE, Way};
use super::{COMPENSATED_BOUND, FLASH_BOUND, PLAIN_BOUND};
use crate::picture::{CAPACITY, GRID, QVGA, any_shape};

const BLACK: Rgb565 = Rgb565::BLACK;
const WHITE: Rgb565 = Rgb565::WHITE;
const GREY: Rgb565 = Rgb565::new(17, 34, 17);
const POPUP: Rectangle = Rectangle::new(Point::new(103, 67), Size::new(186, 98));
const REPAINTING: [Answer; 4] = [
    Answer::AtOnce,
    Answer::Late(1),
    Answer::Late(40),
    Answer::Everything,
];

fn plain() -> Screen<CAPACITY, Plain> {
    Screen::new(CONFIG).unwrap()
}

fn compensated() -> Screen<CAPACITY, Compensated<CAPACITY>> {
    plain().with_compensation()
}

/// A button with a dark label, on black.
fn page() -> Shapes {
    let button = (rectangle(13, 11, 71, 29), GREY);
    vec![(WHOLE, BLACK), button, (rectangle(21, 19, 44, 9), BLACK)]
}

fn with(mut shapes: Shapes, area: Rectangle) -> Shapes {
    shapes.push((area, WHITE));
    shapes
}

/// The power of a new screen that is given `shapes` and nothing else, once it has settled.
fn power_of<M: Mode<CAPACITY>>(screen: Screen<CAPACITY, M>, shapes: &Shapes) -> f64 {
    let mut gui = Toolkit::new(screen, Way::Layers, Answer::Never);
    gui.hold(shapes, 2_000);
    gui.last_power()
}

#[test]
fn a_white_rectangle_that_is_painted_black_leaves_no_light() {
    for is_one_frame in [false, true] {
        let (mut screen, mut canvas) = (screen(QVGA, GRID), Canvas::new(QVGA, WHITE));
        let mut display = screen.watch(&mut canvas);
        display.clear(BLACK).unwrap();
        display.fill_solid(&POPUP, WHITE).unwrap();
        if !is_one_frame {
            duties(&mut screen);
            display = screen.watch(&mut canvas);
        }
        display.fill_solid(&POPUP, BLACK).unwrap();

        // A program that never asks for leftovers is settled here, with the rim still lit.
        let power = f64::from(duties(&mut screen).iter().sum::<u16>()) / (32.0 * 1024.0);
        assert!((0.42..0.44).contains(&power) && screen.is_settled());

        while let Some(area) = screen.next_leftover() {
            // The cells are 10 by 7.5 pixels.
            assert_eq!(area.intersection(&rectangle(100, 60, 190, 105)), area);
            screen.watch(&mut canvas).fill_solid(&area, BLACK).unwrap();
        }
        assert_eq!(duties(&mut screen), [0; 32]);
    }
}

#[test]
fn a_popup_gives_its_light_back_and_then_nothing_is_named() {
    fn check<M: Mode<CAPACITY>>(new: fn() -> Screen<CAPACITY, M>) {
        let least = power_of(new(), &page());
        for way in Way::ALL {
            for answer in REPAINTING {
                let mut gui = Toolkit::new(new(), way, answer);
                gui.hold(&with(page(), POPUP), 1_000);
                gui.hold(&page(), 4_000);
                assert!(gui.last_power() < least + 0.001, "{way:?} {answer:?}");
                gui.take_named();
                gui.hold(&page(), 10_000);
                assert_eq!(gui.named, [], "{way:?} {answer:?}");
                assert!(gui.screen.is_settled());
            }
        }
    }
    check(plain);
    check(compensated);
}

/// A marker that crosses the picture and comes back, by 25 pixels a second.
fn marker(frame: u32) -> Rectangle {
    rectangle(3 + (frame / 2 % 600).abs_diff(300) as i32, 173, 12, 12)
}

/// Ten seconds of the marker, with the popup in the first two.
fn popup_and_marker() -> impl Iterator<Item = Shapes> {
    (0..500).map(|frame| match frame {
        ..100 => with(with(page(), marker(frame)), POPUP),
        _ => with(page(), marker(frame)),
    })
}

#[test]
fn the_light_comes_back_while_something_moves() {
    fn check<M: Mode<CAPACITY>>(new: fn() -> Screen<CAPACITY, M>) {
        let mut whole = Toolkit::new(new(), Way::Layers, Answer::Never);
        for shapes in popup_and_marker() {
            whole.show(&shapes);
            whole.paint(WHOLE);
        }
        // The most power beyond that of repainting everything, from 4 s after the popup's closing.
        let excess = |gui: &mut Toolkit<M>| {
            popup_and_marker().for_each(|shapes| gui.show(&shapes));
            let both = gui.power.iter().zip(&whole.power).skip(300);
            both.map(|(ours, whole)| ours - whole).fold(0.0, f64::max)
        };
        for way in Way::ALL {
            for answer in [Answer::AtOnce, Answer::Late(1)] {
                let mut gui = Toolkit::new(new(), way, answer);
                let excess = excess(&mut gui);
                let share = 100.0 * gui.take_named() / 500.0;
                println!("{way:?} {answer:?}: {excess:.3} more power, {share:.2} % named");
                assert!(excess <= 0.02 && share <= 0.5);
            }
        }
        let mut gui = Toolkit::new(new(), Way::Lines, Answer::Never);
        let excess = excess(&mut gui);
        println!("with no repaints: {excess:.3} more power");
        assert!(excess > 0.3);
    }
    check(plain);
    check(compensated);
}

#[test]
fn the_bounds_hold_whenever_the_gui_repaints() {
    fn errors<M: Mode<CAPACITY>>(screen: Screen<CAPACITY, M>, answer: Answer) -> (f64, f64) {
        let mut gui = Toolkit::new(screen, Way::Lines, answer);
        gui.open_eyes();
        for frame in 0..120 {
            let mut shapes = with(page(), marker(8 * frame));
            shapes[0].1 = Rgb565::new(5, 10, 5);
            gui.show(&match frame {
                10..30 => with(shapes, POPUP),
                _ => shapes,
            });
        }
        let [(dark, bright), (_, flash)] = gui.eyes.unwrap().map(|eye| eye.errors());
        (dark.max(bright), flash)
    }
    for answer in [Answer::AtOnce, Answer::Late(40), Answer::Never] {
        let (error, flash) = errors(plain(), answer);
        assert!(error <= PLAIN_BOUND && flash < 0.01, "{error} {flash}");
        let (error, flash) = errors(compensated(), answer);
        assert!(error <= COMPENSATED_BOUND, "{error}");
        assert!(flash <= FLASH_BOUND, "{flash}");
    }
}

/// Whatever was erased, and in whichever frame of a round, a picture at rest has its own light.
#[test]
fn any_mix_of_rectangles_comes_to_rest_with_the_light_of_a_whole_repaint() {
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let (way, answer) = (Way::ALL[rng.usize(..3)], REPAINTING[rng.usize(..4)]);
        let mut gui = Toolkit::new(plain(), way, answer);
        gui.frame_ms = 100;
        let mut shapes = page();
        for _ in 0..40 {
            let index = rng.usize(1..=shapes.len());
            if index == shapes.len() {
                let most = [6, 30, 200][rng.usize(..3)];
                let (x, y) = (rng.i32(0..320), rng.i32(0..240));
                let area = rectangle(x, y, rng.u32(1..most), rng.u32(1..most));
                shapes.push((area, [BLACK, GREY, WHITE][rng.usize(..3)]));
            } else if rng.u8(..4) == 0 {
                shapes.remove(index);
            } else {
                shapes[index].0.top_left += Point::new(rng.i32(-4..=4), rng.i32(-4..=4));
            }
            gui.show(&shapes);
        }
        // Layers light a cell for what lies hidden below the top, so those are left out.
        shapes.truncate(2);
        gui.hold(&shapes, 20_000);
        gui.take_named();
        gui.hold(&shapes, 5_000);
        assert_eq!(gui.named, [], "{seed}");
        assert_eq!(gui.last_power(), power_of(plain(), &shapes), "{seed}");
    }
}

#[test]
fn a_gui_that_never_repaints_is_asked_once() {
    let mut gui = Toolkit::new(plain(), Way::Lines, Answer::Never);
    gui.hold(&with(page(), POPUP), 1_000);
    gui.take_named();
    gui.hold(&page(), 1_000);
    assert!((0.01..0.27).contains(&gui.take_named()));
    gui.hold(&page(), 10_000);
    assert!(gui.named.is_empty() && gui.screen.is_settled());
}

#[test]
fn a_program_that_sleeps_once_it_is_settled_misses_no_leftover() {
    let mut gui = Toolkit::new(plain(), Way::Layers, Answer::AtOnce);
    // It covers no cell, so its going changes no level.
    gui.hold(&with(page(), rectangle(203, 123, 4, 4)), 1_000);
    let frames = (0..100).position(|_| {
        gui.show(&page());
        gui.screen.is_settled()
    });
    assert!(frames.is_some());
    assert_eq!(gui.last_power(), power_of(plain(), &page()));
}

#[test]
fn a_failed_draw_iter_has_all_of_the_picture_drawn_again() {
    fn check<M: Mode<CAPACITY>>(new: fn() -> Screen<CAPACITY, M>) {
        let mut gui = Toolkit::new(new(), Way::Layers, Answer::AtOnce);
        gui.hold(&page(), 2_000);
        let before = gui.last_power();
        gui.take_named();

        gui.display.is_failing = true;
        let dot = Pixel(Point::new(5, 5), GREY);
        assert!(dot.draw(&mut gui.screen.watch(&mut gui.display)).is_err());
        gui.display.is_failing = false;
        gui.show(&page());
        assert!(gui.last_power() > 0.9);
        gui.hold(&page(), 4_000);
        assert_eq!((gui.take_named(), gui.last_power()), (1.0, before));
    }
    check(plain);
    check(compensated);
}

#[test]
fn a_failed_fill_names_its_own_cells() {
    let mut gui = Toolkit::new(plain(), Way::Layers, Answer::AtOnce);
    gui.hold(&page(), 1_000);
    gui.display.is_failing = true;
    let mut display = gui.screen.watch(&mut gui.display);
    let area = rectangle(205, 125, 30, 20);
    assert!(display.fill_solid(&area, WHITE).is_err());
    gui.screen.finish(Instant::from_millis(2_000));
    assert_eq!(gui.leftovers(), [rectangle(200, 120, 40, 30)]);
}

/// At any frame rate and on any grid, with a GUI that answers each area by spoiling everything.
#[test]
fn the_loop_ends_and_names_at_most_a_twentieth_of_the_picture_a_frame() {
    let mut rng = Rng::with_seed(28);
    for _ in 0..60 {
        let (size, grid) = any_shape(&mut rng);
        let (mut screen, mut canvas) = (screen(size, grid), Canvas::new(size, WHITE));
        let (frame_ms, is_failing) = ([5, 33, 3_000][rng.usize(..3)], rng.bool());
        canvas.is_failing = is_failing;
        let picture = canvas.bounding_box();
        let mut spoil = |screen: &mut Screen<CAPACITY>| {
            let mut display = screen.watch(&mut canvas);
            assert_eq!(display.clear(WHITE).is_err(), is_failing);
            for y in picture.rows().step_by(2) {
                let line = rectangle(0, y, size.width, 1);
                _ = screen.watch(&mut canvas).fill_solid(&line, BLACK);
            }
        };
        spoil(&mut screen);
        let mut named = 0;
        for frame in 0..200 {
            duties_at(&mut screen, Instant::from_millis(frame * frame_ms));
            let mut areas: Vec<Rectangle> = Vec::new();
            while let Some(area) = screen.next_leftover() {
                assert!(!area.is_zero_sized() && area.intersection(&picture) == area);
                let is_apart = |other: &Rectangle| other.intersection(&area).is_zero_sized();
                assert!(areas.iter().all(is_apart));
                areas.push(area);
                named += area.points().count();
                spoil(&mut screen);
            }
        }
        assert!(named <= 10 * picture.points().count(), "{size} {grid:?}");
        assert!(named > 0 || !is_failing);
    }
}

#[test]
fn single_pixels_keep_their_light_only_while_more_are_erased_near_them() {
    let (mut screen, mut canvas) = (screen(QVGA, GRID), Canvas::new(QVGA, WHITE));
    screen.watch(&mut canvas).clear(BLACK).unwrap();
    let mut frame = 0;
    // Runs three seconds, in which a stroke flickers at each of `places`. Gives where leftovers start.
    let mut flicker = |places: &[i32]| {
        let mut named = Vec::new();
        for color in [WHITE, BLACK].repeat(75) {
            for &x in places {
                let stroke = Line::new(Point::new(x, 122), Point::new(x + 2, 124));
                let stroke = stroke.into_styled(PrimitiveStyle::with_stroke(color, 1));
                stroke.draw(&mut screen.watch(&mut canvas)).unwrap();
            }
            frame += 1;
            screen.finish(Instant::from_millis(20 * frame));
            named.extend(from_fn(|| screen.next_leftover()).map(|area| area.top_left.x));
        }
        named
    };
    assert_eq!(flicker(&[23, 93, 293]), []);
    assert_eq!(flicker(&[23]), [290]);
    assert_eq!(flicker(&[]), [20, 90]);
}
