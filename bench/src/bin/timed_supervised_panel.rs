//! Polls a supervised panel of four. It is write-only, since no chip answers in the emulator.

#![no_std]
#![no_main]

use core::array::from_fn;

use bd9202::{Bd9202, Config, FaultPins, NoDelay, Panel, Supervisor};
use bench::stub::{Gpio, Spi};
use bench::supervised::serve;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let chips: [_; 4] = from_fn(|chip| Bd9202::new(Spi(chip)).write_only());
    let panel = Panel::new(chips).with_enable(Gpio(4), NoDelay, Config::new());
    let light = Supervisor::new(panel, FaultPins::new(Gpio(5), Gpio(6)));
    serve(light, size_of::<([Spi; 4], [Gpio; 3])>())
}
