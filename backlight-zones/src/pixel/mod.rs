//! The pixel formats: how bright a pixel is, and what it becomes under less light.

pub(crate) mod color;
mod gain;
pub(crate) mod raw;
pub(crate) mod rgb565;
pub(crate) mod srgb;
pub(crate) mod table;
