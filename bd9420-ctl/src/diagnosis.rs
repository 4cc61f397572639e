//! What the pins' history means to a `Supervisor`.
//!
//! Over-voltage and a shorted output latch the chip only if they last. Until then it rides them out, so
//! a restart would be wasted. RT shows the latch; without RT, it is inferred from the time.

use core::ops::RangeInclusive;

use backlight_core::internal::Clock;
use backlight_core::{Instant, Micros, Verdict};

use crate::fault::Protection;

/// How much the present PWM lets the chip detect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sight {
    /// The boost has no load.
    Dark,
    /// The pulses of some group are too short to test its strings.
    Output,
    Strings,
}

/// Whether RT is sensed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Latch {
    Shown,
    /// With the longest time that over-voltage takes to latch.
    Hidden(Micros),
}

#[derive(Debug)]
pub(crate) struct Diagnosis {
    clock: Clock,
    /// Milliseconds since the last look.
    since_look: u32,
    /// How long the present fault has lasted, at least and at most. It began between two looks.
    lasted: (u32, u32),
    /// What the last look showed.
    shown: Protection,
    /// A fault that has lasted so long that the chip may have latched unseen.
    outlasted: Option<Protection>,
    /// The tries are used up, so the next verdict must lead to an end.
    is_containing: bool,
    /// What the last fault needs to show.
    needed: Sight,
}

impl Diagnosis {
    pub(crate) const NEW: Self = Self {
        clock: Clock::NEW,
        since_look: 0,
        lasted: (0, 0),
        shown: Protection::NotObservable,
        outlasted: None,
        is_containing: false,
        needed: Sight::Strings,
    };

    pub(crate) const fn last_shown(&self) -> Protection {
        self.shown
    }

    pub(crate) fn pass(&mut self, now: Instant) {
        self.since_look = self.since_look.saturating_add(self.clock.pass(now).get());
    }

    /// STB goes through low.
    pub(crate) const fn restarted(&mut self) {
        *self = Self {
            needed: self.needed,
            ..Self::NEW
        };
    }

    pub(crate) const fn contain(&mut self) {
        self.is_containing = true;
    }

    pub(crate) fn judge(
        &mut self,
        shown: Protection,
        sight: Sight,
        latch: Latch,
    ) -> Verdict<Protection> {
        let before = core::mem::replace(&mut self.shown, shown);
        let time = core::mem::take(&mut self.since_look);
        self.lasted = if before.is_fault() {
            (
                self.lasted.0.saturating_add(time),
                self.lasted.1.saturating_add(time),
            )
        } else {
            (0, time)
        };
        if let Latch::Hidden(over_voltage) = latch {
            let (at_least, at_most) = self.lasted;
            // While it stands it is given all its time. Once it has ended, a restart is for the doubt.
            if latch_millis(shown, over_voltage).is_some_and(|time| at_least >= *time.end()) {
                self.outlasted = Some(shown);
            } else if !shown.is_fault()
                && latch_millis(before, over_voltage).is_some_and(|time| at_most >= *time.start())
            {
                self.outlasted = Some(before);
            }
        }
        match shown {
            // If OVP showed a cause before the latch, that stands.
            Protection::Halted if before.is_fault() => {}
            Protection::Halted => self.needed = sight,
            _ if shown.is_fault() => self.needed = sight.min(Sight::Output),
            _ => {}
        }
        let is_containing = core::mem::take(&mut self.is_containing);
        match (shown, self.outlasted) {
            (Protection::OverVoltage | Protection::OutputShort, None) => Verdict::Pending(shown),
            _ if shown.is_fault() => Verdict::Fault(shown),
            // It may well be running, so it is not powered down.
            (_, Some(fault)) if is_containing => {
                self.outlasted = None;
                Verdict::Contained(fault)
            }
            (_, Some(fault)) => Verdict::Fault(fault),
            _ if sight >= self.needed => Verdict::Healthy,
            _ => Verdict::Blind,
        }
    }
}

/// When `fault` latches. The fastest oscillator takes 95/105 of the slowest one's time, which is just
/// over 7/8. A shorted output takes 2¹⁵ clocks, against over-voltage's 2¹⁸.
fn latch_millis(fault: Protection, longest_over_voltage: Micros) -> Option<RangeInclusive<u32>> {
    let longest = match fault {
        Protection::OverVoltage => longest_over_voltage.get().div_ceil(1_000),
        Protection::OutputShort => longest_over_voltage.get().div_ceil(8_000),
        _ => return None,
    };
    Some(longest / 8 * 7..=longest)
}
