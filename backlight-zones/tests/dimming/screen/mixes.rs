//! Seeded mixes of drawing, at any frame rate and master level, on any grid and spread.

use backlight_zones::{Brightness, Config, Instant, Mode, Screen, Spread};
use embedded_graphics::pixelcolor::{Rgb565, Rgb666, Rgb888};
use embedded_graphics::prelude::*;
use fastrand::Rng;

use super::canvas::{Call, Canvas, duties_at, rectangle};
use super::{COMPENSATED_BOUND, FLASH_BOUND, PLAIN_BOUND};
use crate::picture::{CAPACITY, any_shape};
use crate::reference::{Components, Optics, decode, glow, lightness};

/// One call, which may reach past any edge, and whose colours may end early.
fn scribble<D: DrawTarget<Color: From<Rgb888>, Error = Call>>(display: &mut D, rng: &mut Rng) {
    let Size { width, height } = display.bounding_box().size;
    let (x, y) = (rng.i32(-9..width as i32), rng.i32(-9..height as i32));
    let area = match rng.u8(..4) {
        0 => rectangle(-1, y, width + 2, rng.u32(..4)),
        1 => rectangle(x, 0, rng.u32(..4), height),
        _ => rectangle(x, y, rng.u32(..width + 9), rng.u32(..height + 9)),
    };
    let (call, count, top) = (
        rng.u8(..10),
        rng.usize(..9_000),
        [0, 30, 90, 255][rng.usize(..4)],
    );
    let mut color = || Rgb888::new(rng.u8(..=top), rng.u8(..=top), rng.u8(..=top)).into();
    match call {
        0 => display.clear(color()),
        1..5 => display.fill_solid(&area, color()),
        5..8 => display.fill_contiguous(&area, (0..count).map(|_| color())),
        _ => {
            let points = area.points().step_by(1 + count % 3 * 20);
            display.draw_iter(points.map(|point| Pixel(point, color())))
        }
    }
    .unwrap();
}

/// The most by which a component is too dark, and too bright.
fn errors<C: Components>(meant: &Canvas<C>, sent: &Canvas<C>, light: &[f64]) -> (f64, f64) {
    let (mut dark, mut bright) = (0.0_f64, 0.0_f64);
    for ((meant, sent), light) in meant.pixels.iter().zip(&sent.pixels).zip(light) {
        for (meant, sent) in meant.components().into_iter().zip(sent.components()) {
            let error = lightness(decode(sent) * light) - lightness(decode(meant));
            (dark, bright) = (dark.max(-error), bright.max(error));
        }
    }
    (dark, bright)
}

/// The worst error at the end of a frame, and the worst flash.
fn mix<C, M>(new: impl Fn(Screen<CAPACITY>) -> Screen<CAPACITY, M>, seed: u64) -> (f64, f64)
where
    C: Components + From<Rgb888>,
    M: Mode<CAPACITY>,
{
    let mut rng = Rng::with_seed(seed);
    let (size, grid) = any_shape(&mut rng);
    let (spread, optics) = match rng.u8(..4) {
        0 => (
            Spread::measured(&glow()).unwrap(),
            Optics::measured(size, grid, &glow()),
        ),
        _ => (Spread::BILINEAR, Optics::bilinear(size, grid)),
    };
    let mut screen = new(Screen::new(Config::new(size, grid).with_spread(spread)).unwrap());
    let master = [u16::MAX, u16::MAX, rng.u16(655..), rng.u16(655..3_000)][rng.usize(..4)];
    screen.set_master(Brightness::linear(master));
    let steps = |duty: u16| (f64::from(duty) * f64::from(master) / 65535.0).round();

    let mut meant = Canvas::new(size, C::from(Rgb888::WHITE));
    let mut sent = meant.clone();
    let mut light = vec![1.0; meant.pixels.len()];
    let (mut now, mut error, mut flash) = (0, 0.0_f64, 0.0_f64);
    for _ in 0..40 {
        for _ in 0..rng.u8(..6).saturating_sub(2) {
            scribble(&mut meant, &mut rng.clone());
            scribble(&mut screen.watch(&mut sent), &mut rng);
        }
        now += [16, 33, 2_000][rng.usize(..3)];
        let duties = duties_at(&mut screen, Instant::from_millis(now));
        while let Some(area) = screen.next_stale() {
            let at = |Point { x, y }| meant.pixels[(y * size.width as i32 + x) as usize];
            let mut display = screen.watch(&mut sent);
            display
                .fill_contiguous(&area, area.points().map(at))
                .unwrap();
        }
        flash = flash.max(errors(&meant, &sent, &light).1);

        light = optics.light(|zone| steps(duties[zone]) / steps(1024));
        let (dark, bright) = errors(&meant, &sent, &light);
        error = error.max(dark).max(bright);
    }
    (error, flash)
}

#[test]
fn plain_pixels_keep_the_bound() {
    for seed in 0..50 {
        let (error, flash) = mix::<Rgb565, _>(|screen| screen, seed);
        assert!(error <= PLAIN_BOUND && flash < 0.01, "{seed}: {error}");
    }
}

#[test]
fn compensated_pixels_keep_the_bounds() {
    for seed in 0..90 {
        let (error, flash) = match seed % 6 {
            0 => mix::<Rgb888, _>(Screen::with_compensation, seed),
            1 => mix::<Rgb666, _>(Screen::with_compensation, seed),
            _ => mix::<Rgb565, _>(Screen::with_compensation, seed),
        };
        assert!(error <= COMPENSATED_BOUND, "{seed}: {error}");
        assert!(flash <= FLASH_BOUND, "{seed}: {flash}");
    }
}
