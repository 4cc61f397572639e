//! Timing a chip's wait by the caller's millisecond clock, without ever cutting it short.

use crate::{Instant, Micros, Millis};

const TICK: Millis = Millis::new(1);

/// At least `time`, on a clock whose present tick may be almost over.
pub(crate) const fn whole_millis(time: Micros) -> Millis {
    Millis::new(time.get().div_ceil(1_000) + TICK.get())
}

/// The clock is read before a call, and the pin moves some time into it. So a wait counts only from
/// the next, later reading.
///
/// ```text
/// Reset --first reading--> Armed --a later reading--> Running
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopwatch {
    /// No reading was seen since the wait began.
    Reset,
    /// The wait began after this reading.
    Armed(Instant),
    /// The wait began before this reading.
    Running(Instant),
}

impl Stopwatch {
    /// Counts from `now`, unless it is counting already. This is for a call that must name the whole
    /// wait at once, and it trusts `now` to be fresh.
    pub const fn start(&mut self, now: Instant) {
        if !matches!(self, Self::Running(_)) {
            *self = Self::Running(now);
        }
    }

    /// When to ask again, or `None` once `time` has surely passed.
    pub fn left(&mut self, time: Micros, now: Instant) -> Option<Millis> {
        if time.get() == 0 {
            return None;
        }
        let since = match *self {
            Self::Reset => {
                *self = Self::Armed(now);
                return Some(TICK);
            }
            Self::Armed(at) if now.saturating_since(at) < TICK => return Some(TICK),
            Self::Armed(_) => now,
            Self::Running(since) => since,
        };
        *self = Self::Running(since);
        let needed = whole_millis(time).get();
        let left = needed.saturating_sub(now.saturating_since(since).get());
        (left != 0).then_some(Millis::new(left))
    }
}
