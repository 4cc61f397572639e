#![doc = include_str!("../README.md")]
#![no_std]

mod axis;
mod color;
mod compensation;
mod config;
mod dimmer;
mod error;
mod fall;
mod gain;
mod grid;
mod highlights;
mod layout;
mod levels;
mod map;
mod optics;
mod plane;
mod raw;
mod rgb565;
mod screen;
mod solver;
mod spread;
mod srgb;
mod table;
mod tolerance;
mod zones;

#[doc(no_inline)]
pub use backlight_core::{Brightness, Instant, Millis, RangeError, checked};
pub use color::Color;
pub use compensation::Compensation;
pub use config::Config;
pub use dimmer::Dimmer;
#[doc(no_inline)]
pub use embedded_graphics_core::{
    draw_target::DrawTarget,
    geometry::{Point, Size},
    pixelcolor,
    primitives::Rectangle,
};
pub use error::Error;
pub use grid::Grid;
pub use highlights::{Clipped, Highlights, Kept, Share};
pub use levels::Levels;
pub use map::{Map, Rotation};
pub use raw::{ByteOrder, Raw};
pub use screen::{Compensated, Mode, Plain, Screen, Watched};
pub use spread::Spread;
pub use tolerance::Tolerance;
