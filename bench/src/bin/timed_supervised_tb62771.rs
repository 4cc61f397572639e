//! Polls a supervised TB62771.

#![no_std]
#![no_main]

use bench::stub::{Gpio, Pwm};
use bench::supervised::serve;
use panic_halt as _;
use tb62771_ctl::{Config, FaultPins, Hertz, NoDelay, Ohms, Supervisor, Tb62771, checked};

const CONFIG: Config = checked!(Config::new(Ohms::new(7_500), Hertz::from_kilohertz(1)));

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = Tb62771::new(Gpio(0), Pwm(1), NoDelay, CONFIG);
    let light = Supervisor::new(chip, FaultPins::new(Gpio(2)));
    serve(light, size_of::<(Gpio, Pwm, Gpio)>())
}
