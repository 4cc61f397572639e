//! Reading the OVP pin's voltage, for which embedded-hal has no trait. Compiled as blocking and as
//! async code.

use core::convert::Infallible;
use core::fmt::Debug;

use backlight_core::{Millivolts, NoPin};

use super::flavour::maybe_async;

/// A measurement of the OVP pin's voltage: implement it on your ADC, or pass [`NoPin`].
///
/// The pin goes above 3 V in a fault, so protect the ADC.
#[maybe_async(AFIT)]
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
pub trait OvpSense {
    /// The ADC's error.
    type Error: Debug;

    /// The voltage at the pin itself, or `None` if it cannot be measured on this board.
    ///
    /// # Errors
    /// The ADC's.
    async fn voltage(&mut self) -> Result<Option<Millivolts>, Self::Error>;
}

#[maybe_async(AFIT)]
impl<T: OvpSense + ?Sized> OvpSense for &mut T {
    type Error = T::Error;

    async fn voltage(&mut self) -> Result<Option<Millivolts>, T::Error> {
        T::voltage(self).await
    }
}

#[maybe_async(AFIT)]
impl OvpSense for NoPin {
    type Error = Infallible;

    async fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
        Ok(None)
    }
}
