//! What can go wrong on a panel.

use core::convert::Infallible;
use core::fmt;

use crate::error::Error;
use crate::zone::{ChipIndex, Zone};

/// A failed call on a [`Panel`](crate::Panel). `S` is the bus's error, `E` EN's and `V` VSET's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PanelError<S, E = Infallible, V = Infallible> {
    /// The panel has fewer zones. Nothing was changed.
    NoSuchZone(Zone),
    /// The first chip that failed; for a shared EN line, that is chip 0. All others were still
    /// served, and [`out_of_step`](crate::Panel::out_of_step) names the powered ones that still need
    /// writes.
    Chip(ChipIndex, Error<S, E>),
    /// The output on VSET failed. The request is kept, and the next call carries it out.
    Vset(V),
    /// The output on VSET is too low or too coarse for its range. No pin was moved.
    AnalogRange,
}

impl<S: fmt::Debug, E: fmt::Debug, V: fmt::Debug> fmt::Display for PanelError<S, E, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchZone(zone) => write!(f, "the panel has no zone {}", zone.get()),
            Self::Chip(chip, error) => write!(f, "chip {}: {error}", chip.get()),
            Self::Vset(error) => write!(f, "VSET failed: {error:?}"),
            Self::AnalogRange => f.write_str("the analog output is too low or too coarse"),
        }
    }
}

impl<S: fmt::Debug, E: fmt::Debug, V: fmt::Debug> core::error::Error for PanelError<S, E, V> {}

/// The first failure in the passes over the chips.
pub(crate) struct FirstFailure<S, E, V>(pub(crate) Result<(), PanelError<S, E, V>>);

impl<S, E, V> FirstFailure<S, E, V> {
    pub(crate) const NONE: Self = Self(Ok(()));

    pub(crate) fn note(&mut self, chip: usize, error: Error<S, E>) {
        if self.0.is_ok() {
            self.0 = Err(PanelError::Chip(ChipIndex(chip), error));
        }
    }
}
