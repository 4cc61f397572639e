//! Runs the careful baseline.

#![no_std]
#![no_main]

use bench::careful::Careful;
use bench::stub::Spi;
use bench::timed::serve;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    serve::<Careful<Spi>>()
}
