//! A display in memory, for programs on the host.

use embedded_graphics::framebuffer::{Framebuffer, buffer_size};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::pixelcolor::raw::{LittleEndian, RawU16};

use crate::SIZE;

const WIDTH: usize = SIZE.width as usize;
const HEIGHT: usize = SIZE.height as usize;
const BYTES: usize = buffer_size::<Rgb565>(WIDTH, HEIGHT);

/// Holds the whole picture, and starts black.
pub type Canvas = Framebuffer<Rgb565, RawU16, LittleEndian, WIDTH, HEIGHT, BYTES>;

/// Its pixels, in reading order.
pub fn pixels(canvas: &Canvas) -> impl Iterator<Item = Rgb565> {
    let (words, _) = canvas.data().as_chunks();
    let color = |&bytes| RawU16::new(u16::from_le_bytes(bytes)).into();
    words.iter().map(color)
}
