//! Times until something is due.

use crate::Millis;

/// The time left, if anything is due at all. It counts down, so the clock's wrap means nothing to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Countdown {
    In(Millis),
    Never,
}

impl Countdown {
    pub(crate) const NOW: Self = Self::In(Millis::new(0));

    pub(crate) const fn pass(&mut self, time: Millis) {
        if let Self::In(left) = self {
            *left = Millis::new(left.get().saturating_sub(time.get()));
        }
    }

    /// The part of `time` that would come after it is due.
    pub(crate) const fn excess_of(self, time: Millis) -> Millis {
        match self {
            Self::In(left) => Millis::new(time.get().saturating_sub(left.get())),
            Self::Never => Millis::new(0),
        }
    }

    pub(crate) const fn is_due(self) -> bool {
        matches!(self, Self::In(left) if left.get() == 0)
    }
}

/// The pauses after errors in a row: 10 ms, and then doubling up to 1 s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BackOff(Millis);

impl BackOff {
    /// The last access worked.
    pub(crate) const NONE: Self = Self(Millis::new(0));

    pub(crate) fn next(&mut self) -> Countdown {
        self.0 = Millis::new(self.0.get().saturating_mul(2).clamp(10, 1_000));
        Countdown::In(self.0)
    }
}
