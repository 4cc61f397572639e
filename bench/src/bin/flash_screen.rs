//! Local dimming behind a GUI.

#![no_std]
#![no_main]

use bench::screen::{screen, weigh};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    weigh(screen())
}
