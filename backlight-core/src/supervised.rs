//! A driver under a [`Supervisor`](crate::Supervisor): the calls that do I/O, and never wait.

use core::fmt::Debug;

use crate::driver::{Driver, Progress, Verdict};
use crate::internal::Stepped;
use crate::{Brightness, Instant, Micros};

/// A driver that can be run without ever waiting, with its fault pins `P`.
///
/// All five drivers implement it, so code that is written against it runs on any of them. Most code
/// is better served by the [`Supervisor`](crate::Supervisor) on top.
pub trait Supervised<P>: Driver {
    /// The driver's error.
    type Error: core::error::Error;
    /// The fault pins' error.
    type PinError: core::error::Error;
    /// What the pins tell of a fault.
    type Fault: Copy + Debug;

    /// Moves the chip towards what was asked, as far as it can at `now`.
    ///
    /// # Errors
    /// The driver's. The request is kept, and the next step carries on.
    fn step(&mut self, now: Instant) -> Result<Progress, Self::Error>;

    /// `step`, as the supervisor takes it. Not public API.
    #[doc(hidden)]
    fn step_in_detail(&mut self, now: Instant) -> Stepped<Self::Error> {
        self.step(now).into()
    }

    /// Reads the fault pins. A verdict is acted on, so read again before you give one that is not health.
    ///
    /// # Errors
    /// A pin could not be read.
    fn inspect(&mut self, pins: &mut P) -> Result<Verdict<Self::Fault>, Self::PinError>;

    /// How long a fault that is still there takes to show again after a restart.
    fn settle_time(&self, pins: &P) -> Micros;

    /// The brightness above which no more light shows, for a reason of the driver's own such as a
    /// panel's cap. It is `OFF` if the `fault` that the pins show now has stopped all of the light.
    fn limit(&self, fault: Option<Self::Fault>) -> Brightness {
        let _ = fault;
        Brightness::FULL
    }
}

/// In place of a `DelayNs`, for a driver that only a [`Supervisor`](crate::Supervisor) runs.
///
/// It implements no embedded-hal trait, so a call that could wait does not compile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoDelay;
