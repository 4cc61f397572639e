//! Dims and compensates an RGB888 picture.

#![no_std]
#![no_main]

use backlight_zones::pixelcolor::Rgb888;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    bench::zones::serve::<Rgb888>()
}
