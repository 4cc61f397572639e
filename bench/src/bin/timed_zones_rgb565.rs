//! Dims and compensates an RGB565 picture.

#![no_std]
#![no_main]

use backlight_zones::pixelcolor::Rgb565;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    bench::zones::serve::<Rgb565>()
}
