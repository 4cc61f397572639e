//! The light over time: where it is, and the fade from there to where it is going.
//!
//! It knows nothing of the ceiling, so a fade runs on behind one.

use super::countdown::Countdown;
use crate::internal::Pace;
use crate::{Brightness, Fade, Millis};

pub(crate) const AT_ONCE: Millis = Millis::new(0);

/// A change that was asked for. Requests have no clock, so it begins at the next poll.
#[derive(Clone, Copy, Debug)]
struct Change {
    /// `None` keeps the end of the fade under way.
    duration: Option<Millis>,
    /// The light drops to this first, if it is brighter.
    from_at_most: Brightness,
}

/// Where a fade leads.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Exactly(Brightness),
    /// A light that is lower already stays where it is.
    AtMost(Brightness),
}

#[derive(Debug)]
pub(crate) struct Course {
    /// Where the light is: the last `level` that the driver has carried out, as far as its limit
    /// lets that show, or `OFF` while the chip is down. Every fade starts here.
    pub(crate) light: Brightness,
    /// Where the fade was when the driver was last asked.
    pub(crate) level: Brightness,
    change: Option<Change>,
    fade: Fade,
    elapsed: u32,
    left: u32,
}

/// Requests.
impl Course {
    /// Dark, and to go to its aim at once.
    pub(crate) const DARK: Self = Self {
        light: Brightness::OFF,
        level: Brightness::OFF,
        change: Some(Change {
            duration: None,
            from_at_most: Brightness::FULL,
        }),
        fade: Fade::new(Brightness::OFF, Brightness::OFF, AT_ONCE),
        elapsed: 0,
        left: 0,
    };

    /// Where the light is going has changed. A fade under way keeps its end.
    pub(crate) fn redirect(&mut self) {
        self.drop_to(Brightness::FULL);
    }

    /// The same, and the light goes down to `level` at once.
    pub(crate) fn drop_to(&mut self, level: Brightness) {
        self.change = Some(match self.change {
            Some(change) => Change {
                from_at_most: change.from_at_most.min(level),
                ..change
            },
            None => Change {
                duration: None,
                from_at_most: level,
            },
        });
    }

    /// Where the light is going has changed, and it is to get there in `duration`.
    pub(crate) fn change_over(&mut self, duration: Millis) {
        self.change = Some(Change {
            duration: Some(duration),
            from_at_most: (self.change).map_or(Brightness::FULL, |change| change.from_at_most),
        });
    }

    /// The time of the fade that is under way, or waiting to start.
    pub(crate) const fn time_left(&self) -> Millis {
        match self.change {
            Some(Change {
                duration: Some(duration),
                ..
            }) => duration,
            _ => Millis::new(self.left),
        }
    }

    pub(crate) const fn is_fading(&self) -> bool {
        self.time_left().get() != 0
    }

    pub(crate) const fn has_change(&self) -> bool {
        self.change.is_some()
    }
}

/// The parts of a poll.
impl Course {
    pub(crate) const fn pass(&mut self, time: Millis) {
        self.elapsed = self.elapsed.saturating_add(time.get());
        self.left = self.left.saturating_sub(time.get());
    }

    /// Begins the change that was asked for, from what is `shown`. That is `None` after an error.
    pub(crate) fn begin(&mut self, shown: Option<Brightness>, target: Target, floor: Brightness) {
        let (Target::Exactly(mut to) | Target::AtMost(mut to)) = target;
        let (duration, elapsed) = (self.time_left(), Millis::new(self.elapsed));
        // The old fade has moved on since the light was last set. That counts as far as it is on the
        // way, or a fade that is retargeted at every poll would stand still.
        let reached = self.fade.at(elapsed);
        let mut from = match shown {
            Some(Brightness::OFF) => Brightness::OFF,
            Some(shown) => reached.max(shown.min(to)).min(shown.max(to)),
            None => reached.min(to),
        };
        if let Some(change) = self.change.take() {
            from = from.min(change.from_at_most);
        }
        if let Target::AtMost(_) = target {
            to = to.min(from);
        }
        let fade = if from == reached {
            self.fade.retarget(elapsed, to, duration)
        } else {
            Fade::new(from, to, duration)
        };
        (self.fade, self.elapsed, self.left) = (fade.with_floor(floor), 0, duration.get());
    }

    /// Brings `level` up to the present.
    pub(crate) fn move_on(&mut self) {
        self.level = self.level_in(0);
    }

    /// When `level` next changes, or the fade ends; but no sooner than a fade's usual step.
    pub(crate) fn next_step(&self) -> Countdown {
        if self.left == 0 {
            return Countdown::Never;
        }
        let (mut soonest, mut latest) = (self.left.min(Pace::STEP.get()), self.left);
        let mut time = soonest;
        while soonest < latest {
            if self.level_in(time) == self.level {
                soonest = time.saturating_add(1);
            } else {
                latest = time;
            }
            time = soonest.midpoint(latest);
        }
        Countdown::In(Millis::new(latest))
    }

    fn level_in(&self, time: u32) -> Brightness {
        let at = |elapsed| self.fade.at(Millis::new(elapsed));
        match self.elapsed.saturating_add(time) {
            // A fade from dark must light the chip, which then starts the fade's time.
            0 if at(0) == Brightness::OFF => at(1),
            elapsed => at(elapsed),
        }
    }
}
