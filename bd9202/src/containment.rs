//! What a supervised panel knows of its faults, and how far it is with containing one. No I/O.

use core::ops::Range;

use crate::duty::Duty;
use crate::fault::Protection;
use crate::panel_pins::PanelFault;
use crate::pins::LedPins;
use crate::search::Search;
use crate::zone::ChipIndex;

/// What is known of one chip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChipRecord {
    /// Its FAIL pins were low when they were last read.
    pub(crate) is_faulty: bool,
    /// Its fault could not be narrowed down, so it is left latched and its pins are not read.
    pub(crate) is_given_up: bool,
    /// The pins that a search has retired, as opposed to the user.
    pub(crate) found: LedPins,
}

impl ChipRecord {
    pub(crate) const HEALTHY: Self = Self {
        is_faulty: false,
        is_given_up: false,
        found: LedPins::NONE,
    };
}

/// A pair of FAIL inputs that shows a fault.
#[derive(Clone, Debug)]
pub(crate) struct LowLine {
    pub(crate) chips: Range<usize>,
    pub(crate) shown: Protection,
}

impl LowLine {
    pub(crate) fn fault(&self) -> PanelFault {
        match self.chips.len() {
            1 => PanelFault::Chip(ChipIndex(self.chips.start), self.shown),
            _ => PanelFault::Somewhere(self.shown),
        }
    }
}

/// ```text
/// Idle --the tries are used up--> Asked --FAIL2 alone is low--> Searching --> Idle
/// ```
#[derive(Debug)]
pub(crate) enum Containment {
    Idle,
    Asked,
    Searching(Searching),
}

#[derive(Debug)]
pub(crate) struct Searching {
    pub(crate) search: Search,
    pub(crate) duty: Duty,
    pub(crate) trial: Trial,
    /// How often a trial that failed may still be sent again. After that its result is taken as it
    /// is, so that one broken chip cannot hold the search up for good.
    repeats_left: u8,
}

impl Searching {
    pub(crate) const fn new(search: Search, duty: Duty) -> Self {
        Self {
            search,
            duty,
            trial: Trial::Due,
            repeats_left: 3,
        }
    }

    /// Whether the present trial is to be sent again, and not read.
    pub(crate) fn must_repeat(&mut self) -> bool {
        let must_repeat = self.trial != Trial::Shown && self.repeats_left != 0;
        self.repeats_left = self.repeats_left.saturating_sub(must_repeat.into());
        must_repeat
    }
}

/// Whether the present trial has been sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trial {
    Due,
    Failed,
    Shown,
}
