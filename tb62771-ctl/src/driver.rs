//! The blocking driver: a shell that does the waiting for [`Control`].

use backlight_core::{Backlight, Brightness, OptionalInput, OptionalPwm, RecoveryError};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

use crate::control::Control;
use crate::fault::Recovery;
use crate::{Blind, Config, ControlMode, Error, FaultPinError, FaultPins, Mode, Protection};

/// A TB62771FTG with a blocking delay.
///
/// # Errors
/// Every call with I/O can return a pin's error. The request is kept even then, and the next call
/// carries it out, waits included.
#[derive(Debug)]
pub struct Tb62771<EN, DIM, D> {
    control: Control<EN, DIM>,
    delay: D,
}

impl<EN: OutputPin, DIM: OptionalPwm, D: DelayNs> Tb62771<EN, DIM, D> {
    /// Takes the parts, without I/O. The chip counts as shut down, with its brightness off.
    ///
    /// Where the board ties DIM high, pass [`NoPin`](crate::NoPin). The brightness is then always
    /// full, and the calls that would change it do not compile:
    ///
    /// ```compile_fail,E0599
    /// # use tb62771_ctl::{Brightness, Config, NoPin, Tb62771};
    /// # fn example(en: impl embedded_hal::digital::OutputPin, delay: impl embedded_hal::delay::DelayNs) {
    /// Tb62771::new(en, NoPin, delay, Config::dim_tied_high()).set_brightness(Brightness::OFF);
    /// # }
    /// ```
    pub const fn new(en: EN, dim: DIM, delay: D, config: Config) -> Self {
        Self {
            control: Control::new(en, dim, config),
            delay,
        }
    }

    /// Hands the parts back, and leaves the chip as it is.
    pub fn release(self) -> (EN, DIM, D) {
        (self.control.en.release(), self.control.dim, self.delay)
    }

    /// Raises EN, waits out the soft start with DIM low, and then shows the brightness. From
    /// stand-by it lights at once.
    pub fn power_up(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.mode = Mode::Operation;
        self.apply()
    }

    /// Lowers EN and stops DIM. The brightness is kept for [`power_up`](Self::power_up).
    #[doc(alias = "shutdown")]
    pub fn power_down(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.mode = Mode::Shutdown;
        self.apply()
    }

    /// The mode last asked for.
    pub const fn mode(&self) -> Mode {
        self.control.mode
    }

    /// The brightness last asked for.
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    /// What the boost regulates, or `None` until the chip is powered up.
    ///
    /// No pin shows it: it follows from the duties written and the typical oscillator frequency.
    pub const fn control_mode(&self) -> Option<ControlMode> {
        self.control.control_mode()
    }

    /// The detections that cannot act at the present brightness, if any.
    pub const fn blind(&self) -> Option<Blind> {
        self.control.blind
    }

    /// Reads /FLT, and decodes it with what earlier reads and restarts showed.
    pub fn protection<FLT: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Result<Protection, FaultPinError<FLT::Error>> {
        self.control.protection(pins)
    }

    /// Cycles EN, restores the light, waits the pin's [settle time](FaultPins::with_settle_time)
    /// and reads it. A chip that is powered down stays so.
    pub fn clear_latch<FLT: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Recovery<EN::Error, DIM::Error, FLT::Error> {
        let before = self.protection(pins);
        self.control.ask_restart();
        self.apply().map_err(RecoveryError::Driver)?;
        if let Some(time) = self.control.settle_time(pins) {
            self.delay.delay_us(time.get());
        }
        self.control
            .verdict(pins, before)
            .map_err(RecoveryError::FaultPins)
    }

    fn apply(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        while let Some(time) = self.control.advance()? {
            self.delay.delay_us(time.get());
            self.control.en.waited();
        }
        Ok(())
    }
}

impl<EN: OutputPin, DIM: SetDutyCycle, D: DelayNs> Tb62771<EN, DIM, D> {
    /// Sets the duty on DIM, never below the 330 ns minimum pulse unless it is off. Outside
    /// [`Mode::Operation`] the brightness is only remembered.
    pub fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.brightness = brightness;
        self.apply()
    }

    /// Holds DIM low with EN high, so that [`power_up`](Self::power_up) needs no soft start.
    pub fn standby(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.mode = Mode::Standby;
        self.apply()
    }
}

impl<EN: OutputPin, DIM: SetDutyCycle, D: DelayNs> Backlight for Tb62771<EN, DIM, D> {
    type Error = Error<EN::Error, DIM::Error>;

    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness)
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }
}
