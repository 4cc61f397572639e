//! Adds pieces of lines to a `Screen`, for xtask/src/bench/lines.rs.

#![no_std]
#![no_main]

use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    bench::lines::serve()
}
