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

    pub(crate) fn ask_power_up(&mut self) -> Result<(), Error<PC::Error, ADJ2::Error>> {
        if !covers(&self.adj2, FLOOR_MV.into(), FLOOR_MV) {
            return Err(Error::AnalogRange);
        }
        self.power = Power::On;
        Ok(())
    }

    /// Moves the pins towards the request, as far as the next wait.
    pub(crate) fn advance(&mut self) -> Result<Option<Micros>, Error<PC::Error, ADJ2::Error>> {
        // Adj2 cannot go below 10 %, so only P/C makes it dark.
        let power = if self.brightness == Brightness::OFF {
            Power::Off
        } else {
            self.power
        };
        // Before P/C rises: an output that is still at 0 V means full light.
        if power == Power::On {
            self.voltage
                .update(self.config.adj2_mv(self.brightness), |millivolts| {
                    self.adj2.set_voltage(Millivolts::new(millivolts.into()))
                })
                .map_err(Error::Adj2)?;
        }
        self.pc.step(power).map_err(Error::Pc)?;
        Ok((power == Power::On && !self.pc.is_high()).then_some(self.config.low_time))
    }
}
