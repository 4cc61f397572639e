//! Which part failed.

use core::fmt;

/// A failed call. After a hardware error the request is kept, and the next call carries it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<PC, ADJ2> {
    /// The error of P/C.
    Pc(PC),
    /// The error of Adj2.
    Adj2(ADJ2),
    /// The analog output does not reach 2.4 V, or has steps wider than that. Nothing was changed.
    AnalogRange,
}

impl<PC: fmt::Debug, ADJ2: fmt::Debug> fmt::Display for Error<PC, ADJ2> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pc(error) => write!(f, "P/C failed: {error:?}"),
            Self::Adj2(error) => write!(f, "Adj2 failed: {error:?}"),
            Self::AnalogRange => f.write_str("the analog output is too low or too coarse"),
        }
    }
}

impl<PC: fmt::Debug, ADJ2: fmt::Debug> core::error::Error for Error<PC, ADJ2> {}
