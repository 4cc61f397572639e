//! Three views of a recording: plain text, an animation and a picture.

mod animation;
mod lines;
mod palette;
mod picture;
mod text;

pub use animation::animation;
pub use palette::Palette;
pub use picture::picture;
pub use text::text;
