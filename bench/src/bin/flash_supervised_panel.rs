//! Four supervised BD9202s on one EN line: a pattern, fades, checks, retries and the search.

#![no_std]
#![no_main]

use core::array::from_fn;
use core::hint::black_box;

use bd9202::{Bd9202, Config, FaultPins, NoDelay, Panel, Supervisor};
use bench::harness::input;
use bench::stub::{Gpio, Spi, now};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let chips: [_; 4] = from_fn(|chip| Bd9202::new(Spi(chip)));
    let panel = Panel::new(chips).with_enable(Gpio(4), NoDelay, Config::new());
    let mut light = Supervisor::new(panel, FaultPins::new(Gpio(5), Gpio(6)));
    light.power_up();
    loop {
        light.chip_mut().set_all(input());
        light.fade_to(*input(), *input());
        black_box(light.poll(now()));
        black_box(light.next_event());
    }
}
