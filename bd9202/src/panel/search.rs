//! Finding an open or shorted string from FAIL2 alone. It names the zones to light in each trial, and
//! is told what the pins showed.
//!
//! An open string trips whenever it is lit, and a shorted one only beside a healthy string of its chip.
//! But a loose string may be whole in any trial, and after a trip the output may be so
//! [charged](crate::chip::discharge) that healthy strings trip too.
//!
//! | Stage | Lights | Finds |
//! |---|---|---|
//! | `Chips` | half of the chips that are left | a chip that trips by itself |
//! | `Helpers` | a few of its strings | some that do not trip |
//! | `Adding` | those and one more | a suspect |
//! | `Control` | one helper | that the output is not charged |
//! | `Proof` | that helper and the suspect | that one of the two is faulty |
//!
//! The last two are done for each of two helpers. So a healthy suspect has a `Proof` with no faulty
//! string in it, whenever a loose one opens or closes, and is not blamed. A last `Control` leaves the
//! output fit for the relight. For 32 zones and one fault that makes 3 + 6 + 5 trials at most, if
//! nothing needs discharging.

use core::ops::Range;

use backlight_core::Micros;

use super::zone::Zone;
use crate::chip::discharge::Discharge;
use crate::chip::shadow::Shadow;
use crate::duty::Duty;
use crate::fault::Protection;
use crate::led_pins::LedPins;
use crate::wiring::sealed::Duties as _;
use crate::wiring::{Outputs, pins_of};

/// What a search for a faulty string found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub enum Finding {
    /// Two other strings each ran without a fault, and FAIL2 fell once this one joined either. It is
    /// now retired.
    Retired(Zone),
    /// FAIL2 fell in no trial.
    NoFault,
    /// No string could be blamed, and none was retired. The fault comes and goes, the latch does not
    /// clear, too few strings of the chip are left to tell them apart, FAIL1 fell, or FAIL2 is not
    /// wired.
    Unsure,
}

/// How a search ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    Blamed(Zone),
    NeverTripped,
    /// The fault did not stay. The chips may well run again.
    Slipped,
    /// A chip has no strings that run, or too few to compare.
    Hopeless,
}

impl From<End> for Finding {
    fn from(end: End) -> Self {
        match end {
            End::Blamed(zone) => Self::Retired(zone),
            End::NeverTripped => Self::NoFault,
            End::Slipped | End::Hopeless => Self::Unsure,
        }
    }
}

// The attempts to find helpers. Threes come first, since two shorted strings pass for a healthy pair.
const THREES: Range<u8> = 0..8;
const PAIRS: Range<u8> = 8..12;
const DISCHARGED_PAIRS: Range<u8> = 12..16;

/// The helpers with which a suspect must trip.
const PROOFS: u8 = 2;

#[derive(Clone, Copy, Debug)]
enum Stage {
    /// The chips from [`Search::chip`] up to `end` are left.
    Chips {
        end: usize,
    },
    Helpers {
        attempt: u8,
    },
    Adding,
    Control {
        proofs: u8,
        is_discharged: bool,
    },
    Proof {
        proofs: u8,
    },
}

#[derive(Debug)]
pub(crate) struct Search {
    /// The chips that take part.
    pub(crate) chips: Range<usize>,
    stage: Stage,
    /// The present trial only discharges the output, through the strings of the next.
    is_discharging: bool,
    chip: usize,
    /// The pins of that chip that may be lit, as they were when it was found.
    live: LedPins,
    helpers: LedPins,
    /// A channel of that chip.
    suspect: usize,
    /// The duty of a test. It may fall but never rise, or a `Control` could miss what its `Proof` sees.
    duty: Duty,
    discharge: Discharge,
}

/// The present trial.
impl Search {
    pub(crate) fn new(chips: Range<usize>, least_tested: Duty, discharge: Discharge) -> Self {
        Self {
            stage: Stage::Chips { end: chips.end },
            is_discharging: false,
            chip: chips.start,
            live: LedPins::NONE,
            helpers: LedPins::NONE,
            suspect: 0,
            duty: least_tested,
            discharge,
            chips,
        }
    }

    pub(crate) fn limit(&mut self, duty: Duty) {
        self.duty = self.duty.min(duty);
    }

    pub(crate) const fn is_discharging(&self) -> bool {
        self.is_discharging
    }

    /// What `chip` shows, or `None` if it takes no part.
    pub(crate) fn duties<O: Outputs>(&self, chip: usize, shadow: &Shadow) -> Option<O::Duties> {
        let lit = self.lit::<O>(chip) & !shadow.leds.retired();
        let mut duty = self.duty;
        if self.is_discharging {
            duty = duty.min(self.discharge.duty);
        }
        let of_channel = |index| {
            let is_lit = lit.meets(pins_of::<O>(index));
            if is_lit { duty } else { Duty::OFF }
        };
        (self.chips.contains(&chip)).then(|| O::Duties::from_fn(of_channel))
    }

    /// How long it must stand. A `Control` has only the overshoot of one trip to draw off.
    pub(crate) fn time(&self, settle_time: Micros) -> Micros {
        match self.stage {
            _ if !self.is_discharging => settle_time,
            Stage::Control { .. } => Micros::new(self.discharge.time.get() / 4),
            _ => self.discharge.time,
        }
    }

    fn lit<O: Outputs>(&self, chip: usize) -> LedPins {
        let helper = |proofs: u8| {
            let helper = channels::<O>(self.helpers).nth(proofs.into());
            helper.map_or(LedPins::NONE, pins_of::<O>)
        };
        match self.stage {
            Stage::Chips { end } if (self.chip..self.middle(end)).contains(&chip) => !LedPins::NONE,
            Stage::Chips { .. } => LedPins::NONE,
            _ if chip != self.chip => LedPins::NONE,
            Stage::Helpers { .. } | Stage::Control { proofs: PROOFS, .. } => self.helpers,
            Stage::Adding => self.helpers | pins_of::<O>(self.suspect),
            Stage::Control { proofs, .. } => helper(proofs),
            Stage::Proof { proofs } => helper(proofs) | pins_of::<O>(self.suspect),
        }
    }

    /// Rounded up, so that the last chip gets a trial too.
    fn middle(&self, end: usize) -> usize {
        self.chip.midpoint(end.saturating_add(1))
    }
}

/// The next trial. `Err` is the end of the search.
impl Search {
    /// Takes what the pins have `shown`. `live` gives a chip's pins that may be lit.
    pub(crate) fn note<O: Outputs>(
        &mut self,
        shown: Protection,
        live: impl Fn(usize) -> LedPins,
    ) -> Result<(), End> {
        let was_discharging = core::mem::take(&mut self.is_discharging);
        match (was_discharging, shown.is_fail1_low(), shown.is_fail2_low()) {
            (true, false, false) => return Ok(()),
            // Pulses this short set no latch, so the old one has not cleared.
            (true, _, true) => return Err(End::Hopeless),
            (false, true, false) => return Err(End::Slipped),
            // A discharge through an open string ends in OVP, which counts as a trip.
            _ => {}
        }
        let (tripped, live) = (shown.is_fault(), live(self.chip));
        self.stage = match self.stage {
            Stage::Chips { end } => self.halve::<O>(end, tripped, live)?,
            // The user has retired or restored a zone, so the trials so far do not compare.
            _ if live != self.live => self.choose_helpers::<O>(0, live)?,
            Stage::Helpers { attempt } if tripped => {
                self.choose_helpers::<O>(attempt.saturating_add(1), live)?
            }
            Stage::Helpers { .. } => self.add_from::<O>(0)?,
            Stage::Adding if tripped => control(0),
            Stage::Adding => self.add_from::<O>(self.suspect.saturating_add(1))?,
            Stage::Control {
                proofs,
                is_discharged,
            } if tripped => {
                self.discharge_first(!is_discharged, End::Slipped)?;
                Stage::Control {
                    proofs,
                    is_discharged: true,
                }
            }
            Stage::Control { proofs: PROOFS, .. } => {
                return Err(End::Blamed(Zone::at::<O>(self.chip, self.suspect)));
            }
            Stage::Control { proofs, .. } => Stage::Proof { proofs },
            Stage::Proof { proofs } if tripped => control(proofs.saturating_add(1)),
            Stage::Proof { .. } => return Err(End::Slipped),
        };
        Ok(())
    }

    fn halve<O: Outputs>(
        &mut self,
        end: usize,
        tripped: bool,
        live: LedPins,
    ) -> Result<Stage, End> {
        let middle = self.middle(end);
        match tripped {
            true if middle == self.chip.saturating_add(1) => self.choose_helpers::<O>(0, live),
            true => Ok(Stage::Chips { end: middle }),
            false if middle == self.chips.end => Err(End::NeverTripped),
            false if middle == end => Err(End::Slipped),
            false => {
                self.chip = middle;
                Ok(Stage::Chips { end })
            }
        }
    }

    /// Each attempt takes the next few channels, round and round.
    fn choose_helpers<O: Outputs>(&mut self, attempt: u8, live: LedPins) -> Result<Stage, End> {
        let has_more_than = |count| channels::<O>(live).nth(count).is_some();
        if !has_more_than(PROOFS.into()) {
            return Err(End::Hopeless);
        }
        if attempt >= PAIRS.end {
            self.discharge_first(DISCHARGED_PAIRS.contains(&attempt), End::Hopeless)?;
        }
        let is_three = THREES.contains(&attempt) && has_more_than(3);
        let size = if is_three { 3 } else { 2 };
        let taken = usize::from(attempt).saturating_mul(size);
        let helpers = channels::<O>(live).cycle().skip(taken).take(size);
        self.helpers = helpers.fold(LedPins::NONE, |pins, index| pins | pins_of::<O>(index));
        self.live = live;
        Ok(Stage::Helpers { attempt })
    }

    fn add_from<O: Outputs>(&mut self, first: usize) -> Result<Stage, End> {
        let next = channels::<O>(self.live & !self.helpers).find(|&index| index >= first);
        self.suspect = next.ok_or(End::Slipped)?;
        Ok(Stage::Adding)
    }

    fn discharge_first(&mut self, may_help: bool, otherwise: End) -> Result<(), End> {
        self.is_discharging = may_help && self.discharge.time.get() != 0;
        self.is_discharging.then_some(()).ok_or(otherwise)
    }
}

const fn control(proofs: u8) -> Stage {
    Stage::Control {
        proofs,
        is_discharged: false,
    }
}

fn channels<O: Outputs>(pins: LedPins) -> impl Iterator<Item = usize> + Clone {
    (0..O::COUNT).filter(move |&index| pins.meets(pins_of::<O>(index)))
}
