//! Local dimming: RGB565 lines to the duties of 8 x 4 zones.

#![no_std]
#![no_main]

use backlight_zones::pixelcolor::Rgb565;
use backlight_zones::{Config, Dimmer, Grid, Map, Size};
use bench::harness::{input, note, require};
use bench::zones::Duties;
use core::hint::black_box;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let config = Config::new(Size::new(320, 240), Grid::new(8, 4));
    let mut dimmer = require(Dimmer::<32>::new(config));
    loop {
        for y in 0..240 {
            note(dimmer.add_line(y, input::<[Rgb565; 320]>()));
        }
        black_box::<Option<Duties>>(note(dimmer.finish(*input()).to_panel(Map::ROWS)));
    }
}
