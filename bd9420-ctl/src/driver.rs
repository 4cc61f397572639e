//! The blocking driver: a shell that does the waiting for [`Control`].

use backlight_core::internal::fade_steps;
use backlight_core::{
    AnalogOutput, Backlight, Brightness, Instant, Millis, OptionalInput, RecoveryError,
};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use crate::control::{Control, Outcome};
use crate::fault::Recovery;
use crate::{
    AnalogVref, Config, Discharge, Error, FaultPinError, FaultPins, Grouping, OvpSense, Protection,
    Vref, VrefSource,
};

/// A BD9420F with a blocking delay.
///
/// # Errors
/// Every call with I/O can return a pin's error. The request is kept even then, and the next call
/// carries it out, waits included.
#[derive(Debug)]
pub struct Bd9420<STB, G, V, D> {
    control: Control<STB, G, V>,
    delay: D,
}

impl<STB: OutputPin, G: Grouping, V: VrefSource, D: DelayNs> Bd9420<STB, G, V, D> {
    /// Takes the parts, without I/O. The chip counts as powered down, with its brightness off.
    ///
    /// `vref` is [`NoPin`](crate::NoPin) where the board sets VREF itself. A chip that is running
    /// is not taken over: the first call lowers STB and stops PWM, with no discharge.
    pub const fn new(stb: STB, groups: G, vref: V, delay: D, config: Config) -> Self {
        Self {
            control: Control::new(stb, groups, vref, config),
            delay,
        }
    }

    /// Hands the parts back, and leaves the chip as it is.
    pub fn release(self) -> (STB, G, V, D) {
        let Control {
            stb, groups, vref, ..
        } = self.control;
        (stb.release(), groups, vref, self.delay)
    }

    /// Sets SEL and VREF, raises STB, shows the brightness and waits out the soft start.
    ///
    /// Soft start begins with the first PWM pulse. If every group is dark, the call that first
    /// lights one does that waiting.
    ///
    /// # Errors
    /// [`Error::AnalogRange`], before any I/O, if the analog output cannot hold VREF.
    pub fn power_up(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_power_up()?;
        self.apply()
    }

    /// Lowers STB, keeps PWM running while the LEDs drain the output, and then stops it. That takes
    /// 0.63 s for each µF on REG75. The brightness is kept for [`power_up`](Self::power_up).
    ///
    /// Dim LEDs drain slowly and dark ones not at all: a dark chip stops at once, with its output
    /// still charged. Size REG75 for the lowest brightness from which you power down.
    #[doc(alias = "shutdown")]
    pub fn power_down(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_power_down();
        self.apply()
    }

    /// [`power_down`](Self::power_down) without waiting: call it until it gives
    /// [`Discharge::Done`]. A `power_up` in between abandons the shutdown.
    pub fn poll_power_down(
        &mut self,
        now: Instant,
    ) -> Outcome<Discharge, STB::Error, G::Error, V::Error> {
        self.control.poll_power_down(now)
    }

    /// Sets every group. While the chip is powered down, the brightness is only remembered.
    pub fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_all(brightness);
        self.apply()
    }

    /// Sets one group, which must belong to the grouping in use:
    ///
    /// ```compile_fail,E0308
    /// # use embedded_hal::{delay::DelayNs, digital::OutputPin, pwm::SetDutyCycle};
    /// # use bd9420_ctl::{Bd9420, Brightness, NoPin, Pair, TwoGroups};
    /// # fn example<P: SetDutyCycle>(chip: &mut Bd9420<impl OutputPin, TwoGroups<NoPin, P, P>, NoPin, impl DelayNs>) {
    /// chip.set_group_brightness(Pair::Ch34, Brightness::FULL); // `TwoGroups` needs a `Triple`.
    /// # }
    /// ```
    pub fn set_group_brightness(
        &mut self,
        group: G::Group,
        brightness: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_group(group, brightness);
        self.apply()
    }

    /// The brightness last asked of the brightest group.
    pub fn brightness(&self) -> Brightness {
        self.control.brightest()
    }

    /// The brightness last asked of `group`.
    pub fn group_brightness(&self, group: G::Group) -> Brightness {
        self.control.level(group)
    }

    /// Whether the chip cannot detect an open or shorted string in `group` now: it is not running,
    /// or the PWM pulse is 4 switching clocks or less.
    pub fn is_blind(&self, group: G::Group) -> bool {
        self.control.is_blind(group)
    }

    /// Reads RT and the OVP pin, as far as they are sensed.
    pub fn protection<RT: OptionalInput, OVP: OvpSense>(
        &self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Result<Protection, FaultPinError<RT::Error, OVP::Error>> {
        if let Some(state) = self.control.idle_state() {
            pins.forget();
            return Ok(state);
        }
        let ovp = pins.ovp.voltage();
        pins.decode(ovp)
    }

    /// Cycles STB, restores the light, waits the pins' [settle time](FaultPins::with_settle_time)
    /// and reads them. A chip that is powered down stays so.
    ///
    /// It also relights single channels that had latched, which no pin shows.
    #[allow(
        clippy::type_complexity,
        reason = "each of five parts has its own error"
    )]
    pub fn clear_latch<RT: OptionalInput, OVP: OvpSense>(
        &mut self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Recovery<STB::Error, G::Error, V::Error, RT::Error, OVP::Error> {
        self.control.ask_restart();
        pins.forget();
        self.apply().map_err(RecoveryError::Driver)?;
        // There is no point in waiting for pins that tell nothing.
        if self.protection(pins).map_err(RecoveryError::FaultPins)? != Protection::NotObservable {
            self.delay.delay_us(self.control.settle_time(pins).get());
        }
        self.protection(pins).map_err(RecoveryError::FaultPins)
    }

    fn apply(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        while let Some(wait) = self.control.advance()? {
            self.delay.delay_us(self.control.time(wait).get());
            self.control.waited(wait);
        }
        Ok(())
    }
}

impl<STB: OutputPin, G: Grouping, A: AnalogOutput, D: DelayNs> Bd9420<STB, G, AnalogVref<A>, D> {
    /// Sets the LED current of all channels; see [`led_current`](crate::board::led_current).
    ///
    /// # Errors
    /// [`Error::AnalogRange`], before any I/O, if the analog output cannot hold it.
    pub fn set_vref(&mut self, vref: Vref) -> Outcome<(), STB::Error, G::Error, A::Error> {
        self.control.ask_vref(vref)?;
        self.apply()
    }

    /// The VREF last asked for.
    pub const fn vref(&self) -> Vref {
        self.control.vref.level
    }
}

impl<STB: OutputPin, G: Grouping, V: VrefSource, D: DelayNs> Backlight for Bd9420<STB, G, V, D> {
    type Error = Error<STB::Error, G::Error, V::Error>;

    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness)
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut dyn DelayNs,
    ) -> Result<(), Self::Error> {
        let fades = self.control.fades(target, duration);
        for (wait, elapsed) in fade_steps(duration) {
            delay.delay_ms(wait.get());
            self.control.ask_faded(&fades, elapsed);
            self.apply()?;
        }
        Ok(())
    }
}
