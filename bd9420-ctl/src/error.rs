//! Which part failed.

use core::fmt;

/// A failed call. After a hardware error the request is kept, and the next call carries it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<STB, G, V> {
    /// The error of STB.
    Stb(STB),
    /// The error of SEL or a PWM.
    Groups(G),
    /// The error of VREF.
    Vref(V),
    /// The analog output cannot hold VREF where it is asked to. Nothing was changed.
    AnalogRange,
}

impl<STB: fmt::Debug, G: fmt::Debug, V: fmt::Debug> fmt::Display for Error<STB, G, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stb(error) => write!(f, "STB failed: {error:?}"),
            Self::Groups(error) => write!(f, "SEL or a PWM failed: {error:?}"),
            Self::Vref(error) => write!(f, "VREF failed: {error:?}"),
            Self::AnalogRange => f.write_str("the analog output is too low or too coarse"),
        }
    }
}

impl<STB: fmt::Debug, G: fmt::Debug, V: fmt::Debug> core::error::Error for Error<STB, G, V> {}
