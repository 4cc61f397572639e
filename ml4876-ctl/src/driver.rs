//! The driver's calls: each makes a request of [`Control`], and sits out its waits. Compiled as
//! blocking and as async code.

use backlight_core::{AnalogOutput, Brightness, Fade, Millis};
use embedded_hal::digital::OutputPin;

use super::Backlight;
use super::flavour::{DelayNs, fade, fade_delay, finish, maybe_async};
use crate::adjust::{Adjust, Contrast, OptionalAdjust};
use crate::config::Config;
use crate::control::{Control, Mode, Outcome};
use crate::error::Error;

/// An ML4876, with the delay that times its waits.
///
/// No sequence of calls or failures leaves L ON high while ON/OFF is low. Keeping both low until
/// the supply is up, and while the MCU resets, is the board's job: give each a pull-down.
///
/// # Errors
/// Every call with I/O can return a pin's error. The request is kept even then, and the next call
/// carries it out, waits included.
#[derive(Debug)]
pub struct Ml4876<ON, L, B, C, D> {
    pub(super) control: Control<ON, L, B, C>,
    delay: D,
}

impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, C: OptionalAdjust, D> Ml4876<ON, L, B, C, D> {
    /// Takes the parts, without I/O. The chip counts as shut down, with its brightness off. Its
    /// first call lowers L ON, and then ON/OFF.
    ///
    /// `brightness` and `contrast` are each an [`Adjust`], or [`NoPin`](crate::NoPin). Without an
    /// output the brightness is always full, and the call that would change it does not compile:
    ///
    /// ```compile_fail,E0599
    /// # use embedded_hal::{delay::DelayNs, digital::OutputPin};
    /// # use ml4876_ctl::{Brightness, Config, Ml4876, NoPin};
    /// # fn example(on_off: impl OutputPin, l_on: impl OutputPin, delay: impl DelayNs) {
    /// Ml4876::new(on_off, l_on, NoPin, NoPin, delay, Config::new()).set_brightness(Brightness::OFF);
    /// # }
    /// ```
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

    /// Hands the parts back, and leaves the chip as it is. Power it down first: dropping the pins
    /// in this order would let go of ON/OFF before L ON.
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

    /// The mode last asked for.
    pub const fn mode(&self) -> Mode {
        self.control.mode
    }

    /// The brightness last asked for.
    pub const fn brightness(&self) -> Brightness {
        self.control.brightness
    }

    /// The least brightness that lights the lamp. How much light that is depends on the board, and
    /// the driver takes it for next to none.
    pub const fn floor(&self) -> Brightness {
        if B::WIRED {
            Brightness::linear(1)
        } else {
            Brightness::FULL
        }
    }
}

#[maybe_async]
impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, C: OptionalAdjust, D: DelayNs>
    Ml4876<ON, L, B, C, D>
{
    /// Holds L ON low, sets the analog outputs, and holds ON/OFF low for the
    /// [low time](Config::with_low_time). Then it raises ON/OFF, waits, and raises L ON unless the
    /// brightness is off. Pins that are up already stay so.
    ///
    /// # Errors
    /// [`Error::AnalogRange`], before any I/O, if an analog output cannot cover its range.
    pub async fn power_up(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.check_outputs()?;
        self.control.ask_powered(Mode::Operation);
        self.apply().await
    }

    /// Lowers L ON, and runs the contrast supply. From shutdown, ON/OFF then starts as in
    /// [`power_up`](Self::power_up).
    ///
    /// # Errors
    /// As for [`power_up`](Self::power_up).
    #[doc(alias = "contrast_only")]
    pub async fn standby(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.check_outputs()?;
        self.control.ask_powered(Mode::Standby);
        self.apply().await
    }

    /// Lowers L ON, then ON/OFF. Brightness and contrast are kept for [`power_up`](Self::power_up).
    pub async fn power_down(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.mode = Mode::Shutdown;
        self.apply().await
    }

    /// Lowers L ON and raises it again, to reset the lamp-out latch. A lamp that is off stays so.
    ///
    /// No pin tells whether there was a latch, or whether the lamp lit.
    pub async fn clear_latch(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.ask_restart();
        self.apply().await
    }

    /// Writes every output again, as after a sleep in which the MCU may have reset them: the voltages,
    /// ON/OFF, and after the start-up time L ON. If the lamp is off, L ON is written first. A lamp that
    /// is still lit shows no change.
    pub async fn refresh(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.control.ask_refresh();
        self.apply().await
    }

    async fn apply(&mut self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        finish(&mut self.control, &mut self.delay).await.map(drop)
    }
}

#[maybe_async]
impl<ON: OutputPin, L: OutputPin, A: AnalogOutput, C: OptionalAdjust, D: DelayNs>
    Ml4876<ON, L, Adjust<A>, C, D>
{
    /// Sets the brightness voltage: `FULL` is the low end of its range, and the least light the
    /// high end. `OFF` lowers L ON and leaves the contrast supply running. From `OFF`, the voltage is
    /// set before L ON rises.
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Outcome<(), ON::Error, L::Error, A::Error, C::Error> {
        self.control.ask_brightness(brightness);
        self.apply().await
    }
}

#[maybe_async]
impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, A: AnalogOutput, D: DelayNs>
    Ml4876<ON, L, B, Adjust<A>, D>
{
    /// Sets the contrast voltage. While the chip is shut down, it is only remembered.
    pub async fn set_contrast(
        &mut self,
        contrast: Contrast,
    ) -> Outcome<(), ON::Error, L::Error, B::Error, A::Error> {
        self.control.contrast = contrast;
        self.apply().await
    }

    /// The contrast last asked for.
    pub const fn contrast(&self) -> Contrast {
        self.control.contrast
    }
}

#[maybe_async(AFIT)]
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
            |control: &mut Control<_, _, _, _>, elapsed| control.ask_brightness(course.at(elapsed));
        fade(&mut self.control, &mut self.delay, delay, duration, ask).await
    }
}
