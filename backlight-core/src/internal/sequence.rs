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

    /// How long `wait` lasts.
    fn time(&self, wait: Self::Wait) -> Micros;

    /// Notes that `wait` is over.
    fn waited(&mut self, wait: Self::Wait);

    /// What times `wait`. The sequence resets it whenever that wait has to begin afresh.
    fn stopwatch(&mut self, wait: Self::Wait) -> &mut Stopwatch;
}

/// Does what can be done at `now`, and returns the wait that is under way with the time left of it.
pub fn step<S: Sequence>(
    sequence: &mut S,
    now: Instant,
) -> Result<Option<(S::Wait, Millis)>, S::Error> {
    while let Some(wait) = sequence.advance()? {
        let time = sequence.time(wait);
        if let Some(left) = sequence.stopwatch(wait).left(time, now) {
            return Ok(Some((wait, left)));
        }
        sequence.waited(wait);
    }
    Ok(None)
}

/// [`step`], for a chip that shows no light during any of its waits.
pub fn start_up_progress<S: Sequence>(
    sequence: &mut S,
    now: Instant,
) -> Result<Progress, S::Error> {
    Ok(step(sequence, now)?.map_or(Progress::Done, |(_, left)| Progress::Starting(left)))
}
