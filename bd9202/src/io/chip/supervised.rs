//! One chip under a `Supervisor`.

use backlight_core::{
    Brightness, Driver, Instant, Micros, OptionalInput, Progress, Request, Verdict,
};

use super::super::Supervised;
use super::super::flavour::{SpiDevice, maybe_async};
use super::wiring::Bd9202;
use crate::chip::enable::Supply;
use crate::chip::{health, requests};
use crate::error::Error;
use crate::fault::{FaultPinError, FaultPins, Health, Protection};
use crate::layout::Layout;
use crate::wiring::{Cpudo, Outputs};

impl<SPI, EN: Supply, O: Outputs, R: Cpudo, L> Driver for Bd9202<SPI, EN, O, R, L> {
    fn ask(&mut self, request: Request) {
        if let Request::Brightness(brightness) | Request::Adopt(brightness) = request {
            self.shadow.set_brightness::<O>(brightness);
        }
        requests::ask::<R, EN>(request, &mut self.shadow, &mut self.en);
    }

    fn is_on(&self) -> bool {
        requests::is_on(&self.shadow, &self.en)
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    fn floor(&self) -> Brightness {
        self.floor()
    }
}

/// Every fault stops all eight channels, so none is contained. For zones and the search for a faulty
/// string, supervise the chip as a [`Panel`](crate::Panel) of one.
#[maybe_async(AFIT)]
impl<SPI, EN, O, R, L, F1, F2> Supervised<FaultPins<F1, F2>> for Bd9202<SPI, EN, O, R, L>
where
    SPI: SpiDevice,
    EN: Supply,
    O: Outputs,
    R: Cpudo,
    L: Layout,
    F1: OptionalInput,
    F2: OptionalInput,
{
    type Error = Error<SPI::Error, EN::Error>;
    type PinError = FaultPinError<F1::Error, F2::Error>;
    type Fault = Protection;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        if let Some(left) = self.en.step(now).map_err(Error::En)? {
            return Ok(Progress::Starting(left));
        }
        self.close_cut_frame().await?;
        if self.en.is_up() && self.serve().await? == Health::Restored {
            return Ok(Progress::Restored);
        }
        Ok(Progress::Done)
    }

    async fn inspect(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
    ) -> Result<Verdict<Protection>, Self::PinError> {
        Ok(match pins.protection()? {
            fault if fault.is_fault() => Verdict::Fault(fault),
            _ => health::quiet_verdict::<O, _>([&self.shadow].into_iter(), pins.least_tested),
        })
    }

    fn settle_time(&self, pins: &FaultPins<F1, F2>) -> Micros {
        pins.settle_time
    }
}
