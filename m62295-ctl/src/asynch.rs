//! The async driver. Every other type is shared with the blocking one.

#[doc(no_inline)]
pub use backlight_core::asynch::Backlight;
use backlight_core::internal::Power;
use backlight_core::{AnalogOutput, Brightness};
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;

use crate::control::Control;
use crate::{Config, Error};

/// The calls of [the blocking driver](crate::M62295), with an async delay.
///
/// A future may be dropped at any await. Its request is kept from its first poll, and the next call
/// carries it out, starting any cut wait afresh.
#[derive(Debug)]
pub struct M62295<PC, ADJ2, D> {
    control: Control<PC, ADJ2>,
    delay: D,
}

impl<PC: OutputPin, ADJ2: AnalogOutput, D: DelayNs> M62295<PC, ADJ2, D> {
    /// See [the blocking `new`](crate::M62295::new).
    pub const fn new(pc: PC, adj2: ADJ2, delay: D, config: Config) -> Self {
        Self {
            control: Control::new(pc, adj2, config),
            delay,
        }
    }

    /// See [the blocking `release`](crate::M62295::release).
    pub fn release(self) -> (PC, ADJ2, D) {
        (self.control.pc.release(), self.control.adj2, self.delay)
    }

    /// See [the blocking `power_up`](crate::M62295::power_up).
    pub async fn power_up(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.ask_power_up()?;
        self.apply().await
    }

    /// See [the blocking `power_down`](crate::M62295::power_down).
    pub async fn power_down(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.power = Power::Off;
        self.apply().await
    }

    /// See [the blocking `set_brightness`](crate::M62295::set_brightness).
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.brightness = brightness;
        self.apply().await
    }

    /// See [the blocking `brightness`](crate::M62295::brightness).
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    /// See [the blocking `clear_latch`](crate::M62295::clear_latch).
    pub async fn clear_latch(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.pc.restart();
        self.apply().await
    }

    async fn apply(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        while let Some(time) = self.control.advance()? {
            self.delay.delay_us(time.get()).await;
            self.control.pc.waited();
        }
        Ok(())
    }
}

impl<PC: OutputPin, ADJ2: AnalogOutput, D: DelayNs> Backlight for M62295<PC, ADJ2, D> {
    type Error = Error<PC::Error, ADJ2::Error>;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness).await
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }
}
