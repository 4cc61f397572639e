//! The chip's rules. This code moves the pins, which never wait, and only names the waits.

use backlight_core::internal::{Power, Sent, Sequence, Stopwatch, Switch, SwitchWait, covers};
use backlight_core::{AnalogOutput, Brightness, Micros, Millivolts};
use embedded_hal::digital::OutputPin;

use crate::config::{Config, FLOOR_MV};
use crate::error::Error;

/// The duty does not go below 10 %.
pub(crate) const FLOOR: Brightness = Brightness::linear(6_554);

/// The chip's one wait: P/C is held low before it rises, and Adj2 settles meanwhile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PcLow;

#[derive(Debug)]
pub(crate) struct Control<PC, ADJ2> {
    pub(crate) pc: Switch<PC>,
    pub(crate) adj2: ADJ2,
    pub(crate) power: Power,
    pub(crate) brightness: Brightness,
    voltage: Sent,
    config: Config,
}

impl<PC: OutputPin, ADJ2: AnalogOutput> Control<PC, ADJ2> {
    pub(crate) const fn new(pc: PC, adj2: ADJ2, config: Config) -> Self {
        Self {
            pc: Switch::new(pc),
            adj2,
            power: Power::Off,
            brightness: Brightness::OFF,
            voltage: Sent::UNKNOWN,
            config,
        }
    }

    pub(crate) fn check_outputs(&self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        if covers(&self.adj2, FLOOR_MV.into(), FLOOR_MV) {
            Ok(())
        } else {
            Err(Error::AnalogRange)
        }
    }

    pub(crate) const fn ask_power_up(&mut self) {
        if self.pc.is_high() {
            self.ask_refresh();
        }
        self.voltage = Sent::UNKNOWN;
        self.power = Power::On;
    }

    pub(crate) const fn ask_restart(&mut self) {
        self.pc.restart();
        self.voltage = Sent::UNKNOWN;
    }

    pub(crate) const fn ask_refresh(&mut self) {
        self.pc.refresh();
        self.voltage = Sent::UNKNOWN;
    }

    /// Adj2 cannot go below 10 %, so only P/C makes it dark.
    fn is_lamp_asked(&self) -> bool {
        self.power == Power::On && self.brightness != Brightness::OFF
    }

    fn write_adj2(&mut self, brightness: Brightness) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        self.check_outputs()?;
        self.voltage
            .update(self.config.adj2_mv(brightness), |millivolts| {
                self.adj2.set_voltage(Millivolts::new(millivolts.into()))
            })
            .map_err(Error::Adj2)
    }
}

impl<PC: OutputPin, ADJ2: AnalogOutput> Sequence for Control<PC, ADJ2> {
    type Error = Error<PC::Error, ADJ2::Error>;
    type Wait = PcLow;

    fn advance(&mut self) -> Result<Option<PcLow>, Self::Error> {
        if !self.is_lamp_asked() {
            // The MCU may sleep, and reset its output, before the lamp is next lit.
            self.voltage = Sent::UNKNOWN;
            self.pc.step(Power::Off).map_err(Error::Pc)?;
            return Ok(None);
        }
        // Before P/C rises: an output that is still at 0 V means full light.
        self.write_adj2(self.brightness)?;
        self.pc.step(Power::On).map_err(Error::Pc)?;
        Ok((!self.pc.is_high()).then_some(PcLow))
    }

    /// Where P/C cannot end the light, the lamp is only dimmed.
    fn make_safe(&mut self, error: &Self::Error) -> Option<PcLow> {
        if matches!(error, Error::Pc(_)) && !self.is_lamp_asked() {
            let _ = self.write_adj2(FLOOR);
        }
        None
    }

    fn timer(&mut self, _: PcLow) -> (Micros, &mut Stopwatch) {
        (self.config.low_time, &mut self.pc.stopwatch)
    }

    fn waited(&mut self, _: PcLow) {
        self.pc.waited(SwitchWait::Low);
    }
}
