//! Errors that more than one driver returns.

use core::fmt;

/// A value lies outside the range that the datasheet, or the arithmetic, allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RangeError {
    pub(crate) rule: &'static str,
}

impl RangeError {
    /// The broken rule in words, such as "DIM must be 100 Hz to 30 kHz". For people, not for
    /// matching on.
    pub const fn rule(self) -> &'static str {
        self.rule
    }
}

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rule)
    }
}

impl core::error::Error for RangeError {}

/// Unwraps a `Result<_, RangeError>` while compiling, so that a bad board value fails the build
/// with the rule that it breaks, and costs nothing at run time.
///
/// ```
/// use backlight_core::{Hertz, RangeError, checked};
/// # const fn frequency(hertz: u64) -> Result<Hertz, RangeError> {
/// #     match backlight_core::internal::within(hertz, 100..=30_000, "") { Ok(hz) => Ok(Hertz::new(hz)), Err(e) => Err(e) }
/// # }
///
/// // `frequency` stands for any of a driver's `const fn`s.
/// const DIM: Hertz = checked!(frequency(200));
/// ```
#[macro_export]
macro_rules! checked {
    ($result:expr $(,)?) => {
        const {
            match $result {
                ::core::result::Result::Ok(value) => value,
                ::core::result::Result::Err(error) => {
                    ::core::panic!("{}", $crate::RangeError::rule(error))
                }
            }
        }
    };
}

/// Which side failed while a latch was cleared and the outcome read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RecoveryError<D, P> {
    /// The driver could not restart the chip. The next call that writes to it finishes the restart.
    Driver(D),
    /// The chip restarted, but the outcome is unknown: its fault pins could not be read.
    FaultPins(P),
}

impl<D: fmt::Display, P: fmt::Display> fmt::Display for RecoveryError<D, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Driver(error) => write!(f, "restart failed: {error}"),
            Self::FaultPins(error) => write!(f, "restarted, outcome unknown: {error}"),
        }
    }
}

impl<D: core::error::Error, P: core::error::Error> core::error::Error for RecoveryError<D, P> {}
