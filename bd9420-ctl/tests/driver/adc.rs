//! A closure as the measurement of the OVP pin.

use bd9420_ctl::{Millivolts, OvpSense, asynch};

/// Gives millivolts, or `None` for a failed conversion.
pub struct Adc<F>(pub F);

impl<F: FnMut() -> Option<u32>> OvpSense for Adc<F> {
    type Error = &'static str;

    fn voltage(&mut self) -> Result<Option<Millivolts>, Self::Error> {
        Ok(Some(Millivolts::new(self.0().ok_or("no more")?)))
    }
}

impl<F: FnMut() -> Option<u32>> asynch::OvpSense for Adc<F> {
    type Error = &'static str;

    async fn voltage(&mut self) -> Result<Option<Millivolts>, Self::Error> {
        OvpSense::voltage(self)
    }
}
