//! The driver under a `Supervisor`. Compiled as blocking and as async code.

use core::convert::Infallible;

use backlight_core::internal::start_up_progress;
use backlight_core::{Brightness, Driver, Instant, Micros, NoPin, Progress, Request, Verdict};
use embedded_hal::digital::OutputPin;

use super::Supervised;
use super::driver::Ml4876;
use super::flavour::maybe_async;
use crate::adjust::OptionalAdjust;
use crate::control::Mode;
use crate::error::Error;

impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, C: OptionalAdjust, D> Driver
    for Ml4876<ON, L, B, C, D>
{
    fn ask(&mut self, request: Request) {
        let control = &mut self.control;
        match request {
            Request::PowerUp => control.ask_powered(Mode::Operation),
            Request::PowerDown => control.mode = Mode::Shutdown,
            Request::Brightness(brightness) if B::WIRED => control.ask_brightness(brightness),
            Request::Adopt(brightness) => {
                control.ask_powered(Mode::Operation);
                control.on_off.adopt();
                control.l_on.adopt();
                self.ask(Request::Brightness(brightness));
            }
            Request::Refresh => control.ask_refresh(),
            Request::ClearLatch | Request::TryAgain => control.ask_restart(),
            _ => {}
        }
    }

    fn is_on(&self) -> bool {
        self.control.mode == Mode::Operation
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
impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, C: OptionalAdjust, D> Supervised<NoPin>
    for Ml4876<ON, L, B, C, D>
{
    type Error = Error<ON::Error, L::Error, B::Error, C::Error>;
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
