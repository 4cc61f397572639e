//! The chip's rules. This code moves the pins, which never wait, and only names the waits.

use backlight_core::internal::{Power, Sent, Sequence, Stopwatch, Switch, SwitchWait};
use backlight_core::{Brightness, Micros};
use embedded_hal::digital::OutputPin;

use crate::adjust::{Contrast, OptionalAdjust};
use crate::config::Config;
use crate::error::Error;

/// The state that was last asked of the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Mode {
    /// Both pins are low.
    #[doc(alias = "Off")]
    Shutdown,
    /// Contrast only: ON/OFF is high and L ON is low.
    #[doc(alias = "ContrastOnly")]
    Standby,
    /// ON/OFF is high, and so is L ON unless the brightness is off.
    #[doc(alias = "LampOn")]
    Operation,
}

/// What the power sequence waits for.
///
/// ```text
/// both low --OnOff(Low)--> ON/OFF high --OnOff(StartUp)--> standby --LOnLow--> L ON high
/// ```
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wait {
    OnOff(SwitchWait),
    LOnLow,
}

/// The result of a call, with the errors of the four parts.
pub(crate) type Outcome<T, ON, L, B, C> = Result<T, Error<ON, L, B, C>>;

#[derive(Debug)]
pub(crate) struct Control<ON, L, B, C> {
    // Declared first: a HAL's pin lets go of its level when dropped, and L ON must go first.
    pub(crate) l_on: Switch<L>,
    pub(crate) on_off: Switch<ON>,
    pub(crate) brightness_point: B,
    pub(crate) contrast_point: C,
    pub(crate) mode: Mode,
    pub(crate) brightness: Brightness,
    pub(crate) contrast: Contrast,
    brightness_sent: Sent,
    contrast_sent: Sent,
    config: Config,
}

impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, C: OptionalAdjust> Control<ON, L, B, C> {
    pub(crate) const fn new(
        on_off: ON,
        l_on: L,
        brightness: B,
        contrast: C,
        config: Config,
    ) -> Self {
        Self {
            l_on: Switch::new(l_on),
            on_off: Switch::new(on_off),
            brightness_point: brightness,
            contrast_point: contrast,
            mode: Mode::Shutdown,
            brightness: if B::WIRED {
                Brightness::OFF
            } else {
                Brightness::FULL
            },
            contrast: Contrast::MIDDLE,
            brightness_sent: Sent::UNKNOWN,
            contrast_sent: Sent::UNKNOWN,
            config,
        }
    }

    pub(crate) fn check_outputs(&self) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        if self.brightness_point.is_covered() && self.contrast_point.is_covered() {
            Ok(())
        } else {
            Err(Error::AnalogRange)
        }
    }

    /// Asking for the mode that the chip is in already is a refresh.
    pub(crate) fn ask_powered(&mut self, mode: Mode) {
        if self.mode == mode {
            self.ask_refresh();
        }
        self.forget_voltages();
        self.mode = mode;
    }

    pub(crate) fn ask_brightness(&mut self, brightness: Brightness) {
        // The lamp is about to start, and its output may have been reset since it stopped.
        if self.brightness == Brightness::OFF && brightness != Brightness::OFF {
            self.brightness_sent = Sent::UNKNOWN;
        }
        self.brightness = brightness;
    }

    pub(crate) const fn ask_restart(&mut self) {
        self.l_on.restart();
        self.forget_voltages();
    }

    pub(crate) const fn ask_refresh(&mut self) {
        // If ON/OFF had dropped, VDD must be up again before L ON is written.
        self.on_off.refresh_and_wait();
        self.l_on.refresh();
        self.forget_voltages();
    }

    const fn forget_voltages(&mut self) {
        self.brightness_sent = Sent::UNKNOWN;
        self.contrast_sent = Sent::UNKNOWN;
    }

    fn is_lamp_asked(&self) -> bool {
        self.mode == Mode::Operation && self.brightness != Brightness::OFF
    }

    fn write_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        self.check_outputs()?;
        // More voltage is less light.
        let darkness = u16::MAX - brightness.to_linear();
        self.brightness_point
            .write(darkness, &mut self.brightness_sent)
            .map_err(Error::Brightness)
    }
}

impl<ON: OutputPin, L: OutputPin, B: OptionalAdjust, C: OptionalAdjust> Sequence
    for Control<ON, L, B, C>
{
    type Error = Error<ON::Error, L::Error, B::Error, C::Error>;
    type Wait = Wait;

    /// ON/OFF changes only while L ON is known to be low, and L ON is written high only once ON/OFF
    /// has been for the start-up time. That holds whichever write fails.
    fn advance(&mut self) -> Result<Option<Wait>, Self::Error> {
        let lamp = self.is_lamp_asked();
        if !(lamp && self.on_off.is_high()) {
            self.l_on.step(Power::Off).map_err(Error::LOn)?;
        }
        if self.mode == Mode::Shutdown {
            self.on_off.step(Power::Off).map_err(Error::OnOff)?;
            return Ok(None);
        }
        self.write_brightness(self.brightness)?;
        self.contrast_point
            .write(self.contrast.get(), &mut self.contrast_sent)
            .map_err(Error::Contrast)?;
        self.on_off.step(Power::On).map_err(Error::OnOff)?;
        match self.on_off.due(Power::On) {
            None if lamp => {
                self.l_on.step(Power::On).map_err(Error::LOn)?;
                Ok((!self.l_on.is_high()).then_some(Wait::LOnLow))
            }
            wait => Ok(wait.map(Wait::OnOff)),
        }
    }

    /// ON/OFF may not fall before L ON. So where L ON cannot end the light, the lamp is only dimmed.
    fn make_safe(&mut self, error: &Self::Error) -> Option<Wait> {
        if matches!(error, Error::LOn(_)) && !self.is_lamp_asked() {
            let _ = self.write_brightness(Brightness::OFF);
        }
        None
    }

    fn timer(&mut self, wait: Wait) -> (Micros, &mut Stopwatch) {
        match wait {
            Wait::OnOff(wait) => (self.config.0.of(wait), &mut self.on_off.stopwatch),
            Wait::LOnLow => (self.config.0.low, &mut self.l_on.stopwatch),
        }
    }

    fn waited(&mut self, wait: Wait) {
        match wait {
            Wait::OnOff(wait) => self.on_off.waited(wait),
            Wait::LOnLow => self.l_on.waited(SwitchWait::Low),
        }
    }
}
