//! The async twin of [`Backlight`](crate::Backlight).

use embedded_hal_async::delay::DelayNs;

use crate::internal::fade_steps;
use crate::{Brightness, Fade, Millis};

/// Something whose light can be dimmed. See [`crate::Backlight`].
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
pub trait Backlight {
    /// The driver's error.
    type Error: core::error::Error;

    /// See [`crate::Backlight::set_brightness`].
    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error>;

    /// See [`crate::Backlight::brightness`].
    fn brightness(&self) -> Brightness;

    /// See [`crate::Backlight::fade_to`]. Dropping the future stops the fade where it is, and the
    /// next fade starts from there.
    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        let fade = Fade::new(self.brightness(), target, duration);
        for (wait, elapsed) in fade_steps(duration) {
            delay.delay_ms(wait.get()).await;
            self.set_brightness(fade.at(elapsed)).await?;
        }
        Ok(())
    }
}

impl<T: Backlight + ?Sized> Backlight for &mut T {
    type Error = T::Error;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        T::set_brightness(self, brightness).await
    }

    fn brightness(&self) -> Brightness {
        T::brightness(self)
    }

    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        T::fade_to(self, target, duration, delay).await
    }
}
