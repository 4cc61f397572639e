//! The async driver. Every other type is shared with the blocking one.

#[doc(no_inline)]
pub use backlight_core::asynch::Backlight;
use backlight_core::internal::fade_steps;
use backlight_core::{AnalogOutput, Brightness, Instant, Millis, OptionalInput, RecoveryError};
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;

use crate::control::{Control, Outcome};
use crate::fault::Recovery;
pub use crate::sense::asynch::OvpSense;
use crate::{
    AnalogVref, Config, Discharge, Error, FaultPinError, FaultPins, Grouping, Protection, Vref,
    VrefSource,
};

/// The calls of [the blocking driver](crate::Bd9420), with an async delay.
///
/// A future may be dropped at any await. Its request is kept from its first poll, and the next call
/// carries it out, starting any cut wait afresh.
#[derive(Debug)]
pub struct Bd9420<STB, G, V, D> {
    control: Control<STB, G, V>,
    delay: D,
}

impl<STB: OutputPin, G: Grouping, V: VrefSource, D: DelayNs> Bd9420<STB, G, V, D> {
    /// See [the blocking `new`](crate::Bd9420::new).
    pub const fn new(stb: STB, groups: G, vref: V, delay: D, config: Config) -> Self {
        Self {
            control: Control::new(stb, groups, vref, config),
            delay,
        }
    }

    /// See [the blocking `release`](crate::Bd9420::release).
    pub fn release(self) -> (STB, G, V, D) {
        let Control {
            stb, groups, vref, ..
        } = self.control;
        (stb.release(), groups, vref, self.delay)
    }

    /// See [the blocking `power_up`](crate::Bd9420::power_up).
    pub async fn power_up(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_power_up()?;
        self.apply().await
    }

    /// See [the blocking `power_down`](crate::Bd9420::power_down).
    pub async fn power_down(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_power_down();
        self.apply().await
    }

    /// See [the blocking `poll_power_down`](crate::Bd9420::poll_power_down).
    pub fn poll_power_down(
        &mut self,
        now: Instant,
    ) -> Outcome<Discharge, STB::Error, G::Error, V::Error> {
        self.control.poll_power_down(now)
    }

    /// See [the blocking `set_brightness`](crate::Bd9420::set_brightness).
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_all(brightness);
        self.apply().await
    }

    /// See [the blocking `set_group_brightness`](crate::Bd9420::set_group_brightness).
    pub async fn set_group_brightness(
        &mut self,
        group: G::Group,
        brightness: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_group(group, brightness);
        self.apply().await
    }

    /// See [the blocking `brightness`](crate::Bd9420::brightness).
    pub fn brightness(&self) -> Brightness {
        self.control.brightest()
    }

    /// See [the blocking `group_brightness`](crate::Bd9420::group_brightness).
    pub fn group_brightness(&self, group: G::Group) -> Brightness {
        self.control.level(group)
    }

    /// See [the blocking `is_blind`](crate::Bd9420::is_blind).
    pub fn is_blind(&self, group: G::Group) -> bool {
        self.control.is_blind(group)
    }

    /// See [the blocking `protection`](crate::Bd9420::protection).
    pub async fn protection<RT: OptionalInput, OVP: OvpSense>(
        &self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Result<Protection, FaultPinError<RT::Error, OVP::Error>> {
        if let Some(state) = self.control.idle_state() {
            pins.forget();
            return Ok(state);
        }
        let ovp = pins.ovp.voltage().await;
        pins.decode(ovp)
    }

    /// See [the blocking `clear_latch`](crate::Bd9420::clear_latch).
    #[allow(
        clippy::type_complexity,
        reason = "each of five parts has its own error"
    )]
    pub async fn clear_latch<RT: OptionalInput, OVP: OvpSense>(
        &mut self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Recovery<STB::Error, G::Error, V::Error, RT::Error, OVP::Error> {
        self.control.ask_restart();
        pins.forget();
        self.apply().await.map_err(RecoveryError::Driver)?;
        // There is no point in waiting for pins that tell nothing.
        if self
            .protection(pins)
            .await
            .map_err(RecoveryError::FaultPins)?
            != Protection::NotObservable
        {
            self.delay
                .delay_us(self.control.settle_time(pins).get())
                .await;
        }
        self.protection(pins)
            .await
            .map_err(RecoveryError::FaultPins)
    }

    async fn apply(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        while let Some(wait) = self.control.advance()? {
            self.delay.delay_us(self.control.time(wait).get()).await;
            self.control.waited(wait);
        }
        Ok(())
    }
}

impl<STB: OutputPin, G: Grouping, A: AnalogOutput, D: DelayNs> Bd9420<STB, G, AnalogVref<A>, D> {
    /// See [the blocking `set_vref`](crate::Bd9420::set_vref).
    pub async fn set_vref(&mut self, vref: Vref) -> Outcome<(), STB::Error, G::Error, A::Error> {
        self.control.ask_vref(vref)?;
        self.apply().await
    }

    /// See [the blocking `vref`](crate::Bd9420::vref).
    pub const fn vref(&self) -> Vref {
        self.control.vref.level
    }
}

impl<STB: OutputPin, G: Grouping, V: VrefSource, D: DelayNs> Backlight for Bd9420<STB, G, V, D> {
    type Error = Error<STB::Error, G::Error, V::Error>;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness).await
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        let fades = self.control.fades(target, duration);
        for (wait, elapsed) in fade_steps(duration) {
            delay.delay_ms(wait.get()).await;
            self.control.ask_faded(&fades, elapsed);
            self.apply().await?;
        }
        Ok(())
    }
}
