//! An ADC on the OVP pin of a modelled BD9420.

use std::convert::Infallible;

use bd9420_ctl::{Millivolts, OvpSense, asynch};

pub struct Adc(pub backlight_sim::bd9420::Bd9420);

impl OvpSense for Adc {
    type Error = Infallible;

    fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
        Ok(Some(Millivolts::new((self.0.ovp_volts() * 1e3) as u32)))
    }
}

impl asynch::OvpSense for Adc {
    type Error = Infallible;

    async fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
        OvpSense::voltage(self)
    }
}
