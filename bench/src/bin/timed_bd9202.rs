//! Runs our BD9202 driver.

#![no_std]
#![no_main]

use bench::timed::{Ours, serve};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    serve::<Ours>()
}
