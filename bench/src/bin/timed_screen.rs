//! Dims behind the cluster.

#![no_std]
#![no_main]

use bench::screen::{screen, serve};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    serve(screen())
}
