//! Runs the naive baseline.

#![no_std]
#![no_main]

use bench::naive::Naive;
use bench::stub::Spi;
use bench::timed::serve;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    serve::<Naive<Spi>>()
}
