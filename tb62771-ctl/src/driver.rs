//! The driver's calls: each makes a request of [`Control`], and sits out its waits. Compiled as
//! blocking and as async code.

use backlight_core::{Brightness, Fade, Millis, OptionalInput, OptionalPwm, RecoveryError};
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

use super::Backlight;
use super::flavour::{DelayNs, fade, fade_delay, finish, maybe_async, pause};
use crate::config::Config;
use crate::control::{Control, ControlMode, Mode};
use crate::error::Error;
use crate::fault::{Blind, FaultPinError, FaultPins, Protection, Recovery};

/// A TB62771FTG, with the delay that times its waits.
///
/// # Errors
/// Every call with I/O can return a pin's error. The request is kept even then, and the next call
/// carries it out, waits included.
#[derive(Debug)]
pub struct Tb62771<EN, DIM, D> {
    pub(super) control: Control<EN, DIM>,
    delay: D,
}

impl<EN: OutputPin, DIM: OptionalPwm, D> Tb62771<EN, DIM, D> {
    /// Takes the parts, without I/O. The chip counts as shut down, with its brightness off. Its
    /// first call lowers EN, unless that is [`adopt`](Self::adopt).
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

    /// The mode last asked for.
    pub const fn mode(&self) -> Mode {
        self.control.mode
    }

    /// The brightness last asked for.
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    /// The least light that the chip can show: a pulse of 330 ns, or one count of the PWM if that is
    /// longer.
    pub fn floor(&self) -> Brightness {
        self.control.floor()
    }

    /// What the boost regulates, or `None` until the chip is powered up.
    ///
    /// No pin shows it: it follows from the duties written. Where the oscillator's tolerance leaves
    /// it open, the answer is [`ControlMode::Ovp`], which promises less.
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
}

#[maybe_async]
impl<EN: OutputPin, DIM: OptionalPwm, D: DelayNs> Tb62771<EN, DIM, D> {
    /// Holds EN and DIM low for the [low time](Config::with_low_time), raises EN, waits out the soft
    /// start, and then shows the brightness. From stand-by it only sets DIM, and on a chip that is
    /// running it is a [`refresh`](Self::refresh).
    ///
    /// # Errors
    /// [`Error::PwmRange`], before any I/O, if the PWM's maximum duty is 0.
    pub async fn power_up(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.check_outputs()?;
        self.control.ask_powered(Mode::Operation);
        self.apply().await
    }

    /// Lowers EN, and then stops DIM. The brightness is kept for [`power_up`](Self::power_up).
    #[doc(alias = "shutdown")]
    pub async fn power_down(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.mode = Mode::Shutdown;
        self.apply().await
    }

    /// In place of the first [`power_up`](Self::power_up): takes over a chip that a boot loader has
    /// left lit at `brightness`, with no blink and no wait. It writes EN high, and then DIM. Create EN
    /// high, and DIM running.
    ///
    /// # Errors
    /// As for `power_up`.
    #[doc(alias = "hand-over")]
    pub async fn adopt(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.check_outputs()?;
        self.control.ask_adoption(brightness);
        self.apply().await
    }

    /// Writes EN and DIM again, as after a sleep in which the MCU may have reset them. A chip that
    /// is still lit shows no change.
    pub async fn refresh(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.ask_refresh();
        self.apply().await
    }

    /// Reads the pin, lowers EN, powers the chip up again, waits the pin's
    /// [settle time](FaultPins::with_settle_time) and reads it once more. A chip that is powered down stays so.
    pub async fn clear_latch<FLT: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Recovery<EN::Error, DIM::Error, FLT::Error> {
        let before = self.protection(pins);
        self.control.ask_restart();
        self.apply().await.map_err(RecoveryError::Driver)?;
        if let Some(time) = self.control.settle_time(pins) {
            pause(&mut self.delay, time).await;
        }
        self.control
            .verdict(pins, before)
            .map_err(RecoveryError::FaultPins)
    }

    async fn apply(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        finish(&mut self.control, &mut self.delay).await.map(drop)
    }
}

#[maybe_async]
impl<EN: OutputPin, DIM: SetDutyCycle, D: DelayNs> Tb62771<EN, DIM, D> {
    /// Sets the duty on DIM, never below the 330 ns minimum pulse unless it is off. Outside
    /// [`Mode::Operation`] the brightness is only remembered.
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.brightness = brightness;
        self.apply().await
    }

    /// Holds DIM low with EN high, so that [`power_up`](Self::power_up) needs no soft start. From
    /// shutdown it begins as that call does, with both pins low.
    pub async fn standby(&mut self) -> Result<(), Error<EN::Error, DIM::Error>> {
        self.control.check_outputs()?;
        self.control.ask_powered(Mode::Standby);
        self.apply().await
    }
}

#[maybe_async(AFIT)]
impl<EN: OutputPin, DIM: SetDutyCycle, D: DelayNs> Backlight for Tb62771<EN, DIM, D> {
    type Error = Error<EN::Error, DIM::Error>;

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
        let ask = |control: &mut Control<EN, DIM>, elapsed| control.brightness = course.at(elapsed);
        fade(&mut self.control, &mut self.delay, delay, duration, ask).await
    }
}
