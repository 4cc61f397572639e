//! BD9202, write-only: `init`, then `set_all`.

#![no_std]
#![no_main]

use bd9202::Bd9202;
use bench::harness::{input, note, require};
use bench::stub::Spi;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut chip = Bd9202::new(Spi(0)).write_only();
    require(chip.init());
    loop {
        note(chip.set_all(input()));
    }
}
