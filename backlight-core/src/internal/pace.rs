//! The steps in which `fade_to` runs.

use crate::{Micros, Millis};

/// Plans a step every 10 ms. Where the driver's own waits have made a step late, the next ones
/// follow 1 ms apart until the fade is back on plan.
#[derive(Debug)]
pub struct Pace {
    duration: u32,
    /// When the last step was planned for, in milliseconds, as are the others.
    planned: u32,
    elapsed: u32,
    /// What `elapsed` leaves out of the driver's waits, in microseconds.
    remainder: u32,
    has_ended: bool,
}

impl Pace {
    /// The time between two steps of a fade.
    pub const STEP: Millis = Millis::new(10);

    /// For a fade that takes `duration`.
    pub const fn new(duration: Millis) -> Self {
        Self {
            duration: duration.get(),
            planned: 0,
            elapsed: 0,
            remainder: 0,
            has_ended: false,
        }
    }

    /// The wait before the next step, if any, and the time elapsed after that wait. There is at least one
    /// step, and the last is at or after the fade's end.
    pub fn next_step(&mut self) -> Option<(Option<Millis>, Millis)> {
        if self.has_ended {
            return None;
        }
        self.planned = self.planned.saturating_add(Self::STEP.get());
        let until_planned = self.planned.saturating_sub(self.elapsed).max(1);
        let wait = until_planned.min(self.duration.saturating_sub(self.elapsed));
        self.elapsed = self.elapsed.saturating_add(wait);
        self.has_ended = self.elapsed >= self.duration;
        let wait = (wait != 0).then_some(Millis::new(wait));
        Some((wait, Millis::new(self.elapsed)))
    }

    /// Counts a wait of the driver's own towards the fade.
    pub fn count(&mut self, waited: Micros) {
        let micros = waited.get().saturating_add(self.remainder);
        self.elapsed = self.elapsed.saturating_add(micros / 1_000);
        self.remainder = micros % 1_000;
    }
}
