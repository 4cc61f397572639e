//! The chip's rules. This code moves the pins, which never wait, and only names the waits.

use backlight_core::internal::{
    Power, Sent, Sequence, Stopwatch, Switch, SwitchWait, least_light, twice,
};
use backlight_core::{Brightness, Micros, OptionalInput, OptionalPwm};
use embedded_hal::digital::OutputPin;

use crate::config::Config;
use crate::diagnosis::{Diagnosis, Pulses};
use crate::error::Error;
use crate::fault::{Blind, Episode, FaultPinError, FaultPins, Protection};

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
    pub(crate) brightness: Brightness,
    pub(crate) mode: Mode,
    pub(crate) episode: Episode,
    pub(crate) diagnosis: Diagnosis,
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
            diagnosis: Diagnosis::NEW,
            config,
        }
    }

    pub(crate) fn check_outputs(&self) -> Result<(), Error<EN::Error, DIM::Error>> {
        match DIM::top(&self.dim) {
            0 => Err(Error::PwmRange),
            _ => Ok(()),
        }
    }

    pub(crate) fn floor(&self) -> Brightness {
        let top = DIM::top(&self.dim);
        least_light(self.config.pulses.least.counts(top), top)
    }

    /// Asking for the mode that the chip is in already is a refresh.
    pub(crate) fn ask_powered(&mut self, mode: Mode) {
        if self.mode == mode {
            self.en.refresh();
        }
        self.duty = Sent::UNKNOWN;
        self.mode = mode;
    }

    pub(crate) fn ask_adoption(&mut self, brightness: Brightness) {
        if DIM::WIRED {
            self.brightness = brightness;
        }
        self.ask_powered(Mode::Operation);
        self.en.adopt_ready();
    }

    /// A pulse of half the five clocks tests no string on any chip.
    pub(crate) fn pulses(&self) -> Pulses {
        let five_clocks = self.config.pulses.five_clocks.counts(DIM::top(&self.dim));
        match self.duty.get() {
            Some(0) => Pulses::None,
            Some(duty) if duty <= five_clocks / 2 => Pulses::TooShortToTestAString,
            _ => Pulses::MayTestAString,
        }
    }

    pub(crate) fn ask_restart(&mut self) {
        if self.mode != Mode::Shutdown {
            self.en.restart();
            self.duty = Sent::UNKNOWN;
        }
    }

    /// DIM may run during a soft start, so nothing waits in case EN had dropped.
    pub(crate) const fn ask_refresh(&mut self) {
        self.en.refresh();
        self.duty = Sent::UNKNOWN;
    }

    /// What DIM is to carry now.
    fn shown(&self) -> Brightness {
        match self.mode {
            Mode::Operation if self.en.is_ready() => self.brightness,
            _ => Brightness::OFF,
        }
    }

    fn write_dim(&mut self) -> Result<(), DIM::Error> {
        let top = DIM::top(&self.dim);
        let pulses = &self.config.pulses;
        let duty = self.shown().to_duty(top, pulses.least.counts(top));
        // A write that fails may still have taken effect, so until it succeeds only what promises
        // less is assumed.
        self.blind = Some(Blind::All);
        if duty != 0 && duty < pulses.five_clocks.counts(top) {
            self.boost = ControlMode::Ovp;
        }
        self.duty
            .update(duty, |duty| DIM::drive(&mut self.dim, duty))?;
        if duty >= pulses.six_clocks.counts(top) {
            self.boost = ControlMode::MinimumOut;
        }
        if duty != 0 {
            self.blind = match self.boost {
                ControlMode::Ovp => Some(Blind::OpenAndShort),
                ControlMode::MinimumOut if duty < pulses.short_detection.counts(top) => {
                    Some(Blind::Short)
                }
                ControlMode::MinimumOut => self.config.always_blind,
            };
        }
        Ok(())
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

/// ```text
/// EN low, DIM low --Low--> EN high, DIM low --StartUp--> DIM carries the brightness
/// ```
impl<EN: OutputPin, DIM: OptionalPwm> Sequence for Control<EN, DIM> {
    type Error = Error<EN::Error, DIM::Error>;
    type Wait = SwitchWait;

    fn advance(&mut self) -> Result<Option<SwitchWait>, Self::Error> {
        let power = if self.mode == Mode::Shutdown {
            Power::Off
        } else {
            self.check_outputs()?;
            Power::On
        };
        let moved = self.en.step(power);
        if !self.en.is_ready() {
            self.boost = ControlMode::Ovp;
            self.episode = Episode::Quiet;
        }
        // DIM is written even if EN has failed, since either alone makes it dark.
        self.write_dim().map_err(Error::Dim)?;
        moved.map_err(Error::En)?;
        Ok(self.en.due(power))
    }

    /// Where DIM cannot end the light, EN does. The way back is then that of a power-up.
    fn make_safe(&mut self, error: &Self::Error) -> Option<SwitchWait> {
        let must_end = matches!(error, Error::Dim(_)) && self.shown() == Brightness::OFF;
        if must_end && twice(|| self.write_dim()).is_err() {
            let _ = self.en.step(Power::Off);
        }
        None
    }

    fn timer(&mut self, wait: SwitchWait) -> (Micros, &mut Stopwatch) {
        (self.config.timing.of(wait), &mut self.en.stopwatch)
    }

    fn waited(&mut self, wait: SwitchWait) {
        self.en.waited(wait);
    }
}
