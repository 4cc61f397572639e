//! The brightness over time: the user's setting, a ceiling, and the fade towards them.

use super::countdown::Countdown;
use crate::internal::Pace;
use crate::{Brightness, Fade, Millis};

const AT_ONCE: Millis = Millis::new(0);
/// The steps from the floor to full light.
const STEPS: u32 = 16;

/// Which way to step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Down,
}

/// Where the light is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Setting,
    /// For a shutdown: down to this, unless it is dimmer already.
    AtMost(Brightness),
}

/// A change that was asked for. Requests have no clock, so it begins at the next poll.
#[derive(Clone, Copy, Debug)]
enum Change {
    None,
    Over(Millis),
    /// A new goal for the fade under way, which keeps its end.
    InTimeLeft,
}

#[derive(Debug)]
pub(crate) struct Course {
    pub(crate) setting: Brightness,
    ceiling: Brightness,
    /// Where the next change starts, unless that is where the light is.
    from: Option<Brightness>,
    change: Change,
    fade: Fade,
    elapsed: u32,
    left: u32,
}

impl Course {
    pub(crate) const fn new(setting: Brightness) -> Self {
        Self {
            setting,
            ceiling: Brightness::FULL,
            from: Some(setting),
            change: Change::Over(AT_ONCE),
            fade: const { Fade::new(Brightness::OFF, Brightness::OFF, AT_ONCE) },
            elapsed: 0,
            left: 0,
        }
    }

    /// Goes to the goal at once. A fade that is asked before the next poll starts at `from`.
    pub(crate) const fn start_over(&mut self, from: Brightness) {
        self.from = Some(from);
        self.change = Change::Over(AT_ONCE);
    }

    pub(crate) const fn change_over(&mut self, duration: Millis) {
        self.change = Change::Over(duration);
    }

    /// Returns whether that is a change.
    pub(crate) fn set_ceiling(&mut self, ceiling: Brightness) -> bool {
        let changed = core::mem::replace(&mut self.ceiling, ceiling) != ceiling;
        if changed && matches!(self.change, Change::None) {
            self.change = Change::InTimeLeft;
        }
        changed
    }

    pub(crate) const fn pass(&mut self, time: Millis) {
        self.elapsed = self.elapsed.saturating_add(time.get());
        self.left = self.left.saturating_sub(time.get());
    }

    pub(crate) const fn is_fading(&self) -> bool {
        match self.change {
            Change::Over(duration) => duration.get() != 0,
            Change::None | Change::InTimeLeft => self.left != 0,
        }
    }

    /// When the fade under way needs its next step.
    pub(crate) fn next_step(&self) -> Countdown {
        match self.left {
            0 => Countdown::Never,
            left => Countdown::In(Millis::new(left).min(Pace::STEP)),
        }
    }

    /// Begins any change that was asked for, and gives the brightness to show now.
    pub(crate) fn level(&mut self, goal: Goal, floor: Brightness) -> Brightness {
        match core::mem::replace(&mut self.change, Change::None) {
            Change::None => {}
            Change::Over(duration) => self.begin(goal, floor, duration),
            Change::InTimeLeft => self.begin(goal, floor, Millis::new(self.left)),
        }
        // Never the very start: a fade from dark must light the chip, which then starts its time.
        let elapsed = Millis::new(self.elapsed.max(1));
        self.fade.at(elapsed).min(self.ceiling)
    }

    fn begin(&mut self, goal: Goal, floor: Brightness, duration: Millis) {
        if let Some(from) = self.from.take() {
            self.fade = Fade::new(Brightness::OFF, from.min(self.ceiling), AT_ONCE);
        }
        let elapsed = Millis::new(self.elapsed);
        let target = match goal {
            Goal::Setting => self.setting.min(self.ceiling),
            Goal::AtMost(level) => self.fade.at(elapsed).min(level),
        };
        self.fade = (self.fade.retarget(elapsed, target, duration)).with_floor(floor);
        (self.elapsed, self.left) = (0, duration.get());
    }

    /// The setting one step on. The steps are even in lightness, and lie at fixed places from `floor`
    /// to full light, so that going back returns to the same one.
    pub(crate) fn stepped(&self, direction: Direction, floor: Brightness) -> Brightness {
        let from = match direction {
            Direction::Up if self.setting == Brightness::OFF => return floor,
            Direction::Up => self.setting,
            // Steps above the ceiling would show no change.
            Direction::Down => self.setting.min(self.ceiling),
        };
        let lowest = u32::from(floor.to_perceptual());
        let size = ((u32::from(u16::MAX) - lowest) / STEPS).max(1);
        let nearest = (u32::from(from.to_perceptual()).saturating_sub(lowest) + size / 2) / size;
        let place = match direction {
            Direction::Up => nearest.saturating_add(1),
            Direction::Down => nearest.saturating_sub(1),
        };
        match place {
            0 => floor.min(self.setting),
            STEPS.. => Brightness::FULL,
            _ => Brightness::perceptual(lowest.wrapping_add(place.wrapping_mul(size)) as u16),
        }
    }
}
