//! Runs a panel of 160.

#![no_std]
#![no_main]

use bd9202::Panel;
use bench::timed::{Ours, serve};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    serve::<Panel<Ours, 160>>()
}
