//! The async twins of the traits that wait or use a bus.

use embedded_hal_async::delay::DelayNs;

use crate::driver::{Driver, Progress, Verdict};
use crate::internal::{Pace, Stepped};
use crate::{Brightness, Fade, Instant, Micros, Millis};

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

/// A driver that can be run without ever waiting, on an async bus. See [`crate::Supervised`].
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
pub trait Supervised<P>: Driver {
    /// The driver's error.
    type Error: core::error::Error;
    /// The fault pins' error.
    type PinError: core::error::Error;
    /// What the pins tell of a fault.
    type Fault: Copy + core::fmt::Debug;

    /// Moves the chip towards what was asked, as far as it can at `now`. It awaits only the bus.
    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error>;

    /// `step`, as the supervisor takes it. Not public API.
    #[doc(hidden)]
    async fn step_in_detail(&mut self, now: Instant) -> Stepped<Self::Error> {
        self.step(now).await.into()
    }

    /// Reads the fault pins.
    async fn inspect(&mut self, pins: &mut P) -> Result<Verdict<Self::Fault>, Self::PinError>;

    /// How long a fault that is still there takes to show again after a restart.
    fn settle_time(&self, pins: &P) -> Micros;

    /// The brightness above which no more light shows, given the `fault` that the pins show now.
    fn limit(&self, fault: Option<Self::Fault>) -> Brightness {
        let _ = fault;
        Brightness::FULL
    }
}
