//! An ADC on the OVP pin of a modelled BD9420.

use std::convert::Infallible;

use bd9420_ctl::{Millivolts, OvpSense, asynch};

use crate::noise::{self, Misreading};

pub struct Adc(pub backlight_sim::bd9420::Bd9420);

impl OvpSense for Adc {
    type Error = Infallible;

    fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
        let volts = match noise::read() {
            Some(Misreading::Low) => 0.0,
            Some(Misreading::High) => 3.3,
            Some(Misreading::Healthy) => 2.0,
            None => self.0.ovp_volts(),
        };
        Ok(Some(Millivolts::new((volts * 1e3) as u32)))
    }
}

impl asynch::OvpSense for Adc {
    type Error = Infallible;

    async fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
        OvpSense::voltage(self)
    }
}
