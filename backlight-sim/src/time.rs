//! Virtual time.

use std::time::Duration;

/// An instant or a span. Sums saturate, at some 584 years.
pub(crate) type Nanos = u64;

pub(crate) fn nanos(duration: Duration) -> Nanos {
    duration.as_nanos().try_into().unwrap_or(Nanos::MAX)
}

/// How long `count` cycles take, rounded down so that a wait of the nominal time is enough.
pub(crate) fn cycles(count: u32, hz: f64) -> Nanos {
    (f64::from(count) * 1e9 / hz) as Nanos
}

/// The first of `deadlines` that is still to come.
pub(crate) fn earliest(
    now: Nanos,
    deadlines: impl IntoIterator<Item = Option<Nanos>>,
) -> Option<Nanos> {
    deadlines.into_iter().flatten().filter(|&at| at > now).min()
}

/// Tells when a condition has held without a break for a given time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timer {
    end: Option<Nanos>,
}

impl Timer {
    /// Reports the condition's present value; returns whether it has held for `length`.
    pub(crate) fn held(&mut self, condition: bool, length: Nanos, now: Nanos) -> bool {
        if !condition {
            self.end = None;
            return false;
        }
        now >= *self.end.get_or_insert(now.saturating_add(length))
    }

    pub(crate) fn end(self) -> Option<Nanos> {
        self.end
    }
}
