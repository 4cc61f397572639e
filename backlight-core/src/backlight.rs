//! The trait through which application code dims any of the chips.

use embedded_hal::delay::DelayNs;

use crate::{Brightness, Fade, Millis};

/// Something whose light can be dimmed.
///
/// Brightness is separate from power: a chip that is powered down remembers the brightness, and
/// shows it when it is next powered up.
pub trait Backlight {
    /// The driver's error.
    type Error: core::fmt::Debug;

    /// Sets every channel to `brightness`.
    ///
    /// # Errors
    /// The driver's. The request is kept, and its next successful call carries it out.
    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error>;

    /// The brightness last asked for; where channels differ, that of the brightest.
    fn brightness(&self) -> Brightness;

    /// Runs a [`Fade`] from the present brightness to `target`, in steps of 10 ms.
    ///
    /// The time that the driver takes for each step comes on top of `duration`.
    ///
    /// # Errors
    /// The driver's. The fade stops at the step that failed.
    fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        for (wait, brightness) in Fade::new(self.brightness(), target, duration).steps() {
            delay.delay_ms(wait.get());
            self.set_brightness(brightness)?;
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
}
