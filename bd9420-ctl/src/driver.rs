//! The driver's calls: each makes a request of [`Control`], and sits out its waits. Compiled as
//! blocking and as async code.

use backlight_core::{AnalogOutput, Brightness, Instant, Millis, OptionalInput, RecoveryError};
use embedded_hal::digital::OutputPin;

use super::Backlight;
use super::flavour::{DelayNs, fade, fade_delay, finish, maybe_async, pause};
use super::sense::OvpSense;
use crate::config::Config;
use crate::control::{Control, Discharge};
use crate::diagnosis::Diagnosis;
use crate::error::{Error, Outcome};
use crate::fault::{FaultPinError, FaultPins, Protection, Recovery};
use crate::groups::Grouping;
use crate::groups::sealed::Group as _;
use crate::vref::{AnalogVref, Vref, VrefSource};

/// A BD9420F, with the delay that times its waits.
///
/// # Errors
/// Every call with I/O can return a pin's error. The request is kept even then, and the next call
/// carries it out, waits included.
#[derive(Debug)]
pub struct Bd9420<STB, G, V, D> {
    pub(super) control: Control<STB, G, V>,
    pub(super) diagnosis: Diagnosis,
    delay: D,
}

impl<STB: OutputPin, G: Grouping, V: VrefSource, D> Bd9420<STB, G, V, D> {
    /// Takes the parts, without I/O. The chip counts as powered down, with its brightness off.
    ///
    /// `vref` is [`NoPin`](crate::NoPin) where the board sets VREF itself. A chip that is running
    /// needs [`adopt`](Self::adopt): any other first call stops it, with no discharge.
    pub const fn new(stb: STB, groups: G, vref: V, delay: D, config: Config) -> Self {
        Self {
            control: Control::new(stb, groups, vref, config),
            diagnosis: Diagnosis::NEW,
            delay,
        }
    }

    /// Hands the parts back, and leaves the chip as it is.
    pub fn release(self) -> (STB, G, V, D) {
        let Control { stb, outputs, .. } = self.control;
        (stb.release(), outputs.groups, outputs.vref, self.delay)
    }

    /// The brightness last asked of the brightest group.
    pub fn brightness(&self) -> Brightness {
        self.control.outputs.brightest()
    }

    /// The brightness last asked of `group`.
    pub fn group_brightness(&self, group: G::Group) -> Brightness {
        self.control.outputs.level(group)
    }

    /// The least light that every group can show: one count of the coarsest PWM, at the least
    /// current. The datasheet gives no shortest pulse.
    pub fn floor(&self) -> Brightness {
        self.control.outputs.floor()
    }

    /// Whether the chip may be unable to detect an open or shorted string in `group` now: it is not
    /// running, or the PWM pulse is no longer than 4 clocks of the slowest oscillator.
    pub fn is_blind(&self, group: G::Group) -> bool {
        self.control.is_blind(group.index())
    }

    /// [`power_down`](Self::power_down) without waiting: call it until it gives
    /// [`Discharge::Done`]. The discharge counts from the first call's `now`, so read that one just
    /// before. A `power_up` in between abandons the shutdown.
    pub fn poll_power_down(
        &mut self,
        now: Instant,
    ) -> Outcome<Discharge, STB::Error, G::Error, V::Error> {
        self.control.poll_power_down(now)
    }
}

#[maybe_async]
impl<STB: OutputPin, G: Grouping, V: VrefSource, D: DelayNs> Bd9420<STB, G, V, D> {
    /// Stops the PWMs, holds STB low for the [low time](Config::with_low_time) with SEL and VREF set,
    /// raises STB, shows the brightness and waits out the soft start. PWMs that still drain the output
    /// are not stopped, and on a chip that is up this is a [`refresh`](Self::refresh).
    ///
    /// Soft start begins with the first PWM pulse. If every group is dark, the call that first
    /// lights one does that waiting.
    ///
    /// # Errors
    /// Before any I/O: [`Error::AnalogRange`] if the analog output cannot hold VREF, and
    /// [`Error::PwmRange`] if a PWM's maximum duty is 0.
    pub async fn power_up(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.outputs.check()?;
        self.control.ask_power_up();
        self.apply().await
    }

    /// In place of the first [`power_up`](Self::power_up): takes over a chip that a boot loader has
    /// left lit at `brightness`, with no blink. It writes SEL and VREF, then STB high, then the PWMs.
    /// Create STB high, and the other outputs as they were.
    ///
    /// # Errors
    /// As for `power_up`.
    #[doc(alias = "hand-over")]
    pub async fn adopt(
        &mut self,
        brightness: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.outputs.check()?;
        self.control.ask_adoption(brightness);
        self.apply().await
    }

    /// Lowers STB, keeps PWM running while the LEDs drain the output, and then stops it. That takes
    /// 1.0 s for each µF on REG75. The brightness is kept for [`power_up`](Self::power_up).
    ///
    /// Dim LEDs drain slowly and dark ones not at all: a dark chip stops at once, with its output
    /// still charged. Size REG75 for the lowest brightness from which you power down.
    ///
    /// # Errors
    /// The discharge counts from when STB has fallen, so after an error call this again.
    #[doc(alias = "shutdown")]
    pub async fn power_down(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_power_down();
        self.apply().await
    }

    /// Writes SEL, VREF, STB and the PWMs again, as after a sleep in which the MCU may have reset
    /// them. A chip that is still lit shows no change.
    pub async fn refresh(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.ask_refresh();
        self.apply().await
    }

    /// Sets every group. While the chip is powered down, the brightness is only remembered.
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.outputs.ask_all(brightness);
        self.apply().await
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
    pub async fn set_group_brightness(
        &mut self,
        group: G::Group,
        brightness: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.control.outputs.ask_group(group, brightness);
        self.apply().await
    }

    /// Lowers STB, powers the chip up again, waits the pins' [settle time](FaultPins::with_settle_time)
    /// and reads them. On a dark chip the PWMs are written low first. A chip that is powered down stays so.
    ///
    /// It also relights single channels that had latched, which no pin shows.
    #[allow(
        clippy::type_complexity,
        reason = "each of five parts has its own error"
    )]
    pub async fn clear_latch<RT: OptionalInput, OVP: OvpSense>(
        &mut self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Recovery<STB::Error, G::Error, V::Error, RT::Error, OVP::Error> {
        self.control.ask_restart();
        pins.forget();
        self.apply().await.map_err(RecoveryError::Driver)?;
        // There is no point in waiting for pins that tell nothing.
        let shown = self.read(pins).await.map_err(RecoveryError::FaultPins)?;
        if shown != Protection::NotObservable {
            pause(&mut self.delay, self.control.settle_time(pins)).await;
        }
        self.protection(pins)
            .await
            .map_err(RecoveryError::FaultPins)
    }

    async fn apply(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        finish(&mut self.control, &mut self.delay).await.map(drop)
    }
}

#[maybe_async]
impl<STB: OutputPin, G: Grouping, V: VrefSource, D> Bd9420<STB, G, V, D> {
    /// Reads RT and the OVP pin, as far as they are sensed.
    pub async fn protection<RT: OptionalInput, OVP: OvpSense>(
        &self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Result<Protection, FaultPinError<RT::Error, OVP::Error>> {
        let shown = self.read(pins).await?;
        Ok(self.control.protection(shown))
    }

    /// What the pins show. While STB is low they mean nothing, and are not read.
    pub(super) async fn read<RT: OptionalInput, OVP: OvpSense>(
        &self,
        pins: &mut FaultPins<RT, OVP>,
    ) -> Result<Protection, FaultPinError<RT::Error, OVP::Error>> {
        if !self.control.stb.is_high() {
            pins.forget();
            return Ok(Protection::NotObservable);
        }
        let ovp = pins.ovp.voltage().await;
        pins.decode(ovp)
    }
}

#[maybe_async]
impl<STB: OutputPin, G: Grouping, A: AnalogOutput, D: DelayNs> Bd9420<STB, G, AnalogVref<A>, D> {
    /// Sets the LED current of all channels; see [`led_current`](crate::board::led_current).
    ///
    /// # Errors
    /// [`Error::AnalogRange`], before any I/O, if the analog output cannot hold it.
    pub async fn set_vref(&mut self, vref: Vref) -> Outcome<(), STB::Error, G::Error, A::Error> {
        if !self.control.outputs.vref.covers(vref) {
            return Err(Error::AnalogRange);
        }
        self.control.outputs.vref.level = vref;
        self.apply().await
    }

    /// The VREF last asked for.
    pub const fn vref(&self) -> Vref {
        self.control.outputs.vref.level
    }
}

#[maybe_async(AFIT)]
impl<STB: OutputPin, G: Grouping, V: VrefSource, D: DelayNs> Backlight for Bd9420<STB, G, V, D> {
    type Error = Error<STB::Error, G::Error, V::Error>;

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
        let fades = self.control.outputs.fades(target, duration);
        let ask = |control: &mut Control<STB, G, V>, elapsed| {
            control.outputs.levels = fades.map(|fade| fade.at(elapsed));
        };
        fade(&mut self.control, &mut self.delay, delay, duration, ask).await
    }
}
