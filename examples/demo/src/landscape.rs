//! A generated picture: the moon over hills and a lake, with a lit cabin.

use backlight_zones::Size;
use backlight_zones::pixelcolor::Rgb888;

type Colour = [f64; 3];

const SHORE: f64 = 0.68;
const MOONLIGHT: Colour = [250.0, 244.0, 215.0];

/// Line `y` of the picture, with the moon `progress` of its way across the sky, from 0 to 1.
pub fn line(size: Size, y: u32, progress: f64) -> Vec<Rgb888> {
    // Lengths are in heights of the picture, so that the moon is round at any size.
    let length = |pixels: u32| (f64::from(pixels) + 0.5) / f64::from(size.height);
    let moon = (
        length(size.width) * (0.08 + 0.84 * progress),
        0.2 + 0.8 * (progress - 0.5).powi(2),
    );
    let pixel = |x| {
        let [r, g, b] = colour(length(x), length(y), moon).map(|value| value.round() as u8);
        Rgb888::new(r, g, b)
    };
    (0..size.width).map(pixel).collect()
}

fn colour(x: f64, y: f64, moon: (f64, f64)) -> Colour {
    if y < SHORE {
        return land_and_sky(x, y, moon);
    }
    let depth = y - SHORE;
    let ripple = 0.08 * depth * (150.0 * y).sin();
    let mirrored = land_and_sky(x + ripple, SHORE - 2.0 * depth, moon);
    mix(mirrored, [4.0, 10.0, 22.0], 0.35 + depth)
}

fn land_and_sky(x: f64, y: f64, moon: (f64, f64)) -> Colour {
    let is_window = (x - 0.24).abs() < 0.014 && (y - 0.645).abs() < 0.012;
    let is_cabin = (x - 0.25).abs() < 0.05 && y > 0.585 + 0.7 * (x - 0.25).abs();
    if is_window {
        [235.0, 170.0, 70.0]
    } else if is_cabin {
        [44.0, 28.0, 24.0]
    } else if y > 0.58 + 0.04 * (5.0 * x + 3.0).sin() {
        [10.0, 18.0, 24.0]
    } else if y > 0.5 + 0.05 * (4.0 * x).sin() + 0.015 * (17.0 * x).sin() {
        [28.0, 36.0, 62.0]
    } else {
        let sky = mix([12.0, 18.0, 52.0], [130.0, 84.0, 104.0], (y / 0.58).powi(3));
        let from_moon = (x - moon.0).hypot(y - moon.1);
        let halo = mix(sky, [150.0, 160.0, 200.0], (-9.0 * from_moon).exp());
        mix(halo, MOONLIGHT, (0.07 - from_moon) / 0.006)
    }
}

fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share.clamp(0.0, 1.0))
}
