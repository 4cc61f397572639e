//! A chip's rules as steps between waits.

use super::stopwatch::Stopwatch;
use crate::driver::Progress;
use crate::{Instant, Micros, Millis};

/// Moves a chip's pins towards what was asked, and only names the waits.
///
/// `finish` sits the waits out with a delay, blocking or async. [`step`] times them by the
/// caller's clock.
pub trait Sequence {
    /// The pins' errors.
    type Error;
    /// What there is to wait for.
    type Wait: Copy;

    /// Moves the pins as far as the next wait. Until that is over, it is named again.
    fn advance(&mut self) -> Result<Option<Self::Wait>, Self::Error>;

    /// Follows an `error` of `advance`: lowers or ends the light with the outputs that still work. If
    /// it names a wait, it is called again after that.
    fn make_safe(&mut self, _error: &Self::Error) -> Option<Self::Wait> {
        None
    }

    /// How long `wait` lasts, and what times it. The sequence resets that whenever the wait has to begin
    /// afresh.
    fn timer(&mut self, wait: Self::Wait) -> (Micros, &mut Stopwatch);

    /// Notes that `wait` is over.
    fn waited(&mut self, wait: Self::Wait);
}

/// Goes as far as the next wait. The first error is left in `result`, and from then on the sequence
/// only makes the light safe.
pub fn next_wait<S: Sequence>(
    sequence: &mut S,
    result: &mut Result<(), S::Error>,
) -> Option<S::Wait> {
    if result.is_ok() {
        match sequence.advance() {
            Ok(wait) => return wait,
            Err(error) => *result = Err(error),
        }
    }
    sequence.make_safe(result.as_ref().err()?)
}

/// Does what can be done at `now`, and returns the wait that is under way with the time left of it.
/// Any error is left in `result`.
pub fn step<S: Sequence>(
    sequence: &mut S,
    now: Instant,
    result: &mut Result<(), S::Error>,
) -> Option<(S::Wait, Millis)> {
    loop {
        let wait = next_wait(sequence, result)?;
        let (time, stopwatch) = sequence.timer(wait);
        if let Some(left) = stopwatch.left(time, now) {
            return Some((wait, left));
        }
        sequence.waited(wait);
    }
}

/// [`step`], for a chip that shows no light during any of its waits.
pub fn start_up_progress<S: Sequence>(
    sequence: &mut S,
    now: Instant,
) -> Result<Progress, S::Error> {
    let mut result = Ok(());
    let wait = step(sequence, now, &mut result);
    result.map(|()| wait.map_or(Progress::Done, |(_, left)| Progress::Starting(left)))
}
