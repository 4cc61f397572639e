//! Reading the OVP pin's voltage, for which embedded-hal has no trait.

use core::convert::Infallible;
use core::fmt::Debug;

use crate::{Millivolts, NoPin};

/// A measurement of the OVP pin's voltage, or [`NoPin`].
///
/// A closure that returns `Result<Millivolts, E>` is one. The pin goes above 3 V in a fault, so
/// protect the ADC.
pub trait OvpSense {
    /// The ADC's error.
    type Error: Debug;

    /// The voltage at the pin itself, or `None` if it cannot be measured on this board.
    ///
    /// # Errors
    /// The ADC's.
    fn voltage(&mut self) -> Result<Option<Millivolts>, Self::Error>;
}

impl<E: Debug, F: FnMut() -> Result<Millivolts, E>> OvpSense for F {
    type Error = E;

    fn voltage(&mut self) -> Result<Option<Millivolts>, E> {
        self().map(Some)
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
    use super::{Debug, Millivolts};

    /// The async twin of [`OvpSense`](crate::OvpSense), for an ADC that must be awaited. Every
    /// blocking one serves here too.
    #[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
    pub trait OvpSense {
        /// The ADC's error.
        type Error: Debug;

        /// See [the blocking `voltage`](crate::OvpSense::voltage).
        async fn voltage(&mut self) -> Result<Option<Millivolts>, Self::Error>;
    }

    impl<T: crate::OvpSense> OvpSense for T {
        type Error = T::Error;

        async fn voltage(&mut self) -> Result<Option<Millivolts>, T::Error> {
            crate::OvpSense::voltage(self)
        }
    }
}
