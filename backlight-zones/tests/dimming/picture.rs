//! Generated pictures, and the way through the dimmer.

use std::f64::consts::TAU;

use backlight_zones::pixelcolor::{Gray8, Rgb888};
use backlight_zones::{Color, Config, Dimmer, Grid, Highlights, Instant, Size};
use fastrand::Rng;

/// More than any grid of the tests has.
pub const CAPACITY: usize = 64;
pub const QVGA: Size = Size::new(320, 240);
pub const GRID: Grid = Grid::new(8, 4);
pub const START: Instant = Instant::from_millis(0);

#[derive(Clone)]
pub struct Picture<C> {
    pub size: Size,
    pub pixels: Vec<C>,
}

impl<C: Color> Picture<C> {
    pub fn new(size: Size, mut pixel: impl FnMut(u32, u32) -> C) -> Self {
        let pixels = (0..size.width * size.height).map(|i| pixel(i % size.width, i / size.width));
        let pixels = pixels.collect();
        Self { size, pixels }
    }

    pub fn convert<D: Color + From<C>>(&self) -> Picture<D> {
        Picture {
            size: self.size,
            pixels: self.pixels.iter().map(|&pixel| pixel.into()).collect(),
        }
    }

    pub fn add_to<H: Highlights>(&self, dimmer: &mut Dimmer<CAPACITY, H>) {
        for (y, line) in (0..).zip(self.pixels.chunks(self.size.width as usize)) {
            dimmer.add_line(y, line).unwrap();
        }
    }

    /// The duties of 1024 that a BD9202 gets for it.
    pub fn duties_from<H: Highlights>(&self, dimmer: &mut Dimmer<CAPACITY, H>) -> Vec<u16> {
        self.add_to(dimmer);
        let levels = dimmer.finish(START).as_slice().iter();
        levels
            .map(|&level| bd9202::Duty::from(level).get())
            .collect()
    }

    pub fn duties(&self, grid: Grid) -> Vec<u16> {
        self.duties_from(&mut dimmer(Config::new(self.size, grid)))
    }
}

pub fn dimmer(config: Config) -> Dimmer<CAPACITY> {
    Dimmer::new(config).unwrap()
}

pub fn flat(size: Size, code: u8) -> Picture<Gray8> {
    Picture::new(size, |_, _| Gray8::new(code))
}

/// A picture of up to 90 by 70 pixels, and a grid that seldom divides it.
pub fn any_shape(rng: &mut Rng) -> (Size, Grid) {
    let (columns, rows) = (rng.u8(1..=8), rng.u8(1..=8));
    let size = Size::new(rng.u32(columns.into()..=90), rng.u32(rows.into()..=70));
    (size, Grid::new(columns, rows))
}

/// Dark noise, with a few pixels of any colour.
pub fn sparks(size: Size, rng: &mut Rng) -> Picture<Rgb888> {
    let ground = rng.u8(..100);
    Picture::new(size, |_, _| {
        let top = if rng.u8(..150) == 0 { 255 } else { ground };
        Rgb888::new(rng.u8(..=top), rng.u8(..=top), rng.u8(..=top))
    })
}

/// Waves of every direction, weaker as they get shorter, and grain.
pub fn clouds(size: Size, rng: &mut Rng) -> Picture<Rgb888> {
    let waves = [1.0, 1.5, 2.0, 3.0, 5.0, 8.0, 13.0, 21.0, 34.0]
        .map(|cycles: f64| (cycles, (TAU * rng.f64()).sin_cos(), rng.f64()));
    let mean = 90.0 + 70.0 * rng.f64();
    Picture::new(size, |x, y| {
        let [x, y] = [x, y].map(|pixels| f64::from(pixels) / f64::from(size.width));
        let waves = waves.iter().map(|(cycles, (sin, cos), phase)| {
            50.0 / cycles * (TAU * (cycles * (x * cos + y * sin) + phase)).sin()
        });
        let value = mean + waves.sum::<f64>();
        let [r, g, b] = [0.7, 1.0, 0.9].map(|tint| (value * tint + 10.0 * rng.f64()) as u8);
        Rgb888::new(r, g, b)
    })
}

/// Shaded discs with hard edges in front of a gradient, and grain.
pub fn scenery(size: Size, rng: &mut Rng) -> Picture<Rgb888> {
    let mut colour = |most: f64| [(); 3].map(|()| most * rng.f64());
    let ground = colour(170.0);
    let discs = [(); 12].map(|()| (colour(1.0), colour(245.0)));
    Picture::new(size, |x, y| {
        let (x, y) = (
            f64::from(x) / f64::from(size.width),
            f64::from(y) / f64::from(size.height),
        );
        let disc = discs.iter().find_map(|([cx, cy, radius], colour)| {
            let out = (x - cx).hypot(y - cy) / (0.03 + 0.2 * radius);
            (out < 1.0).then(|| colour.map(|value| value * (1.0 - 0.3 * out)))
        });
        let colour = disc.unwrap_or(ground.map(|value| value * (1.0 - 0.7 * y)));
        let [r, g, b] = colour.map(|value| value as u8 + rng.u8(..10));
        Rgb888::new(r, g, b)
    })
}
