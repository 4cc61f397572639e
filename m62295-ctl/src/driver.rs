//! The driver's calls: each makes a request of [`Control`], and sits out its waits. Compiled as
//! blocking and as async code.

use backlight_core::internal::Power;
use backlight_core::{AnalogOutput, Brightness, Fade, Millis};
use embedded_hal::digital::OutputPin;

use super::Backlight;
use super::flavour::{DelayNs, fade, fade_delay, finish, maybe_async};
use crate::config::Config;
use crate::control::{Control, FLOOR};
use crate::error::Error;

/// An M62295GP, with the delay that times its waits.
///
/// # Errors
/// Every call with I/O can return a pin's error. The request is kept even then, and the next call
/// carries it out, waits included.
#[derive(Debug)]
pub struct M62295<PC, ADJ2, D> {
    pub(super) control: Control<PC, ADJ2>,
    delay: D,
}

impl<PC: OutputPin, ADJ2: AnalogOutput, D> M62295<PC, ADJ2, D> {
    /// Takes the parts, without I/O. The chip counts as powered down, with its brightness off. Its
    /// first call lowers P/C.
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

    /// The brightness last asked for.
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    /// The least light that the chip can show: 10 % typically, and 5 % to 15 % at its limits.
    pub const fn floor(&self) -> Brightness {
        FLOOR
    }
}

#[maybe_async]
impl<PC: OutputPin, ADJ2: AnalogOutput, D: DelayNs> M62295<PC, ADJ2, D> {
    /// Sets Adj2, holds P/C low for the [low time](Config::with_low_time), and raises it. While the
    /// brightness is off, P/C stays low. On a lit lamp this is a [`refresh`](Self::refresh).
    ///
    /// The chip does not dim until the lamp has struck, so the light may begin with a flash.
    ///
    /// # Errors
    /// [`Error::AnalogRange`], before any I/O, if the analog output cannot cover 0 V to 2.4 V.
    pub async fn power_up(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.check_outputs()?;
        self.control.ask_power_up();
        self.apply().await
    }

    /// Lowers P/C. The brightness is kept for [`power_up`](Self::power_up).
    pub async fn power_down(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.power = Power::Off;
        self.apply().await
    }

    /// Sets the lamp's duty. Anything up to 10 % gives the chip's floor of 10 %, except `OFF`,
    /// which lowers P/C. From `OFF` it starts as [`power_up`](Self::power_up) does. While the chip is
    /// powered down, the brightness is only remembered.
    #[doc(alias = "Adj2")]
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.brightness = brightness;
        self.apply().await
    }

    /// Writes Adj2 and P/C again, as after a sleep in which the MCU may have reset them. A lamp that
    /// is still lit shows no change.
    pub async fn refresh(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.ask_refresh();
        self.apply().await
    }

    /// Sets Adj2, lowers P/C and raises it again, to restart the chip after a timer latch. A
    /// chip that is halted stays so.
    ///
    /// No pin tells whether there was a latch, or whether the lamp lit.
    #[doc(alias = "restart")]
    pub async fn clear_latch(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.control.ask_restart();
        self.apply().await
    }

    async fn apply(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        finish(&mut self.control, &mut self.delay).await.map(drop)
    }
}

#[maybe_async(AFIT)]
impl<PC: OutputPin, ADJ2: AnalogOutput, D: DelayNs> Backlight for M62295<PC, ADJ2, D> {
    type Error = Error<PC::Error, ADJ2::Error>;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness).await
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    fn floor(&self) -> Brightness {
        self.floor()
    }

    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut fade_delay!(),
    ) -> Result<(), Self::Error> {
        let course = Fade::new(self.brightness(), target, duration).with_floor(self.floor());
        let ask =
            |control: &mut Control<PC, ADJ2>, elapsed| control.brightness = course.at(elapsed);
        fade(&mut self.control, &mut self.delay, delay, duration, ask).await
    }
}
