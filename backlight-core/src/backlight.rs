//! The trait through which application code dims any of the chips.

use embedded_hal::delay::DelayNs;

use crate::internal::Pace;
use crate::{Brightness, Fade, Millis};

/// Something whose light can be dimmed.
///
/// Brightness is separate from power: a chip that is powered down remembers the brightness, and
/// shows it when it is next powered up.
pub trait Backlight {
    /// The driver's error.
    type Error: core::error::Error;

    /// Sets every channel to `brightness`.
    ///
    /// # Errors
    /// The driver's. The request is kept, and its next successful call carries it out.
    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error>;

    /// The brightness last asked for; where channels differ, that of the brightest.
    ///
    /// A driver may round it to its chip's resolution, so for small relative steps keep a level of
    /// your own.
    fn brightness(&self) -> Brightness;

    /// The least light that the chip can show. Anything between `OFF` and this gives this.
    fn floor(&self) -> Brightness {
        Brightness::linear(1)
    }

    /// Runs a [`Fade`] to `target` in steps of 10 ms, each channel from its own brightness.
    ///
    /// It spends no time below the [floor](Self::floor). The driver's own waits count towards
    /// `duration`, but its time on the bus comes on top.
    ///
    /// # Errors
    /// The driver's. The fade stops at the step that failed.
    fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut dyn DelayNs,
    ) -> Result<(), Self::Error> {
        let fade = Fade::new(self.brightness(), target, duration).with_floor(self.floor());
        let mut pace = Pace::new(duration);
        while let Some((wait, elapsed)) = pace.next_step() {
            if let Some(wait) = wait {
                delay.delay_ms(wait.get());
            }
            self.set_brightness(fade.at(elapsed))?;
        }
        Ok(())
    }
}

impl<T: Backlight + ?Sized> Backlight for &mut T {
    type Error = T::Error;

    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        T::set_brightness(self, brightness)
    }

    fn brightness(&self) -> Brightness {
        T::brightness(self)
    }

    fn floor(&self) -> Brightness {
        T::floor(self)
    }

    fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut dyn DelayNs,
    ) -> Result<(), Self::Error> {
        T::fade_to(self, target, duration, delay)
    }
}
