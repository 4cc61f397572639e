//! The chip's rules. This code moves the pins, which never wait, and hands every wait to a shell.

use backlight_core::internal::{Power, Switch};
use backlight_core::{Brightness, Micros};
use embedded_hal::digital::OutputPin;

use crate::{Config, Contrast, Error, OptionalAdjust};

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
            config,
        }
    }

    pub(crate) fn ask_powered(
        &mut self,
        mode: Mode,
    ) -> Outcome<(), ON::Error, L::Error, B::Error, C::Error> {
        if !(self.brightness_point.is_covered() && self.contrast_point.is_covered()) {
            return Err(Error::AnalogRange);
        }
        self.mode = mode;
        Ok(())
    }

    /// Moves the pins towards the request, as far as the next wait.
    ///
    /// ON/OFF is written only while L ON is known to be low, and L ON rises only while ON/OFF is
    /// known to be high. That holds whichever write fails.
    #[allow(
        clippy::type_complexity,
        reason = "each of four parts has its own error"
    )]
    pub(crate) fn advance(
        &mut self,
    ) -> Outcome<Option<Micros>, ON::Error, L::Error, B::Error, C::Error> {
        let lamp = self.mode == Mode::Operation && self.brightness != Brightness::OFF;
        if !(lamp && self.on_off.is_ready()) {
            self.l_on.step(Power::Off).map_err(Error::LOn)?;
        }
        if self.mode == Mode::Shutdown {
            return self
                .on_off
                .step(Power::Off)
                .map(|()| None)
                .map_err(Error::OnOff);
        }
        // More voltage is less light.
        let darkness = u16::MAX - self.brightness.to_linear();
        self.brightness_point
            .write(darkness)
            .map_err(Error::Brightness)?;
        self.contrast_point
            .write(self.contrast.get())
            .map_err(Error::Contrast)?;
        self.on_off.step(Power::On).map_err(Error::OnOff)?;
        match self.on_off.due(Power::On, &self.config.0) {
            None if lamp => {
                self.l_on.step(Power::On).map_err(Error::LOn)?;
                Ok((!self.l_on.is_high()).then_some(self.config.0.low))
            }
            wait => Ok(wait),
        }
    }

    /// Notes that the wait which `advance` returned is over.
    pub(crate) const fn waited(&mut self) {
        if self.on_off.is_ready() {
            self.l_on.waited();
        } else {
            self.on_off.waited();
        }
    }
}
