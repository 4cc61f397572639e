//! The FAIL pins of a whole panel.

use core::fmt;
use core::ops::Range;

use backlight_core::{Micros, OptionalInput};

use super::zone::{ChipIndex, Zone};
use crate::chip::discharge::Discharge;
use crate::chip::fault_pins::FaultPins;
use crate::duty::Duty;
use crate::fault::{FaultPinError, Protection};

/// Where on a supervised panel a fault is, as far as that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PanelFault {
    /// On one, several or all of the chips whose FAIL pins are wired together.
    Somewhere(Protection),
    /// On this chip.
    Chip(ChipIndex, Protection),
    /// In this zone's string, which is open or shorted.
    Zone(Zone),
}

impl fmt::Display for PanelFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Somewhere(shown) => write!(f, "one or more chips: {shown}"),
            Self::Chip(chip, shown) => write!(f, "chip {}: {shown}", chip.get()),
            Self::Zone(zone) => write!(f, "zone {}: an open or shorted string", zone.get()),
        }
    }
}

/// The FAIL pins of a panel of `N` chips: one [`FaultPins`] where the board wires them together, or
/// an array with each chip's own.
pub trait PanelPins<const N: usize>: Lines<N> {}

impl<F1: OptionalInput, F2: OptionalInput, const N: usize> PanelPins<N> for FaultPins<F1, F2> {}
impl<F1: OptionalInput, F2: OptionalInput, const N: usize> PanelPins<N> for [FaultPins<F1, F2>; N] {}

/// A line is one pair of inputs, with the chips that can pull it low.
pub trait Lines<const N: usize> {
    type Error: core::error::Error;
    const COUNT: usize;
    const HAS_FAIL2: bool;

    fn read(&mut self, line: usize) -> Result<Protection, Self::Error>;
    fn chips_on(line: usize) -> Range<usize>;
    /// The longest of any line.
    fn settle_time(&self) -> Micros;
    /// The greatest of any line.
    fn least_tested(&self) -> Duty;
    /// The least duty and the longest time of any line.
    fn discharge(&self) -> Discharge;

    /// What the lines of `chips` show between them.
    fn read_chips(&mut self, chips: Range<usize>) -> Result<Protection, Self::Error> {
        let mut shown = Protection::NotObservable;
        for line in 0..Self::COUNT {
            let on_line = Self::chips_on(line);
            if on_line.start < chips.end && chips.start < on_line.end {
                shown = shown.and(self.read(line)?);
            }
        }
        Ok(shown)
    }
}

impl<F1: OptionalInput, F2: OptionalInput, const N: usize> Lines<N> for FaultPins<F1, F2> {
    type Error = FaultPinError<F1::Error, F2::Error>;
    const COUNT: usize = 1;
    const HAS_FAIL2: bool = F2::WIRED;

    fn read(&mut self, _: usize) -> Result<Protection, Self::Error> {
        self.protection()
    }

    fn chips_on(_: usize) -> Range<usize> {
        0..N
    }

    fn settle_time(&self) -> Micros {
        self.settle_time
    }

    fn least_tested(&self) -> Duty {
        self.least_tested
    }

    fn discharge(&self) -> Discharge {
        self.discharge
    }
}

impl<F1: OptionalInput, F2: OptionalInput, const N: usize> Lines<N> for [FaultPins<F1, F2>; N] {
    type Error = FaultPinError<F1::Error, F2::Error>;
    const COUNT: usize = N;
    const HAS_FAIL2: bool = F2::WIRED;

    fn read(&mut self, line: usize) -> Result<Protection, Self::Error> {
        self.get_mut(line)
            .map_or(Ok(Protection::NotObservable), FaultPins::protection)
    }

    fn chips_on(line: usize) -> Range<usize> {
        line..line.saturating_add(1)
    }

    fn settle_time(&self) -> Micros {
        let times = self.iter().map(|pins| pins.settle_time);
        times.fold(Micros::new(0), Micros::max)
    }

    fn least_tested(&self) -> Duty {
        let duties = self.iter().map(|pins| pins.least_tested);
        duties.fold(Duty::OFF, Duty::max)
    }

    fn discharge(&self) -> Discharge {
        let all = self.iter().map(|pins| pins.discharge);
        let both = |one: Discharge, other: Discharge| Discharge {
            duty: one.duty.min(other.duty),
            time: one.time.max(other.time),
            is_assumed: one.is_assumed || other.is_assumed,
        };
        all.reduce(both).unwrap_or(Discharge::DEFAULT)
    }
}
