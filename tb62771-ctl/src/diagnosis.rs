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

use crate::fault::Protection;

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

#[derive(Debug)]
pub(crate) struct Diagnosis {
    extent: Extent,
    /// The tries are used up, so the next verdicts must lead to an end.
    is_containing: bool,
}

impl Diagnosis {
    pub(crate) const NEW: Self = Self {
        extent: Extent::Unknown,
        is_containing: false,
    };

    /// Whether the light is to be held at its floor.
    pub(crate) fn is_at_floor(&self) -> bool {
        self.extent == Extent::AtFloor
    }

    pub(crate) const fn restarted(&mut self) {
        self.extent = Extent::AtFloor;
    }

    pub(crate) const fn contain(&mut self) {
        self.is_containing = true;
    }

    /// An accepted fault stays accepted, and anything else is forgotten.
    pub(crate) fn powered_down(&mut self) {
        if self.extent != Extent::Accepted {
            *self = Self::NEW;
        }
    }

    /// If this leaves it [at the floor](Self::is_at_floor), the chip must be restarted.
    pub(crate) fn judge(&mut self, shown: Protection, pulses: Pulses) -> Verdict<Protection> {
        use Extent::{Accepted, AtFloor, Strings, Unknown, WholeChip};

        let is_low = matches!(shown, Protection::Tripped | Protection::Returned);
        let is_containing = self.is_containing;
        let fault = Verdict::Fault(if is_low { shown } else { Protection::Tripped });
        let (extent, verdict) = match (self.extent, is_low) {
            (_, _) if shown == Protection::NotObservable => (Unknown, Verdict::NotObservable),
            (AtFloor, true) if pulses != Pulses::MayTestAString => (WholeChip, fault),
            (AtFloor, _) if is_containing => (Strings, Verdict::Searching),
            (AtFloor, true) => (Strings, fault),
            (AtFloor, false) if pulses == Pulses::None => (Unknown, Verdict::Blind),
            (AtFloor, false) => (Strings, Verdict::Blind),
            (Unknown, true) if is_containing => (AtFloor, Verdict::Searching),
            (Strings, true) if is_containing => (Accepted, Verdict::Contained(shown)),
            // The restart that was only to find out has cleared it. That is no way to more tries.
            (Strings, false) if is_containing => (Unknown, fault),
            (Accepted, true) => (Accepted, Verdict::Blind),
            (extent, true) => (extent, fault),
            (_, false) if shown == Protection::Normal => (Unknown, Verdict::Healthy),
            (Accepted, false) => (Accepted, Verdict::Blind),
            (_, false) => (Unknown, Verdict::Blind),
        };
        self.extent = extent;
        self.is_containing = verdict == Verdict::Searching;
        verdict
    }
}
