//! One chip under a `Supervisor`.

use backlight_core::internal::{Stage, Stepped, confirmed};
use backlight_core::{
    Brightness, Driver, Instant, Micros, OptionalInput, Progress, Request, Verdict,
};

use super::super::Supervised;
use super::super::flavour::{SpiDevice, maybe_async};
use super::wiring::Bd9202;
use crate::chip::discharge::{Discharging, shortened, strings_lit};
use crate::chip::enable::Supply;
use crate::chip::fault_pins::FaultPins;
use crate::chip::health::Served;
use crate::chip::last_fault::LastFault;
use crate::chip::requests;
use crate::error::Error;
use crate::fault::{FaultPinError, Protection};
use crate::layout::Layout;
use crate::wiring::{Cpudo, Outputs};

type Step<E> = Result<Stepped<E>, E>;

impl<SPI, EN: Supply, O: Outputs, R: Cpudo, L> Driver for Bd9202<SPI, EN, O, R, L> {
    fn ask(&mut self, request: Request) {
        if let Request::Brightness(brightness) | Request::Adopt(brightness) = request {
            self.shadow.set_brightness::<O>(brightness);
        }
        self.discharging = self.discharging.after_request(request);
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
///
/// If FAIL2 is low after the last try, the output is [discharged](FaultPins::with_discharge_time) and
/// the chip relit once more.
#[maybe_async(AFIT)]
impl<SPI: SpiDevice, EN: Supply, O: Outputs, R: Cpudo, L: Layout, F1, F2>
    Supervised<FaultPins<F1, F2>> for Bd9202<SPI, EN, O, R, L>
where
    F1: OptionalInput,
    F2: OptionalInput,
{
    type Error = Error<SPI::Error, EN::Error>;
    type PinError = FaultPinError<F1::Error, F2::Error>;
    type Fault = Protection;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        let mut step = self.take_step(now).await?;
        if step.found_wipe {
            step = self.take_step(now).await?;
        }
        step.into_progress()
    }

    async fn step_in_detail(&mut self, now: Instant) -> Stepped<Self::Error> {
        self.take_step(now).await.unwrap_or_else(Stepped::failed)
    }

    async fn inspect(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
    ) -> Result<Verdict<Protection>, Self::PinError> {
        let shown = confirmed(|| pins.protection(), |shown| !shown.is_fault())?;
        let shadow = &mut self.shadow;
        if shown.is_fault() && requests::awaits_restart(shadow, &self.en) {
            return Ok(Verdict::Pending(shown));
        }
        if let Some(next) = (self.discharging).restart_for::<O>(shown, pins.discharge, shadow) {
            self.discharging = next;
            requests::ask::<R, EN>(Request::ClearLatch, shadow, &mut self.en);
            return Ok(Verdict::Searching);
        }
        if shown.is_fault() {
            pins.last_fault = LastFault::new::<O>(shown, [Some(shadow)], pins.least_tested);
            return Ok(Verdict::Fault(shown));
        }
        self.discharging = self.discharging.called_off();
        Ok((pins.last_fault).quiet_verdict::<O, _>([Some(shadow)], pins.least_tested))
    }

    fn limit(&self, fault: Option<Protection>) -> Brightness {
        match (fault, self.discharging) {
            (Some(_), _) => Brightness::OFF,
            (None, Discharging::Running(duty)) => duty.to_brightness(),
            (None, _) => Brightness::FULL,
        }
    }

    fn settle_time(&self, pins: &FaultPins<F1, F2>) -> Micros {
        let is_running = matches!(self.discharging, Discharging::Running(_));
        let discharge = pins.discharge.last_resort().time_for::<O>(&self.shadow);
        discharge.filter(|_| is_running).unwrap_or(pins.settle_time)
    }
}

#[maybe_async]
impl<SPI: SpiDevice, EN: Supply, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    async fn take_step(&mut self, now: Instant) -> Step<Error<SPI::Error, EN::Error>> {
        if let Some(left) = self.leftover_wait(now) {
            return Ok(Stepped::waiting(Stage::Held, left));
        }
        let moved = self.en.step(now);
        if let Some((_, left)) = self.after_en(moved).await? {
            return Ok(Stepped::waiting(self.en.waiting_stage(), left));
        }
        self.en.waited();
        let result = self.send_frames().await;
        // Where the bus cannot end the light, a restart does.
        let must_end = EN::is_wired() && self.brightness() == Brightness::OFF;
        if must_end && matches!(result, Err(Error::Spi(_) | Error::NotRestored)) {
            requests::ask::<R, EN>(Request::ClearLatch, &mut self.shadow, &mut self.en);
        }
        Ok(match result? {
            Served::Wiped => Stepped::at_wipe(),
            served => Stepped {
                has_restored: served == Served::Restored,
                ..Stepped::DONE
            },
        })
    }

    /// The part of a step that follows EN's waits.
    async fn send_frames(&mut self) -> Result<Served, Error<SPI::Error, EN::Error>> {
        self.shadow.complete_work();
        self.close_cut_frame().await?;
        if !self.en.is_up() {
            return Ok(Served::InStep);
        }
        let is_too_dim = |duty| strings_lit::<O>(&self.shadow, duty) == 0;
        if matches!(self.discharging, Discharging::Running(duty) if is_too_dim(duty)) {
            self.discharging = Discharging::Asked;
        }
        let Discharging::Running(duty) = self.discharging else {
            return self.serve().await;
        };
        let duties = shortened::<O>(&self.shadow, duty);
        self.send_stand_in(duties).await.map(|()| Served::InStep)
    }
}
