//! The driver under a `Supervisor`. Compiled as blocking and as async code.

use core::convert::Infallible;

use backlight_core::internal::{Power, start_up_progress};
use backlight_core::{
    AnalogOutput, Brightness, Driver, Instant, Micros, NoPin, Progress, Request, Verdict,
};
use embedded_hal::digital::OutputPin;

use super::Supervised;
use super::driver::M62295;
use super::flavour::maybe_async;
use crate::error::Error;

impl<PC: OutputPin, ADJ2: AnalogOutput, D> Driver for M62295<PC, ADJ2, D> {
    fn ask(&mut self, request: Request) {
        let control = &mut self.control;
        match request {
            Request::PowerUp => control.ask_power_up(),
            Request::PowerDown => control.power = Power::Off,
            Request::Brightness(brightness) => control.brightness = brightness,
            Request::Adopt(brightness) => {
                control.brightness = brightness;
                control.pc.adopt();
                control.ask_power_up();
            }
            Request::Refresh => control.ask_refresh(),
            Request::ClearLatch | Request::TryAgain => control.ask_restart(),
            _ => {}
        }
    }

    fn is_on(&self) -> bool {
        self.control.power == Power::On
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    fn floor(&self) -> Brightness {
        self.floor()
    }
}

/// No pin reports a fault, so a supervisor never restarts the lamp by itself.
#[maybe_async(AFIT)]
impl<PC: OutputPin, ADJ2: AnalogOutput, D> Supervised<NoPin> for M62295<PC, ADJ2, D> {
    type Error = Error<PC::Error, ADJ2::Error>;
    type PinError = Infallible;
    type Fault = Infallible;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        start_up_progress(&mut self.control, now)
    }

    async fn inspect(&mut self, _: &mut NoPin) -> Result<Verdict<Infallible>, Infallible> {
        Ok(Verdict::NotObservable)
    }

    fn settle_time(&self, _: &NoPin) -> Micros {
        Micros::new(0)
    }
}
