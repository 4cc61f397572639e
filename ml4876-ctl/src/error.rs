//! Which part failed.

use core::fmt;

/// A failed call. After a hardware error the request is kept, and the next call carries it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<ON, L, B, C> {
    /// The error of ON/OFF.
    OnOff(ON),
    /// The error of L ON.
    LOn(L),
    /// The error of the brightness output.
    Brightness(B),
    /// The error of the contrast output.
    Contrast(C),
    /// An analog output does not reach the top of its range, or has steps wider than the range.
    /// Nothing was changed.
    AnalogRange,
}

impl<ON: fmt::Debug, L: fmt::Debug, B: fmt::Debug, C: fmt::Debug> fmt::Display
    for Error<ON, L, B, C>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OnOff(error) => write!(f, "ON/OFF failed: {error:?}"),
            Self::LOn(error) => write!(f, "L ON failed: {error:?}"),
            Self::Brightness(error) => write!(f, "the brightness output failed: {error:?}"),
            Self::Contrast(error) => write!(f, "the contrast output failed: {error:?}"),
            Self::AnalogRange => f.write_str("the analog output is too low or too coarse"),
        }
    }
}

impl<ON: fmt::Debug, L: fmt::Debug, B: fmt::Debug, C: fmt::Debug> core::error::Error
    for Error<ON, L, B, C>
{
}
