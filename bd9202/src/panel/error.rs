//! What can go wrong on a panel.

use core::convert::Infallible;
use core::fmt;

use embedded_hal::spi::ErrorType;

use super::line::Line;
use super::master::Dimming;
use super::state::Chip;
use super::zone::{ChipIndex, Zone};
use crate::error::Error;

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
    /// The panel has fewer chips. Nothing was sent.
    NoSuchChip(ChipIndex),
}

impl<S: fmt::Debug, E: fmt::Debug, V: fmt::Debug> fmt::Display for PanelError<S, E, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchZone(zone) => write!(f, "the panel has no zone {}", zone.get()),
            Self::Chip(chip, error) => write!(f, "chip {}: {error}", chip.get()),
            Self::Vset(error) => write!(f, "VSET failed: {error:?}"),
            Self::AnalogRange => f.write_str("the analog output is too low or too coarse"),
            Self::NoSuchChip(chip) => write!(f, "the panel has no chip {}", chip.get()),
        }
    }
}

impl<S: fmt::Debug, E: fmt::Debug, V: fmt::Debug> core::error::Error for PanelError<S, E, V> {}

type BusError<C> = <<C as Chip>::Spi as ErrorType>::Error;
type EnError<C, LINE> = <LINE as Line<<C as Chip>::En>>::Error;
/// The error of a `Panel<C, N, LINE, M>`.
pub(crate) type ErrorOf<C, const N: usize, LINE, M> =
    PanelError<BusError<C>, EnError<C, LINE>, <M as Dimming<N>>::Error>;
pub(crate) type Outcome<C, const N: usize, LINE, M> = Result<(), ErrorOf<C, N, LINE, M>>;

/// The first chip that failed in the passes over a panel.
pub(crate) struct FirstFailure<S, E>(Option<(ChipIndex, Error<S, E>)>);
pub(crate) type FailureOf<C, LINE> = FirstFailure<BusError<C>, EnError<C, LINE>>;

impl<S, E> FirstFailure<S, E> {
    pub(crate) const NONE: Self = Self(None);

    pub(crate) fn note(&mut self, chip: usize, error: Error<S, E>) {
        self.0.get_or_insert((ChipIndex(chip), error));
    }

    pub(crate) fn or<T, V>(self, value: T) -> Result<T, PanelError<S, E, V>> {
        let failure = self.0.map(|(chip, error)| PanelError::Chip(chip, error));
        failure.map_or(Ok(value), Err)
    }
}
