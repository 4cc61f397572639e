#![doc = include_str!("../README.md")]
#![no_std]

mod compensation;
mod config;
mod dimmer;
mod error;
mod geometry;
mod light;
mod pixel;
mod screen;

#[doc(no_inline)]
pub use backlight_core::{Brightness, Instant, Millis, RangeError, checked};
pub use compensation::Compensation;
pub use config::Config;
pub use dimmer::{Clipped, Dimmer, Highlights, Kept, Share};
#[doc(no_inline)]
pub use embedded_graphics_core::{
    draw_target::DrawTarget,
    geometry::{Point, Size},
    pixelcolor,
    primitives::Rectangle,
};
pub use error::Error;
pub use geometry::grid::Grid;
pub use geometry::map::{Map, Rotation};
pub use light::levels::Levels;
pub use light::spread::Spread;
pub use light::tolerance::Tolerance;
pub use pixel::color::Color;
pub use pixel::raw::{ByteOrder, Raw};
pub use screen::{Compensated, Mode, Plain, Screen, Watched};
