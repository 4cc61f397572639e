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
    /// A PWM's maximum duty is 0, as some HALs report at 16 bits. No pin was moved.
    PwmRange,
}

/// The result of a call, with the errors of the three parts.
pub(crate) type Outcome<T, STB, G, V> = Result<T, Error<STB, G, V>>;

impl<STB: fmt::Debug, G: fmt::Debug, V: fmt::Debug> fmt::Display for Error<STB, G, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stb(error) => write!(f, "STB failed: {error:?}"),
            Self::Groups(error) => write!(f, "SEL or a PWM failed: {error:?}"),
            Self::Vref(error) => write!(f, "VREF failed: {error:?}"),
            Self::AnalogRange => f.write_str("the analog output is too low or too coarse"),
            Self::PwmRange => f.write_str("a PWM's maximum duty is 0: use a shorter PWM period"),
        }
    }
}

impl<STB: fmt::Debug, G: fmt::Debug, V: fmt::Debug> core::error::Error for Error<STB, G, V> {}
