//! The async driver. Every other type is shared with the blocking one.

#[doc(no_inline)]
pub use backlight_core::asynch::Backlight;
use backlight_core::{AnalogOutput, Brightness};
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;

use crate::control::{Control, Outcome};
use crate::{Adjust, Config, Contrast, Error, Mode, OptionalAdjust};

/// The calls of [the blocking driver](crate::Ml4876), with an async delay.
///
/// A future may be dropped at any await. Its request is kept from its first poll, and the next call
/// carries it out, starting any cut wait afresh.
#[derive(Debug)]
pub struct Ml4876<ON, L, B, C, D> {
    control: Control<ON, L, B, C>,
    delay: D,
}

impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, C: OptionalAdjust, D: DelayNs>
    Ml4876<ON, L, B, C, D>
{
    /// See [the blocking `new`](crate::Ml4876::new).
    pub const fn new(
        on_off: ON,
        l_on: L,
        brightness: B,
        contrast: C,
        delay: D,
        config: Config,
    ) -> Self {
        Self {
            control: Control::new(on_off, l_on, brightness, contrast, config),
            delay,
        }
    }

    /// See [the blocking `release`](crate::Ml4876::release).
    pub fn release(self) -> (ON, L, B, C, D) {
        let Control {
            on_off,
            l_on,
            brightness_point,
            contrast_point,
            ..
        } = self.control;
        (
            on_off.release(),
            l_on.release(),
            brightness_point,
            contrast_point,
            self.delay,
        )
    }

    /// See [the blocking `power_up`](crate::Ml4876::power_up).
    pub async fn power_up(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.ask_powered(Mode::Operation)?;
        self.apply().await
    }

    /// See [the blocking `standby`](crate::Ml4876::standby).
    pub async fn standby(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.ask_powered(Mode::Standby)?;
        self.apply().await
    }

    /// See [the blocking `power_down`](crate::Ml4876::power_down).
    pub async fn power_down(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.mode = Mode::Shutdown;
        self.apply().await
    }

    /// See [the blocking `clear_latch`](crate::Ml4876::clear_latch).
    pub async fn clear_latch(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.l_on.restart();
        self.apply().await
    }

    /// See [the blocking `mode`](crate::Ml4876::mode).
    pub const fn mode(&self) -> Mode {
        self.control.mode
    }

    /// See [the blocking `brightness`](crate::Ml4876::brightness).
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    async fn apply(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        while let Some(time) = self.control.advance()? {
            self.delay.delay_us(time.get()).await;
            self.control.waited();
        }
        Ok(())
    }
}

impl<ON: OutputPin, L: OutputPin, A: AnalogOutput, C: OptionalAdjust, D: DelayNs>
    Ml4876<ON, L, Adjust<A>, C, D>
{
    /// See [the blocking `set_brightness`](crate::Ml4876::set_brightness).
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Outcome<(), ON::Error, L::Error, A::Error, C::Error> {
        self.control.brightness = brightness;
        self.apply().await
    }
}

impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, A: AnalogOutput, D: DelayNs>
    Ml4876<ON, L, B, Adjust<A>, D>
{
    /// See [the blocking `set_contrast`](crate::Ml4876::set_contrast).
    pub async fn set_contrast(
        &mut self,
        contrast: Contrast,
    ) -> Outcome<(), ON::Error, L::Error, B::Error, A::Error> {
        self.control.contrast = contrast;
        self.apply().await
    }

    /// See [the blocking `contrast`](crate::Ml4876::contrast).
    pub const fn contrast(&self) -> Contrast {
        self.control.contrast
    }
}

impl<ON: OutputPin, L: OutputPin, A: AnalogOutput, C: OptionalAdjust, D: DelayNs> Backlight
    for Ml4876<ON, L, Adjust<A>, C, D>
{
    type Error = Error<ON::Error, L::Error, A::Error, C::Error>;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness).await
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }
}
