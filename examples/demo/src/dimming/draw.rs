//! What an ideal panel shows, worked out in floating point from the models' light.

use std::io::Write;

use backlight_zones::pixelcolor::{Rgb888, RgbColor};
use backlight_zones::{Grid, Size};
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder, ImageResult};

/// The light behind the picture: bilinear between the centres of the zones.
pub struct Backlight<'a> {
    size: Size,
    grid: Grid,
    zones: &'a [f64],
}

impl<'a> Backlight<'a> {
    pub fn new(size: Size, grid: Grid, zones: &'a [f64]) -> Self {
        Self { size, grid, zones }
    }

    fn line(&self, y: u32) -> Vec<f64> {
        let columns = usize::from(self.grid.columns());
        let centres: Vec<_> = (0..columns)
            .map(|column| {
                let zone = |row| self.zones[row * columns + column];
                interpolate(y, self.size.height, self.grid.rows(), zone)
            })
            .collect();
        (0..self.size.width)
            .map(|x| {
                interpolate(x, self.size.width, self.grid.columns(), |zone| {
                    centres[zone]
                })
            })
            .collect()
    }
}

/// A PNG of `original`, the backlight, and the compensated picture `opened` seen through it.
pub fn side_by_side(
    original: &[Rgb888],
    opened: &[Rgb888],
    backlight: &Backlight<'_>,
    out: &mut dyn Write,
) -> ImageResult<()> {
    let Size { width, height } = backlight.size;
    let components = |pixel: &Rgb888| [pixel.r(), pixel.g(), pixel.b()];
    let passed: Vec<_> = (0..=u8::MAX).map(decode).collect();
    let lines = original
        .chunks(width as usize)
        .zip(opened.chunks(width as usize));
    let mut drawn = Vec::with_capacity(3 * original.len());
    for (y, (original, opened)) in (0..).zip(lines) {
        let light = backlight.line(y);
        drawn.extend(original.iter().map(components));
        drawn.extend(light.iter().map(|&light| [encode(light); 3]));
        drawn.extend(opened.iter().zip(light).map(|(pixel, light)| {
            components(pixel).map(|code| encode(light * passed[usize::from(code)]))
        }));
    }
    let bytes = drawn.as_flattened();
    PngEncoder::new(out).write_image(bytes, 3 * width, height, ExtendedColorType::Rgb8)
}

/// The value at `pixel` of `pixels`, between those at the centres of `zones`.
fn interpolate(pixel: u32, pixels: u32, zones: u8, value: impl Fn(usize) -> f64) -> f64 {
    let place = (f64::from(pixel) + 0.5) * f64::from(zones) / f64::from(pixels) - 0.5;
    let place = place.clamp(0.0, f64::from(zones - 1));
    let (before, after) = (value(place as usize), value(place.ceil() as usize));
    before + (after - before) * place.fract()
}

fn decode(code: u8) -> f64 {
    match f64::from(code) / 255.0 {
        value @ ..=0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    }
}

fn encode(light: f64) -> u8 {
    let value = match light {
        ..=0.003_130_8 => 12.92 * light,
        _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    (255.0 * value).round() as u8
}
