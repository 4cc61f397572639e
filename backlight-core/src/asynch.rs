//! The async twins of the traits that wait or use a bus.

use embedded_hal::digital::{InputPin, PinState};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::digital::Wait;

use crate::internal::Pace;
use crate::{Brightness, Fade, Millis, NoPin, OptionalInput};

/// Something whose light can be dimmed. See [`crate::Backlight`].
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
pub trait Backlight {
    /// The driver's error.
    type Error: core::error::Error;

    /// Sets every channel to `brightness`. The request is kept from the future's first poll.
    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error>;

    /// The brightness last asked for; where channels differ, that of the brightest.
    fn brightness(&self) -> Brightness;

    /// The least light that the chip can show. Anything between `OFF` and this gives this.
    fn floor(&self) -> Brightness {
        Brightness::linear(1)
    }

    /// Runs a [`Fade`] to `target`, as [the blocking call](crate::Backlight::fade_to) does. Dropping the future stops the fade where it is, and the
    /// next fade starts from there.
    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        let fade = Fade::new(self.brightness(), target, duration).with_floor(self.floor());
        let mut pace = Pace::new(duration);
        while let Some((wait, elapsed)) = pace.next_step() {
            if let Some(wait) = wait {
                delay.delay_ms(wait.get()).await;
            }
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

    fn floor(&self) -> Brightness {
        T::floor(self)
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

/// Any [`InputPin`] that implements [`Wait`], or [`NoPin`], which never changes.
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
pub trait OptionalWait: OptionalInput {
    #[doc(hidden)]
    async fn wait_for(pin: &mut Self, level: PinState) -> Result<(), Self::Error>;
}

impl<P: InputPin + Wait> OptionalWait for P {
    async fn wait_for(pin: &mut Self, level: PinState) -> Result<(), P::Error> {
        match level {
            PinState::Low => pin.wait_for_low().await,
            PinState::High => pin.wait_for_high().await,
        }
    }
}

impl OptionalWait for NoPin {
    async fn wait_for(_: &mut Self, _: PinState) -> Result<(), Self::Error> {
        core::future::pending().await
    }
}
