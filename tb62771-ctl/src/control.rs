//! The chip's rules. This code moves the pins, which never wait, and hands every wait to a shell.

use backlight_core::internal::{Power, Sent, Switch};
use backlight_core::{Brightness, Micros, OptionalInput, OptionalPwm};
use embedded_hal::digital::OutputPin;

use crate::fault::Episode;
use crate::{Blind, Config, Error, FaultPinError, FaultPins, Protection};

/// The state that was last asked of the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Mode {
    /// EN is low.
    Shutdown,
    /// EN is high and DIM is held low: dark, and ready to light at once.
    Standby,
    /// EN is high and DIM carries the brightness.
    Operation,
}

/// What the boost converter regulates.
///
/// A DIM pulse under 5 switching clocks selects `Ovp`, and one of 6 or more `MinimumOut`; in
/// between, the mode stays as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ControlMode {
    /// The lowest OUT pin, to 0.5 V.
    MinimumOut,
    /// The output, to 95 % of the OVP threshold. Open and short detection are off.
    Ovp,
}

// Small fields first, where a Cortex-M0+ reaches them with one instruction, and those that start
// as zero together, so that they need no call of `memset`.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Control<EN, DIM> {
    pub(crate) brightness: Brightness,
    pub(crate) mode: Mode,
    episode: Episode,
    pub(crate) blind: Option<Blind>,
    boost: ControlMode,
    duty: Sent,
    pub(crate) en: Switch<EN>,
    pub(crate) dim: DIM,
    config: Config,
}

impl<EN: OutputPin, DIM: OptionalPwm> Control<EN, DIM> {
    pub(crate) const fn new(en: EN, dim: DIM, config: Config) -> Self {
        Self {
            en: Switch::new(en),
            dim,
            mode: Mode::Shutdown,
            brightness: if DIM::WIRED {
                Brightness::OFF
            } else {
                Brightness::FULL
            },
            blind: Some(Blind::All),
            boost: ControlMode::Ovp,
            duty: Sent::UNKNOWN,
            episode: Episode::Quiet,
            config,
        }
    }

    /// Moves the pins towards the request, as far as the next wait.
    pub(crate) fn advance(&mut self) -> Result<Option<Micros>, Error<EN::Error, DIM::Error>> {
        let power = if self.mode == Mode::Shutdown {
            Power::Off
        } else {
            Power::On
        };
        // DIM is written even if EN fails, since either alone makes it dark.
        let moved = self.en.step(power);
        let mut brightness = Brightness::OFF;
        if !self.en.is_ready() {
            self.boost = ControlMode::Ovp;
            self.episode = Episode::Quiet;
        } else if self.mode == Mode::Operation {
            brightness = self.brightness;
        }
        self.write_dim(brightness).map_err(Error::Dim)?;
        moved.map_err(Error::En)?;
        Ok(self.en.due(power, &self.config.timing))
    }

    // Inlined, its constants would be hoisted out of the shell's loop at a cost of flash.
    #[inline(never)]
    fn write_dim(&mut self, brightness: Brightness) -> Result<(), DIM::Error> {
        let top = DIM::top(&self.dim);
        let [least, five_clocks, six_clocks, short_detection] = &self.config.pulses;
        let duty = brightness.to_duty(top, least.counts(top));
        // A write that fails may still have taken effect, so until it succeeds only what promises
        // less is assumed.
        self.blind = Some(Blind::All);
        if duty != 0 && duty < five_clocks.counts(top) {
            self.boost = ControlMode::Ovp;
        }
        self.duty
            .update(duty, |duty| DIM::drive(&mut self.dim, duty))?;
        if duty >= six_clocks.counts(top) {
            self.boost = ControlMode::MinimumOut;
        }
        if duty != 0 {
            self.blind = match self.boost {
                ControlMode::Ovp => Some(Blind::OpenAndShort),
                ControlMode::MinimumOut if duty < short_detection.counts(top) => Some(Blind::Short),
                ControlMode::MinimumOut => self.config.always_blind,
            };
        }
        Ok(())
    }

    pub(crate) fn ask_restart(&mut self) {
        if self.mode != Mode::Shutdown {
            self.en.restart();
        }
    }

    pub(crate) const fn control_mode(&self) -> Option<ControlMode> {
        if self.en.is_ready() {
            Some(self.boost)
        } else {
            None
        }
    }

    /// The wait after which the pin tells how a restart went.
    pub(crate) fn settle_time<FLT: OptionalInput>(&self, pins: &FaultPins<FLT>) -> Option<Micros> {
        (FLT::WIRED && self.en.is_ready()).then_some(pins.settle_time)
    }

    pub(crate) fn protection<FLT: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<FLT>,
    ) -> Result<Protection, FaultPinError<FLT::Error>> {
        if self.mode == Mode::Shutdown {
            return Ok(Protection::NotObservable);
        }
        if !self.en.is_ready() {
            return Ok(Protection::Interrupted);
        }
        Ok(
            match FLT::level(&mut pins.flt).map_err(FaultPinError::Flt)? {
                Some(level) => self.episode.decode(level, self.blind),
                None => Protection::NotObservable,
            },
        )
    }

    /// Reads the pin after a restart and its settle time, and compares it with what it showed
    /// `before`.
    pub(crate) fn verdict<FLT: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<FLT>,
        before: Result<Protection, FaultPinError<FLT::Error>>,
    ) -> Result<Protection, FaultPinError<FLT::Error>> {
        let was_low = matches!(before?, Protection::Tripped | Protection::Returned);
        Ok(match self.protection(pins)? {
            Protection::Tripped if was_low => {
                self.episode = Episode::Returned;
                Protection::Returned
            }
            Protection::Normal if was_low => Protection::ClearedByRestart,
            other => other,
        })
    }
}
