//! The blocking driver: a shell that does the waiting for [`Control`].

use backlight_core::internal::Power;
use backlight_core::{AnalogOutput, Backlight, Brightness};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use crate::control::Control;
use crate::{Config, Error};

/// An M62295GP with a blocking delay.
///
/// # Errors
/// Every call with I/O can return a pin's error. The request is kept even then, and the next call
/// carries it out, waits included.
#[derive(Debug)]
pub struct M62295<PC, ADJ2, D> {
    control: Control<PC, ADJ2>,
    delay: D,
}

impl<PC: OutputPin, ADJ2: AnalogOutput, D: DelayNs> M62295<PC, ADJ2, D> {
    /// Takes the parts, without I/O. The chip counts as powered down, with its brightness off.
    pub const fn new(pc: PC, adj2: ADJ2, delay: D, config: Config) -> Self {
        Self {
            control: Control::new(pc, adj2, config),
            delay,
        }
    }

    /// Hands the parts back, and leaves the chip as it is.
    pub fn release(self) -> (PC, ADJ2, D) {
        (self.control.pc.release(), self.control.adj2, self.delay)
    }

    /// Sets Adj2 and raises P/C. While the brightness is off, P/C stays low.
    ///
    /// # Errors
    /// [`Error::AnalogRange`], before any I/O, if the analog output cannot cover 0 V to 2.4 V.
    pub fn power_up(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.ask_power_up()?;
        self.apply()
    }

    /// Lowers P/C. The brightness is kept for [`power_up`](Self::power_up).
    pub fn power_down(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.power = Power::Off;
        self.apply()
    }

    /// Sets the lamp's duty. Anything up to 10 % gives the chip's floor of 10 %, except `OFF`,
    /// which halts the chip. While it is powered down, the brightness is only remembered.
    #[doc(alias = "Adj2")]
    pub fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.brightness = brightness;
        self.apply()
    }

    /// The brightness last asked for.
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    /// Cycles P/C, to restart the chip after a timer latch. A chip that is halted stays so.
    ///
    /// No pin tells whether there was a latch, or whether the lamp lit.
    #[doc(alias = "restart")]
    pub fn clear_latch(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.pc.restart();
        self.apply()
    }

    fn apply(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        while let Some(time) = self.control.advance()? {
            self.delay.delay_us(time.get());
            self.control.pc.waited();
        }
        Ok(())
    }
}

impl<PC: OutputPin, ADJ2: AnalogOutput, D: DelayNs> Backlight for M62295<PC, ADJ2, D> {
    type Error = Error<PC::Error, ADJ2::Error>;

    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness)
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }
}
