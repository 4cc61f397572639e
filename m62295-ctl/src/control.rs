//! The chip's rules. This code moves the pins, which never wait, and hands every wait to a shell.

use backlight_core::internal::{Power, Sent, Switch, covers};
use backlight_core::{AnalogOutput, Brightness, Micros, Millivolts};
use embedded_hal::digital::OutputPin;

use crate::config::FLOOR_MV;
use crate::{Config, Error};

#[derive(Debug)]
pub(crate) struct Control<PC, ADJ2> {
    pub(crate) pc: Switch<PC>,
    pub(crate) adj2: ADJ2,
    pub(crate) power: Power,
    pub(crate) brightness: Brightness,
    voltage: Sent<Millivolts>,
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

    pub(crate) fn ask_power_up(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        covers(&self.adj2, FLOOR_MV.into(), FLOOR_MV).map_err(Error::Range)?;
        self.power = Power::On;
        Ok(())
    }

    /// Moves the pins towards the request, as far as the next wait.
    pub(crate) fn advance(&mut self) -> Result<Option<Micros>, Error<PC::Error, ADJ2::Error>> {
        // Adj2 cannot go below 10 %, so only P/C makes it dark.
        if self.power == Power::Off || self.brightness == Brightness::OFF {
            return self.pc.lower().map(|()| None).map_err(Error::Pc);
        }
        // Before P/C rises: an output that is still at 0 V means full light.
        self.voltage
            .update(self.config.adj2(self.brightness), |voltage| {
                self.adj2.set_voltage(voltage)
            })
            .map_err(Error::Adj2)?;
        self.pc.raise_after(self.config.low_time).map_err(Error::Pc)
    }
}
