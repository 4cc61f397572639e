//! BD9202: verified `init`, `set_all`, `check`, FAIL decoding, and latch clearing by PWMRST.

#![no_std]
#![no_main]

use core::hint::black_box;

use bd9202::{Bd9202, FaultPins, Protection};
use bench::harness::{input, note, require};
use bench::stub::{Delay, Gpio, Spi};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut chip = Bd9202::new(Spi(0));
    let mut delay = Delay(3);
    let mut pins = FaultPins::new(Gpio(1), Gpio(2));
    require(chip.init());
    loop {
        note(chip.set_all(input()));
        black_box(note(chip.check()));
        if black_box(note(pins.protection())).is_some_and(Protection::is_fault) {
            black_box(note(chip.clear_latch_by_reset(&mut pins, &mut delay)));
        }
    }
}
