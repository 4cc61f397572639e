//! Which part failed.

use core::fmt;

/// A failed call. After a hardware error the request is kept, and the next call carries it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<EN, DIM> {
    /// The error of EN.
    En(EN),
    /// The error of DIM.
    Dim(DIM),
    /// The PWM's maximum duty is 0, as some HALs report at 16 bits. No pin was moved.
    PwmRange,
}

impl<EN: fmt::Debug, DIM: fmt::Debug> fmt::Display for Error<EN, DIM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::En(error) => write!(f, "EN failed: {error:?}"),
            Self::Dim(error) => write!(f, "DIM failed: {error:?}"),
            Self::PwmRange => f.write_str("DIM's maximum duty is 0: use a shorter PWM period"),
        }
    }
}

impl<EN: fmt::Debug, DIM: fmt::Debug> core::error::Error for Error<EN, DIM> {}
