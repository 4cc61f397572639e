//! The driver under a `Supervisor`. Compiled as blocking and as async code.

use backlight_core::internal::{confirmed, start_up_progress};
use backlight_core::{
    Brightness, Driver, Instant, Micros, OptionalInput, OptionalPwm, Progress, Request, Verdict,
};
use embedded_hal::digital::OutputPin;

use super::Supervised;
use super::driver::Tb62771;
use super::flavour::maybe_async;
use crate::control::Mode;
use crate::diagnosis::Diagnosis;
use crate::error::Error;
use crate::fault::{Episode, FaultPinError, FaultPins, Protection};

impl<EN: OutputPin, DIM: OptionalPwm, D> Driver for Tb62771<EN, DIM, D> {
    fn ask(&mut self, request: Request) {
        let control = &mut self.control;
        match request {
            Request::PowerUp => control.ask_powered(Mode::Operation),
            Request::PowerDown => {
                control.mode = Mode::Shutdown;
                control.diagnosis.powered_down();
            }
            Request::Brightness(brightness) if DIM::WIRED => control.brightness = brightness,
            Request::Adopt(brightness) => control.ask_adoption(brightness),
            Request::Refresh => control.ask_refresh(),
            Request::ClearLatch => {
                control.diagnosis.restarted();
                control.ask_restart();
            }
            Request::Contain => control.diagnosis.contain(),
            Request::TryAgain => {
                control.diagnosis = Diagnosis::NEW;
                control.ask_restart();
            }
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

/// Any other strings stay lit beside an open or shorted one, so such a fault is contained by running
/// on. To tell it from over-current or heat, which stop the whole chip, the light stays at its floor
/// from a restart until the next inspection. Containing a fault may take one more restart.
#[maybe_async(AFIT)]
impl<EN: OutputPin, DIM: OptionalPwm, D, FLT: OptionalInput> Supervised<FaultPins<FLT>>
    for Tb62771<EN, DIM, D>
{
    type Error = Error<EN::Error, DIM::Error>;
    type PinError = FaultPinError<FLT::Error>;
    type Fault = Protection;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        let asked = self.control.brightness;
        if DIM::WIRED && self.control.diagnosis.is_at_floor() {
            self.control.brightness = asked.min(self.floor());
        }
        let progress = start_up_progress(&mut self.control, now);
        self.control.brightness = asked;
        progress
    }

    async fn inspect(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Result<Verdict<Protection>, Self::PinError> {
        let control = &mut self.control;
        let is_calm = control.episode == Episode::Quiet && control.diagnosis.is_calm();
        // Each reading stands alone: the pin's history may hold a wrong one, or the user's own.
        let read = || {
            control.episode = Episode::Quiet;
            control.protection(pins)
        };
        let shown = confirmed(read, |shown| is_calm && !shown.is_fault())?;
        if shown == Protection::Interrupted {
            return Ok(Verdict::Pending(shown));
        }
        let verdict = (control.diagnosis).judge(shown, control.pulses(), control.blind);
        if control.diagnosis.is_at_floor() {
            control.ask_restart();
        }
        Ok(verdict)
    }

    fn settle_time(&self, pins: &FaultPins<FLT>) -> Micros {
        pins.settle_time
    }

    fn limit(&self, fault: Option<Protection>) -> Brightness {
        let control = &self.control;
        if fault.is_some() && control.diagnosis.has_stopped_the_chip() {
            Brightness::OFF
        } else if control.diagnosis.is_at_floor() && control.en.is_ready() {
            self.floor()
        } else {
            Brightness::FULL
        }
    }
}
