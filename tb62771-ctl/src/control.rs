//! The chip's rules. This code moves the pins, which never wait, and hands every wait to a shell.

use backlight_core::internal::{Sent, Switch};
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

#[derive(Debug)]
pub(crate) struct Control<EN, DIM> {
    pub(crate) en: Switch<EN>,
    pub(crate) dim: DIM,
    pub(crate) mode: Mode,
    pub(crate) brightness: Brightness,
    boost: ControlMode,
    duty: Sent<u16>,
    episode: Episode,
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
            boost: ControlMode::Ovp,
            duty: Sent::UNKNOWN,
            episode: Episode::Quiet,
            config,
        }
    }

    /// Moves the pins towards the request, as far as the next wait.
    pub(crate) fn advance(&mut self) -> Result<Option<Micros>, Error<EN::Error, DIM::Error>> {
        // A shutdown tries both pins, since either alone makes it dark.
        let lowered = if self.mode == Mode::Shutdown {
            self.en.lower()
        } else {
            Ok(())
        };
        if !self.en.is_ready() {
            self.boost = ControlMode::Ovp;
            self.episode = Episode::Quiet;
        }
        let lit = self.mode == Mode::Operation && self.en.is_ready();
        self.write_dim(if lit {
            self.brightness
        } else {
            Brightness::OFF
        })
        .map_err(Error::Dim)?;
        if self.mode == Mode::Shutdown {
            return lowered.map(|()| None).map_err(Error::En);
        }
        self.en.raise(&self.config.timing).map_err(Error::En)
    }

    fn write_dim(&mut self, brightness: Brightness) -> Result<(), DIM::Error> {
        let top = DIM::top(&self.dim);
        let duty = brightness.to_duty(top, self.config.min_pulse.counts(top));
        // A write that fails may still have taken effect, so only the mode that promises less
        // is assumed beforehand.
        if duty != 0 && duty < self.config.five_clocks.counts(top) {
            self.boost = ControlMode::Ovp;
        }
        self.duty
            .update(duty, |duty| DIM::drive(&mut self.dim, duty))?;
        if duty >= self.config.six_clocks.counts(top) {
            self.boost = ControlMode::MinimumOut;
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

    pub(crate) fn blind(&self) -> Option<Blind> {
        let duty = self.duty.get().unwrap_or(0);
        if duty == 0 || !self.en.is_ready() {
            Some(Blind::All)
        } else if self.boost == ControlMode::Ovp {
            Some(Blind::OpenAndShort)
        } else if self
            .config
            .short_detection
            .is_none_or(|pulse| duty < pulse.counts(DIM::top(&self.dim)))
        {
            Some(Blind::Short)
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
                Some(level) => self.episode.decode(level, self.blind()),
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
