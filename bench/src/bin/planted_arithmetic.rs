//! Links a 64-bit division and a float routine, which the symbol check must find.

#![no_std]
#![no_main]

use core::hint::black_box;

use bench::harness::input;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        black_box(bd9202::board::switching_frequency(*input()).ok());
        black_box(input::<f32>() * input::<f32>());
    }
}
