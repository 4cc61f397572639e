//! How much of the light a fault takes, which a `Supervisor` must know and the one pin does not say.
//!
//! An open or shorted string leaves the others lit, while over-current and heat stop the whole chip.
//! The shortest pulses test no string. So each restart begins with those, and a fault that shows
//! even then is one of the whole chip.
//!
//! ```text
//! Unknown --restart--> AtFloor --low--> WholeChip
//!                         '------high--> Strings --low, with no tries left--> Accepted
//! ```

use backlight_core::Verdict;

use crate::fault::{Blind, Protection};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    Unknown,
    AtFloor,
    WholeChip,
    Strings,
    /// The chip runs on with its pin low.
    Accepted,
}

/// What the pulses on DIM can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pulses {
    None,
    TooShortToTestAString,
    /// Even the floor is like this if the PWM is coarse, or DIM is tied high.
    MayTestAString,
}

/// How much the chip can detect at its present brightness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sight {
    Nothing,
    WholeChip,
    OpenStrings,
    Everything,
}

impl Sight {
    const fn with(blind: Option<Blind>) -> Self {
        match blind {
            Some(Blind::All) => Self::Nothing,
            Some(Blind::OpenAndShort) => Self::WholeChip,
            Some(Blind::Short) => Self::OpenStrings,
            None => Self::Everything,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Diagnosis {
    extent: Extent,
    /// The tries are used up, so the next verdicts must lead to an end.
    is_containing: bool,
    /// With the tries used up, it has restarted once more to find out, and that cleared the fault.
    has_had_its_extra_restart: bool,
    /// What was enough for the last fault to show.
    needed: Sight,
}

impl Diagnosis {
    pub(crate) const NEW: Self = Self {
        extent: Extent::Unknown,
        is_containing: false,
        has_had_its_extra_restart: false,
        needed: Sight::Everything,
    };

    /// Whether the light is to be held at its floor.
    pub(crate) fn is_at_floor(&self) -> bool {
        self.extent == Extent::AtFloor
    }

    /// Whether a high pin would change nothing.
    pub(crate) fn is_calm(&self) -> bool {
        self.extent == Extent::Unknown && !self.is_containing
    }

    pub(crate) fn has_stopped_the_chip(&self) -> bool {
        self.extent == Extent::WholeChip
    }

    pub(crate) const fn restarted(&mut self) {
        self.extent = Extent::AtFloor;
        self.has_had_its_extra_restart = false;
    }

    pub(crate) const fn contain(&mut self) {
        self.is_containing = true;
    }

    /// An accepted fault stays accepted, and anything else is forgotten.
    pub(crate) fn powered_down(&mut self) {
        if self.extent != Extent::Accepted {
            (self.extent, self.is_containing) = (Extent::Unknown, false);
        }
    }

    /// If this leaves it [at the floor](Self::is_at_floor), the chip must be restarted.
    pub(crate) fn judge(
        &mut self,
        shown: Protection,
        pulses: Pulses,
        blind: Option<Blind>,
    ) -> Verdict<Protection> {
        use Extent::{Accepted, AtFloor, Strings, Unknown, WholeChip};

        let (is_low, sight) = (shown.is_fault(), Sight::with(blind));
        if is_low {
            self.needed = sight.max(Sight::WholeChip);
        }
        let is_containing = self.is_containing;
        let fault = Verdict::Fault(shown);
        let (extent, verdict) = match (self.extent, is_low) {
            (_, _) if shown == Protection::NotObservable => (Unknown, Verdict::NotObservable),
            (AtFloor, true) if pulses != Pulses::MayTestAString => (WholeChip, fault),
            (AtFloor, _) if is_containing => (Strings, Verdict::Searching),
            (AtFloor, true) => (Strings, fault),
            (AtFloor, false) if pulses == Pulses::None => (Unknown, Verdict::Blind),
            (AtFloor, false) => (Strings, Verdict::Blind),
            (Unknown, true) if is_containing && !self.has_had_its_extra_restart => {
                self.has_had_its_extra_restart = true;
                (AtFloor, Verdict::Searching)
            }
            (Unknown | Strings, true) if is_containing => (Accepted, Verdict::Contained(shown)),
            (Accepted, false) if shown == Protection::Normal => (Unknown, Verdict::Mended),
            (Accepted, _) => (Accepted, Verdict::Blind),
            (extent, true) => (extent, fault),
            (_, false) if sight >= self.needed => (Unknown, Verdict::Healthy),
            (_, false) => (Unknown, Verdict::Blind),
        };
        self.extent = extent;
        self.is_containing = verdict == Verdict::Searching;
        verdict
    }
}
