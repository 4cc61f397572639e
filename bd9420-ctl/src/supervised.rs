//! The driver under a `Supervisor`. Compiled as blocking and as async code.

use backlight_core::internal::{Stage, Stepped, step};
use backlight_core::{
    Brightness, Driver, Instant, Micros, OptionalInput, Progress, Request, Verdict,
};
use embedded_hal::digital::OutputPin;

use super::Supervised;
use super::driver::Bd9420;
use super::flavour::maybe_async;
use super::sense::OvpSense;
use crate::control::Wait;
use crate::diagnosis::{Latch, Sight};
use crate::error::Error;
use crate::fault::{FaultPinError, FaultPins, Protection};
use crate::groups::Grouping;
use crate::vref::VrefSource;

impl<STB: OutputPin, G: Grouping, V: VrefSource, D> Driver for Bd9420<STB, G, V, D> {
    fn ask(&mut self, request: Request) {
        let control = &mut self.control;
        match request {
            Request::PowerUp => control.ask_power_up(),
            Request::PowerDown => {
                control.ask_power_down();
                self.diagnosis.restarted();
            }
            Request::Brightness(brightness) => control.outputs.ask_all(brightness),
            Request::Adopt(brightness) => control.ask_adoption(brightness),
            Request::Refresh => control.ask_refresh(),
            Request::ClearLatch | Request::TryAgain => {
                control.ask_restart();
                self.diagnosis.restarted();
            }
            Request::Contain => self.diagnosis.contain(),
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

/// The pins show only faults that stop the whole chip. One that has not latched yet is left to end by
/// itself.
#[maybe_async(AFIT)]
impl<STB: OutputPin, G: Grouping, V: VrefSource, D, RT: OptionalInput, OVP: OvpSense>
    Supervised<FaultPins<RT, OVP>> for Bd9420<STB, G, V, D>
{
    type Error = Error<STB::Error, G::Error, V::Error>;
    type PinError = FaultPinError<RT::Error, OVP::Error>;
    type Fault = Protection;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        self.take_step(now).into_progress()
    }

    async fn step_in_detail(&mut self, now: Instant) -> Stepped<Self::Error> {
        self.take_step(now)
    }

    async fn inspect(
        &mut self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Result<Verdict<Protection>, Self::PinError> {
        let (shown, control) = (self.read_confirmed(pins).await?, &self.control);
        if !control.stb.is_high() {
            return Ok(match control.protection(shown) {
                Protection::Interrupted => Verdict::Pending(Protection::Interrupted),
                _ => Verdict::Blind,
            });
        }
        if shown == Protection::NotObservable {
            return Ok(Verdict::NotObservable);
        }
        let sight = if !control.outputs.is_lit() {
            Sight::Dark
        } else if (0..G::COUNT).any(|index| control.is_blind(index)) {
            Sight::Output
        } else {
            Sight::Strings
        };
        let latch = if RT::WIRED {
            Latch::Shown
        } else {
            Latch::Hidden(control.config.longest_latch_time)
        };
        Ok(self.diagnosis.judge(shown, sight, latch))
    }

    /// In over-voltage only the boost stops, and the output's charge still lights the LEDs.
    fn limit(&self, fault: Option<Protection>) -> Brightness {
        match fault {
            None | Some(Protection::OverVoltage) => Brightness::FULL,
            Some(_) => Brightness::OFF,
        }
    }

    fn settle_time(&self, pins: &FaultPins<RT, OVP>) -> Micros {
        self.control.settle_time(pins)
    }
}

#[maybe_async]
impl<STB: OutputPin, G: Grouping, V: VrefSource, D> Bd9420<STB, G, V, D> {
    /// An error may come with a wait, after which the other outputs lower or end the light.
    fn take_step(&mut self, now: Instant) -> Stepped<Error<STB::Error, G::Error, V::Error>> {
        self.diagnosis.pass(now);
        let mut result = Ok(());
        let wait = step(&mut self.control, now, &mut result);
        match (result, wait) {
            (Ok(()), None) => Stepped::DONE,
            (Ok(()), Some((Wait::StbLow, left))) => Stepped::waiting(Stage::Starting, left),
            (Ok(()), Some((_, left))) => Stepped::waiting(Stage::Busy, left),
            (Err(error), wait) => Stepped {
                wait: wait.map(|(_, left)| left),
                ..Stepped::failed(error)
            },
        }
    }

    /// What the pins show, even if one reading is wrong: a fault, or its end, must be read twice.
    async fn read_confirmed<RT: OptionalInput, OVP: OvpSense>(
        &self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Result<Protection, FaultPinError<RT::Error, OVP::Error>> {
        let before = self.diagnosis.last_shown();
        let first = self.read(pins.following(before)).await?;
        let is_usual = !first.is_fault() && !before.is_fault();
        if is_usual || self.read(pins.following(before)).await? == first {
            return Ok(first);
        }
        self.read(pins.following(before)).await
    }
}
