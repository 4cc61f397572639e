//! Timing a chip's wait by the caller's millisecond clock, without ever cutting it short.

use super::clock::Clock;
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
    /// The wait began after the clock's last reading.
    Armed(Clock),
    /// The wait had lasted this long at the clock's last reading.
    Running(Clock, Millis),
}

impl Stopwatch {
    /// Counts from the next reading, unless it is counting already. This is for a call that must name
    /// the whole wait at once, and it trusts that reading to be fresh.
    pub const fn start(&mut self) {
        if !matches!(self, Self::Running(..)) {
            *self = Self::Running(Clock::NEW, Millis::new(0));
        }
    }

    /// When to ask again, or `None` once `time` has surely passed.
    pub fn left(&mut self, time: Micros, now: Instant) -> Option<Millis> {
        if time.get() == 0 {
            return None;
        }
        let (mut clock, before) = match *self {
            Self::Reset => (Clock::NEW, None),
            Self::Armed(clock) => (clock, None),
            Self::Running(clock, waited) => (clock, Some(waited)),
        };
        let passed = clock.pass(now);
        let waited = match before {
            None if passed < TICK => {
                *self = Self::Armed(clock);
                return Some(TICK);
            }
            None => 0,
            Some(waited) => waited.get().saturating_add(passed.get()),
        };
        *self = Self::Running(clock, Millis::new(waited));
        let left = whole_millis(time).get().saturating_sub(waited);
        (left != 0).then_some(Millis::new(left))
    }
}
