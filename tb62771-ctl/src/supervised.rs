//! The driver under a `Supervisor`. Compiled as blocking and as async code.

use backlight_core::internal::start_up_progress;
use backlight_core::{
    Brightness, Driver, Instant, Micros, OptionalInput, OptionalPwm, Progress, Request, Verdict,
};
use embedded_hal::digital::OutputPin;

use super::driver::Tb62771;
use super::flavour::{Supervised, maybe_async};
use crate::control::Mode;
use crate::error::Error;
use crate::fault::{Episode, Extent, FaultPinError, FaultPins, Protection};

impl<EN: OutputPin, DIM: OptionalPwm, D> Driver for Tb62771<EN, DIM, D> {
    fn ask(&mut self, request: Request) {
        let control = &mut self.control;
        match request {
            Request::PowerUp => control.ask_powered(Mode::Operation),
            Request::PowerDown => control.mode = Mode::Shutdown,
            Request::Brightness(brightness) if DIM::WIRED => control.brightness = brightness,
            Request::Adopt(brightness) => control.ask_adoption(brightness),
            Request::Refresh => control.ask_refresh(),
            Request::ClearLatch => control.ask_restart(),
            Request::Contain if control.extent == Extent::MaybeAString => {
                control.extent = Extent::ToBeAccepted;
            }
            Request::TryAgain => {
                control.extent = Extent::MaybeAString;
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

/// The other strings stay lit beside an open or shorted one, so a lasting fault is contained by
/// running on. The exception is a fault that shows while the pulses are too short to test a string:
/// that is over-current or heat, which stop the whole chip.
#[maybe_async(AFIT)]
impl<EN: OutputPin, DIM: OptionalPwm, D, FLT: OptionalInput> Supervised<FaultPins<FLT>>
    for Tb62771<EN, DIM, D>
{
    type Error = Error<EN::Error, DIM::Error>;
    type PinError = FaultPinError<FLT::Error>;
    type Fault = Protection;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        start_up_progress(&mut self.control, now)
    }

    async fn inspect(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Result<Verdict<Protection>, Self::PinError> {
        let control = &mut self.control;
        let is_first_sight = control.episode == Episode::Quiet;
        Ok(match (control.protection(pins)?, control.extent) {
            (Protection::NotObservable, _) => Verdict::NotObservable,
            (_, Extent::Accepted) => Verdict::Blind,
            (fault @ (Protection::Tripped | Protection::Returned), Extent::ToBeAccepted) => {
                control.extent = Extent::Accepted;
                Verdict::Contained(fault)
            }
            (fault @ (Protection::Tripped | Protection::Returned), _) => {
                if is_first_sight {
                    control.extent = if control.tests_no_string() {
                        Extent::WholeChip
                    } else {
                        Extent::MaybeAString
                    };
                }
                Verdict::Fault(fault)
            }
            (shown, _) => {
                control.extent = Extent::MaybeAString;
                if shown == Protection::Normal {
                    Verdict::Healthy
                } else {
                    Verdict::Blind
                }
            }
        })
    }

    fn settle_time(&self, pins: &FaultPins<FLT>) -> Micros {
        pins.settle_time
    }
}
