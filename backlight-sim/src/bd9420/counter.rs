//! The one latch counter that all LED faults share.

use std::collections::BTreeSet;

use super::config::Config;
use super::terms::Fault;
use crate::time::Nanos;

/// An LED fault that is present on a working channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Suspect {
    pub(super) fault: Fault,
    /// Whether the channel's pulses are long enough to show it.
    pub(super) visible: bool,
    /// Whether the channel is at 100 % duty, and so has no edge to start a new detection.
    pub(super) steady: bool,
}

#[derive(Debug, Default)]
pub(super) struct Counter {
    start: Nanos,
    counting: BTreeSet<Fault>,
    /// Faults that came too late for a count and have had no PWM edge since.
    missed: BTreeSet<Fault>,
}

impl Counter {
    /// Returns the faults whose count has run out. They must not be among the suspects again.
    pub(super) fn run(&mut self, suspects: &[Suspect], config: &Config, now: Nanos) -> Vec<Fault> {
        // A count goes on while PWM is low, but not once its fault is gone.
        self.counting
            .retain(|&fault| suspects.iter().any(|s| s.fault == fault));
        self.missed
            .retain(|&fault| suspects.iter().any(|s| s.fault == fault && s.steady));

        let start = self.start;
        let due = |fault: &Fault| end(start, *fault, config) <= now;
        let expired: Vec<_> = self.counting.iter().copied().filter(due).collect();
        if !expired.is_empty() {
            return expired;
        }

        if self.counting.is_empty() {
            self.start = now;
        }
        let in_time = now - self.start <= config.clocks(4);
        for suspect in suspects.iter().filter(|suspect| suspect.visible) {
            if self.counting.contains(&suspect.fault) || self.missed.contains(&suspect.fault) {
                continue;
            }
            if in_time {
                self.counting.insert(suspect.fault);
            } else if suspect.steady {
                self.missed.insert(suspect.fault);
            }
        }
        expired
    }

    pub(super) fn end(&self, config: &Config) -> Option<Nanos> {
        let faults = self.counting.iter();
        faults.map(|&fault| end(self.start, fault, config)).min()
    }
}

fn end(start: Nanos, fault: Fault, config: &Config) -> Nanos {
    let count = match fault {
        Fault::LedGroundShort(_) => (1 << 15) + (1 << 7),
        _ => 1 << 15,
    };
    start.saturating_add(config.clocks(count))
}
