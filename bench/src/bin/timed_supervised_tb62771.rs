//! Polls a supervised TB62771.

#![no_std]
#![no_main]

use bench::example::CONFIG;
use bench::stub::{Gpio, Pwm};
use bench::supervised::serve;
use panic_halt as _;
use tb62771_ctl::{FaultPins, NoDelay, Supervisor, Tb62771};

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = Tb62771::new(Gpio(0), Pwm(1), NoDelay, CONFIG);
    let light = Supervisor::new(chip, FaultPins::new(Gpio(2)));
    serve(light, size_of::<(Gpio, Pwm, Gpio)>())
}
