//! The naive baseline: `init`, then `set_all`.

#![no_std]
#![no_main]

use bench::harness::{input, note, require};
use bench::naive::Naive;
use bench::stub::Spi;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut chip = Naive::new(Spi(0));
    require(chip.init());
    loop {
        note(chip.set_all(input()));
    }
}
