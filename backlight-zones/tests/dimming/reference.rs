//! The optics and the sRGB curve, from their definitions.

use backlight_zones::pixelcolor::*;
use backlight_zones::{Color, Grid, Size};

use crate::picture::Picture;

/// A pixel's sRGB components, from 0 to 1.
pub trait Components: Color {
    fn components(self) -> [f64; 3];

    fn need(self) -> f64 {
        decode(self.components().into_iter().fold(0.0, f64::max))
    }
}

macro_rules! gray {
    ($($color:ty),+) => {$(
        impl Components for $color {
            fn components(self) -> [f64; 3] {
                [f64::from(self.luma()) / f64::from(Self::WHITE.luma()); 3]
            }
        }
    )+};
}
gray!(Gray2, Gray4, Gray8);

impl Components for BinaryColor {
    fn components(self) -> [f64; 3] {
        [f64::from(self.is_on()); 3]
    }
}

macro_rules! rgb {
    ($($color:ty),+) => {$(
        impl Components for $color {
            fn components(self) -> [f64; 3] {
                [(self.r(), Self::MAX_R), (self.g(), Self::MAX_G), (self.b(), Self::MAX_B)]
                    .map(|(value, max)| f64::from(value) / f64::from(max))
            }
        }
    )+};
}
rgb!(Rgb555, Bgr555, Rgb565, Bgr565);
rgb!(Rgb666, Bgr666, Rgb888, Bgr888);

pub fn decode(value: f64) -> f64 {
    match value {
        ..=0.04045 => value / 12.92,
        _ => ((value + 0.055) / 1.055).powf(2.4),
    }
}

pub fn encode(light: f64) -> f64 {
    match light {
        ..=0.003_130_8 => light * 12.92,
        _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    }
}

/// CIE 1931 lightness, L*, which is 100 for a light of 1.
pub fn lightness(light: f64) -> f64 {
    match light {
        ..=0.008_856 => 903.3 * light,
        _ => 116.0 * light.cbrt() - 16.0,
    }
}

/// The light that looks darker than `light` by `loss` of L*.
pub fn darker(light: f64, loss: f64) -> f64 {
    match (lightness(light) - loss).max(0.0) {
        lightness @ ..=8.0 => lightness / 903.3,
        lightness => ((lightness + 16.0) / 116.0).powi(3),
    }
}

/// For each pixel, the zones that light it and their shares of its light.
pub struct Optics(pub Vec<Vec<(usize, f64)>>);

impl Optics {
    pub fn bilinear(size: Size, grid: Grid) -> Self {
        Self::new(size, grid, |dx, dy| tent(dx) * tent(dy))
    }

    pub fn measured<const W: usize>(size: Size, grid: Grid, samples: &[[u8; W]]) -> Self {
        Self::new(size, grid, |dx, dy| {
            let (x, y) = (4.0 * dx, 4.0 * dy);
            let corners = [(0, 0), (0, 1), (1, 0), (1, 1)];
            let parts = corners.iter().filter_map(|(right, down)| {
                let (column, row) = (x as usize + right, y as usize + down);
                let sample = f64::from(*samples.get(row)?.get(column)?);
                Some(sample * tent(x - column as f64) * tent(y - row as f64))
            });
            parts.sum()
        })
    }

    /// `spread` takes the distances from a centre, in zones.
    fn new(size: Size, grid: Grid, spread: impl Fn(f64, f64) -> f64) -> Self {
        let place = |pixel: u32, pixels: u32, zones: u8| {
            let zones = f64::from(zones);
            ((f64::from(pixel) + 0.5) * zones / f64::from(pixels) - 0.5).clamp(0.0, zones - 1.0)
        };
        let columns = usize::from(grid.columns());
        let shares = |pixel| {
            let x = place(pixel % size.width, size.width, grid.columns());
            let y = place(pixel / size.width, size.height, grid.rows());
            let mut shares = Vec::new();
            for zone in 0..grid.zones() {
                let (dx, dy) = (x - (zone % columns) as f64, y - (zone / columns) as f64);
                let weight = spread(dx.abs(), dy.abs());
                if weight > 0.0 {
                    shares.push((zone, weight));
                }
            }
            let total: f64 = shares.iter().map(|(_, weight)| weight).sum();
            shares.iter_mut().for_each(|(_, weight)| *weight /= total);
            shares
        };
        Self((0..size.width * size.height).map(shares).collect())
    }

    /// The light behind each pixel.
    pub fn light(&self, level: impl Fn(usize) -> f64) -> Vec<f64> {
        let light = |shares: &Vec<_>| {
            shares
                .iter()
                .map(|&(zone, share)| share * level(zone))
                .sum()
        };
        self.0.iter().map(light).collect()
    }

    pub fn light_of(&self, duties: &[u16]) -> Vec<f64> {
        self.light(|zone| f64::from(duties[zone]) / 1024.0)
    }

    /// The number of pixels that are short of light.
    pub fn short<C: Components>(&self, picture: &Picture<C>, duties: &[u16]) -> usize {
        let pixels = picture.pixels.iter().zip(self.light_of(duties));
        pixels
            .filter(|(pixel, light)| pixel.need() > light + 1e-12)
            .count()
    }
}

fn tent(distance: f64) -> f64 {
    (1.0 - distance.abs()).max(0.0)
}

/// A wide spread that is not a product of one across and one down, and differs between them.
pub fn glow() -> [[u8; 9]; 7] {
    std::array::from_fn(|row| {
        std::array::from_fn(|column| {
            (255.0 / (1.0 + (column * column + 2 * row * row) as f64 / 6.0)) as u8
        })
    })
}
