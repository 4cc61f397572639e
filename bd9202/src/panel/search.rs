//! Finding an open or shorted string from FAIL2 alone. It names the zones to light in each
//! trial, and is told whether FAIL2 fell.
//!
//! An open string trips whenever it is lit. A shorted one trips only while a healthy string of its
//! chip is lit too. Either way, lighting more zones never ends a trip.
//!
//! | Stage | Lights | Finds |
//! |---|---|---|
//! | `Halving` | the zones up to a middle one | the first zone with which the panel trips |
//! | `Helpers` | two other zones of that chip | a pair that does not trip |
//! | `Suspect` | that pair and one suspect | whether the suspect is faulty |
//!
//! The zone that halving finds is the first suspect. It may be only the healthy string that shows
//! up a short in its chip's first zone, so that one is the second. For 32 zones and one fault, that
//! makes 5 + 1 + 2 trials at most.

use core::ops::Range;

use super::fail_lines::PanelPins;
use super::master::Dimming;
use super::power::Line;
use super::state::{Chip, PanelState};
use super::zone::Zone;
use crate::led_pins::LedPins;
use crate::wiring::{Outputs, pins_of};

/// What a search for a faulty string found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub enum Finding {
    /// Two other strings ran without a fault, and FAIL2 fell once this one joined them. It is now
    /// retired.
    Retired(Zone),
    /// FAIL2 fell in no trial.
    NoFault,
    /// No string could be blamed, and none was retired. The fault comes and goes, the latch does not
    /// clear, too few strings of the chip are left to tell them apart, FAIL1 fell, or FAIL2 is not
    /// wired.
    Unsure,
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    /// The zones below `quiet` do not trip together. Those below `trips` do, or are all there are.
    Halving {
        quiet: usize,
        trips: usize,
    },
    /// `skipped` pairs have tripped.
    Helpers {
        suspect: Zone,
        skipped: usize,
    },
    Suspect {
        suspect: Zone,
        helpers: LedPins,
    },
}

/// Each call takes `live`, which gives a chip's pins that may be lit.
#[derive(Debug)]
pub(crate) struct Search {
    /// The chips that take part.
    pub(crate) chips: Range<usize>,
    stage: Stage,
    has_tripped: bool,
}

impl Search {
    pub(crate) fn new<O: Outputs>(chips: Range<usize>) -> Self {
        let first_zone = |chip| Zone::at::<O>(chip, 0).get();
        Self {
            stage: Stage::Halving {
                quiet: first_zone(chips.start),
                trips: first_zone(chips.end),
            },
            chips,
            has_tripped: false,
        }
    }

    /// Which of the `live` pins of `chip` the present trial lights.
    pub(crate) fn lit<O: Outputs>(&self, chip: usize, live: LedPins) -> LedPins {
        live & match self.stage {
            Stage::Halving { quiet, trips } => {
                let below =
                    |&index: &usize| Zone::at::<O>(chip, index).get() < quiet.midpoint(trips);
                pins_of_all::<O>((0..O::COUNT).filter(below))
            }
            Stage::Helpers { suspect, skipped } if suspect.chip::<O>() == chip => {
                pins_of_all::<O>(bystanders::<O>(suspect, live).skip(skipped).take(2))
            }
            Stage::Suspect { suspect, helpers } if suspect.chip::<O>() == chip => {
                helpers | suspect.pins::<O>()
            }
            _ => LedPins::NONE,
        }
    }

    /// Takes the result of the present trial. `None` means that there is another.
    pub(crate) fn note<O: Outputs>(
        &mut self,
        tripped: bool,
        live: impl Fn(usize) -> LedPins,
    ) -> Option<Finding> {
        self.has_tripped |= tripped;
        let next = match self.stage {
            Stage::Halving { quiet, trips } if tripped => {
                self.halve::<O>(quiet, quiet.midpoint(trips), live)
            }
            Stage::Halving { quiet, trips } => self.halve::<O>(quiet.midpoint(trips), trips, live),
            Stage::Helpers { suspect, skipped } if tripped => {
                let skipped = skipped.saturating_add(1);
                let mut left = bystanders::<O>(suspect, live(suspect.chip::<O>())).skip(skipped);
                let is_a_pair_left = left.nth(1).is_some();
                is_a_pair_left.then_some(Stage::Helpers { suspect, skipped })
            }
            Stage::Helpers { suspect, .. } => {
                let chip = suspect.chip::<O>();
                let helpers = self.lit::<O>(chip, live(chip));
                Some(Stage::Suspect { suspect, helpers })
            }
            Stage::Suspect { suspect, .. } if tripped => return Some(Finding::Retired(suspect)),
            Stage::Suspect { suspect, helpers } => {
                let chip = suspect.chip::<O>();
                let first = channels::<O>(live(chip)).next();
                let second = first.map(|index| Zone::at::<O>(chip, index));
                let second = second.filter(|&zone| zone != suspect);
                second.map(|suspect| Stage::Suspect { suspect, helpers })
            }
        };
        match next {
            Some(stage) => {
                self.stage = stage;
                None
            }
            None if self.has_tripped => Some(Finding::Unsure),
            None => Some(Finding::NoFault),
        }
    }

    fn halve<O: Outputs>(
        &self,
        quiet: usize,
        trips: usize,
        live: impl Fn(usize) -> LedPins,
    ) -> Option<Stage> {
        if trips.saturating_sub(quiet) > 1 {
            return Some(Stage::Halving { quiet, trips });
        }
        let zones = (Zone::at::<O>(self.chips.start, 0).get()..trips).map(Zone::new);
        let is_live = |zone: &Zone| live(zone.chip::<O>()).meets(zone.pins::<O>());
        let suspect = zones.rev().find(is_live)?;
        Some(Stage::Helpers {
            suspect,
            skipped: 0,
        })
    }
}

fn channels<O: Outputs>(pins: LedPins) -> impl DoubleEndedIterator<Item = usize> {
    (0..O::COUNT).filter(move |&index| pins.meets(pins_of::<O>(index)))
}

fn pins_of_all<O: Outputs>(channels: impl Iterator<Item = usize>) -> LedPins {
    channels.fold(LedPins::NONE, |pins, index| pins | pins_of::<O>(index))
}

/// The `live` channels of the suspect's chip that are neither of the two suspects, last first.
fn bystanders<O: Outputs>(suspect: Zone, live: LedPins) -> impl Iterator<Item = usize> {
    let mut others = channels::<O>(live);
    others.next();
    others
        .rev()
        .filter(move |&index| index != suspect.channel::<O>())
}

/// The search's steps on a panel.
impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> PanelState<C, N, LINE, M> {
    /// Starts a search among the chips of the first line whose FAIL2 is low, or else among all.
    /// `None` if FAIL2 could tell nothing.
    pub(crate) fn begin_search<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
    ) -> Result<Option<Search>, P::Error> {
        if !(P::HAS_FAIL2 && self.is_any_powered()) {
            return Ok(None);
        }
        let mut chips = 0..N;
        for line in (0..P::COUNT).rev() {
            if pins.read(line)?.is_fail2_low() {
                chips = P::chips_on(line);
            }
        }
        self.ask_restart(|chip| chips.contains(&chip));
        Ok(Some(Search::new::<C::Outputs>(chips)))
    }

    /// Reads the result of a trial, and asks for any latch to be cleared. At the end of the search it
    /// retires the zone that was found.
    pub(crate) fn end_trial<P: PanelPins<N>>(
        &mut self,
        search: &mut Search,
        pins: &mut P,
    ) -> Result<Option<Finding>, P::Error> {
        let shown = pins.read_chips(search.chips.clone())?;
        if shown.is_fault() {
            self.ask_restart(|chip| search.chips.contains(&chip));
        }
        if shown.is_fail1_low() {
            return Ok(Some(Finding::Unsure));
        }
        let finding = search.note::<C::Outputs>(shown.is_fail2_low(), |chip| self.live_pins(chip));
        if let Some(Finding::Retired(zone)) = finding {
            self.retire(zone);
        }
        Ok(finding)
    }
}
