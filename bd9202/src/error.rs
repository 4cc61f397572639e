//! What can go wrong, and what to try.

use core::convert::Infallible;
use core::fmt;

/// A failed call. `S` is the bus's error and `E` the EN pin's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<S, E = Infallible> {
    /// The bus failed. The request is kept, and the next call carries it out.
    Spi(S),
    /// The EN pin failed. The request is kept, and the next call carries it out.
    En(E),
    /// `init` did not read back what it wrote. Every later call tries that test again first.
    Link(LinkFault),
    /// `probe` got no answer in any of the six layouts.
    NoKnownLayout,
    /// The registers were written again, and did not stick.
    NotRestored,
    /// `adopt` found no running PWM, or outputs paired otherwise than the driver's type says.
    NotRunning,
    /// `adopt` failed or was dropped, so the driver does not know what the chip shows. It writes
    /// nothing until `adopt`, `init` or `reset` has run, or the chip is restarted.
    NotAdopted,
    /// A read was asked of a chip that is powered down.
    PoweredDown,
    /// A PWMCNT value was refused, because its PARADRV contradicts the driver's type.
    WrongPairing,
    /// `dump_registers` would have had to wait or to write: the chip is starting, its link test has not
    /// passed, or a transfer on its bus was dropped. A `poll`, or any other call with I/O, moves that on.
    NotReady,
}

/// What came back instead of the test pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LinkFault {
    /// All zeros: no chip, no power, CPUDO held low, or another read/write polarity.
    ReadsLow,
    /// All ones: no chip, no power, CPUDO pulled high, or another read/write polarity.
    ReadsHigh,
    /// Something else: another layout or SPI mode, or too fast a clock.
    Garbled,
}

impl fmt::Display for LinkFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SILENT: &str = "check VCC, CPUVDD, EN, the wiring and the chip-select polarity, \
            then try `probe`; if CPUDO is not wired, use `write_only`";
        match self {
            Self::ReadsLow => write!(f, "CPUDO reads all zeros: {SILENT}"),
            Self::ReadsHigh => write!(f, "CPUDO reads all ones: {SILENT}"),
            Self::Garbled => f.write_str(
                "CPUDO answers wrongly: try `probe` for another frame layout, \
                then another SPI mode or a slower clock",
            ),
        }
    }
}

impl<S: fmt::Debug, E: fmt::Debug> fmt::Display for Error<S, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spi(error) => write!(f, "SPI failed: {error:?}"),
            Self::En(error) => write!(f, "EN failed: {error:?}"),
            Self::Link(fault) => fault.fmt(f),
            Self::NoKnownLayout => f.write_str(
                "no known frame layout was answered: check power and wiring, \
                then the other chip-select polarity and SPI modes",
            ),
            Self::NotRestored => f.write_str(
                "the registers do not stick: the chip is still too hot or undersupplied, \
                or the link is broken",
            ),
            Self::NotRunning => f.write_str("no running chip to adopt: call `init`"),
            Self::NotAdopted => f.write_str("`adopt` did not finish: call it again, or `init`"),
            Self::PoweredDown => f.write_str("the chip is powered down: call `power_up`"),
            Self::WrongPairing => f.write_str("PARADRV must match the driver's type: see `paired`"),
            Self::NotReady => f.write_str(
                "the chip cannot be read yet: it is starting, has not passed its link test, \
                or a transfer was dropped",
            ),
        }
    }
}

impl<S: fmt::Debug, E: fmt::Debug> core::error::Error for Error<S, E> {}
