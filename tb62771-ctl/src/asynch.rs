//! The async driver. Every other type is shared with the blocking one.

#[doc(no_inline)]
pub use backlight_core::asynch::Backlight;
use backlight_core::{Brightness, OptionalInput, OptionalPwm, RecoveryError};
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_async::delay::DelayNs;

use crate::control::Control;
use crate::fault::Recovery;
use crate::{Blind, Config, ControlMode, Error, FaultPinError, FaultPins, Mode, Protection};

/// The calls of [the blocking driver](crate::Tb62771), with an async delay.
///
/// A future may be dropped at any await. Its request is kept from its first poll, and the next call
/// carries it out, starting any cut wait afresh.
#[derive(Debug)]
pub struct Tb62771<EN, DIM, D> {
    control: Control<EN, DIM>,
    delay: D,
}

impl<EN: OutputPin, DIM: OptionalPwm, D: DelayNs> Tb62771<EN, DIM, D> {
    /// See [the blocking `new`](crate::Tb62771::new).
    pub const fn new(en: EN, dim: DIM, delay: D, config: Config) -> Self {
        Self {
            control: Control::new(en, dim, config),
            delay,
        }
    }

    /// See [the blocking `release`](crate::Tb62771::release).
    pub fn release(self) -> (EN, DIM, D) {
        (self.control.en.release(), self.control.dim, self.delay)
    }

    /// See [the blocking `power_up`](crate::Tb62771::power_up).
    pub async fn power_up(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.mode = Mode::Operation;
        self.apply().await
    }

    /// See [the blocking `power_down`](crate::Tb62771::power_down).
    pub async fn power_down(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.mode = Mode::Shutdown;
        self.apply().await
    }

    /// See [the blocking `mode`](crate::Tb62771::mode).
    pub const fn mode(&self) -> Mode {
        self.control.mode
    }

    /// See [the blocking `brightness`](crate::Tb62771::brightness).
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    /// See [the blocking `control_mode`](crate::Tb62771::control_mode).
    pub const fn control_mode(&self) -> Option<ControlMode> {
        self.control.control_mode()
    }

    /// See [the blocking `blind`](crate::Tb62771::blind).
    pub const fn blind(&self) -> Option<Blind> {
        self.control.blind
    }

    /// See [the blocking `protection`](crate::Tb62771::protection).
    pub fn protection<FLT: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Result<Protection, FaultPinError<FLT::Error>> {
        self.control.protection(pins)
    }

    /// See [the blocking `clear_latch`](crate::Tb62771::clear_latch).
    pub async fn clear_latch<FLT: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Recovery<EN::Error, DIM::Error, FLT::Error> {
        let before = self.protection(pins);
        self.control.ask_restart();
        self.apply().await.map_err(RecoveryError::Driver)?;
        if let Some(time) = self.control.settle_time(pins) {
            self.delay.delay_us(time.get()).await;
        }
        self.control
            .verdict(pins, before)
            .map_err(RecoveryError::FaultPins)
    }

    async fn apply(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        while let Some(time) = self.control.advance()? {
            self.delay.delay_us(time.get()).await;
            self.control.en.waited();
        }
        Ok(())
    }
}

impl<EN: OutputPin, DIM: SetDutyCycle, D: DelayNs> Tb62771<EN, DIM, D> {
    /// See [the blocking `set_brightness`](crate::Tb62771::set_brightness).
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.brightness = brightness;
        self.apply().await
    }

    /// See [the blocking `standby`](crate::Tb62771::standby).
    pub async fn standby(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.mode = Mode::Standby;
        self.apply().await
    }
}

impl<EN: OutputPin, DIM: SetDutyCycle, D: DelayNs> Backlight for Tb62771<EN, DIM, D> {
    type Error = Error<EN::Error, DIM::Error>;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness).await
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }
}
