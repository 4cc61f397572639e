//! Reading the OVP pin's voltage, for which embedded-hal has no trait.

use core::convert::Infallible;
use core::fmt::Debug;

use crate::{Millivolts, NoPin};

/// A measurement of the OVP pin's voltage: implement it on your ADC, or pass [`NoPin`].
///
/// The pin goes above 3 V in a fault, so protect the ADC.
pub trait OvpSense {
    /// The ADC's error.
    type Error: Debug;

    /// The voltage at the pin itself, or `None` if it cannot be measured on this board.
    ///
    /// # Errors
    /// The ADC's.
    fn voltage(&mut self) -> Result<Option<Millivolts>, Self::Error>;
}

impl<T: OvpSense + ?Sized> OvpSense for &mut T {
    type Error = T::Error;

    fn voltage(&mut self) -> Result<Option<Millivolts>, T::Error> {
        T::voltage(self)
    }
}

impl OvpSense for NoPin {
    type Error = Infallible;

    fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
        Ok(None)
    }
}

#[cfg(feature = "async")]
pub(crate) mod asynch {
    use super::{Debug, Infallible, Millivolts, NoPin};

    /// The async twin of [`OvpSense`](crate::OvpSense).
    #[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
    pub trait OvpSense {
        /// The ADC's error.
        type Error: Debug;

        /// See [the blocking `voltage`](crate::OvpSense::voltage).
        async fn voltage(&mut self) -> Result<Option<Millivolts>, Self::Error>;
    }

    impl<T: OvpSense + ?Sized> OvpSense for &mut T {
        type Error = T::Error;

        async fn voltage(&mut self) -> Result<Option<Millivolts>, T::Error> {
            T::voltage(self).await
        }
    }

    impl OvpSense for NoPin {
        type Error = Infallible;

        async fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
            Ok(None)
        }
    }
}
