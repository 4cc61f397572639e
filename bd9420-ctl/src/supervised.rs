//! The driver under a `Supervisor`. Compiled as blocking and as async code.

use backlight_core::internal::step;
use backlight_core::{
    Brightness, Driver, Instant, Micros, OptionalInput, Progress, Request, Verdict,
};
use embedded_hal::digital::OutputPin;

use super::Supervised;
use super::driver::Bd9420;
use super::flavour::maybe_async;
use super::sense::OvpSense;
use crate::control::Wait;
use crate::error::Error;
use crate::fault::{FaultPinError, FaultPins, Protection};
use crate::groups::Grouping;
use crate::vref::VrefSource;

impl<STB: OutputPin, G: Grouping, V: VrefSource, D> Driver for Bd9420<STB, G, V, D> {
    fn ask(&mut self, request: Request) {
        let control = &mut self.control;
        match request {
            Request::PowerUp => control.ask_power_up(),
            Request::PowerDown => control.ask_power_down(),
            Request::Brightness(brightness) => control.outputs.ask_all(brightness),
            Request::Adopt(brightness) => control.ask_adoption(brightness),
            Request::Refresh => control.ask_refresh(),
            Request::ClearLatch | Request::TryAgain => control.ask_restart(),
            _ => {}
        }
    }

    fn is_on(&self) -> bool {
        self.control.is_on()
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    fn floor(&self) -> Brightness {
        self.floor()
    }

    fn fade_out_level(&self) -> Brightness {
        self.control.config.fade_out_level.max(self.floor())
    }
}

/// The pins show only faults that stop the whole chip, so none can be contained.
#[maybe_async(AFIT)]
impl<STB: OutputPin, G: Grouping, V: VrefSource, D, RT: OptionalInput, OVP: OvpSense>
    Supervised<FaultPins<RT, OVP>> for Bd9420<STB, G, V, D>
{
    type Error = Error<STB::Error, G::Error, V::Error>;
    type PinError = FaultPinError<RT::Error, OVP::Error>;
    type Fault = Protection;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        Ok(match step(&mut self.control, now)? {
            None => Progress::Done,
            Some((Wait::StbLow, left)) => Progress::Starting(left),
            Some((Wait::Settling | Wait::SoftStart | Wait::Discharge, left)) => {
                Progress::Busy(left)
            }
        })
    }

    async fn inspect(
        &mut self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Result<Verdict<Protection>, Self::PinError> {
        let is_blind = (0..G::COUNT).any(|index| self.control.is_blind(index));
        Ok(match self.read(pins).await? {
            Protection::NotObservable if self.control.stb.is_high() => Verdict::NotObservable,
            fault if fault.is_fault() => Verdict::Fault(fault),
            _ if is_blind => Verdict::Blind,
            _ => Verdict::Healthy,
        })
    }

    fn settle_time(&self, pins: &FaultPins<RT, OVP>) -> Micros {
        self.control.settle_time(pins)
    }
}
