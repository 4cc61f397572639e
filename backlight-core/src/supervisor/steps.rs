//! The brightnesses that `step_up` and `step_down` visit.

use crate::Brightness;

/// The steps from the lowest to full light.
const STEPS: u32 = 16;

/// Which way to step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Down,
}

impl Direction {
    /// Whether going from `from` to `to` is a move the other way.
    pub(crate) fn is_against(self, from: Brightness, to: Brightness) -> bool {
        match self {
            Self::Up => to < from,
            Self::Down => to > from,
        }
    }
}

/// Steps that are even in lightness. They lie at fixed places, so going back returns to the same one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps {
    /// What the chip shows for anything less, except `OFF`.
    pub(crate) floor: Brightness,
    /// The board's least brightness, which may be below the floor.
    pub(crate) least: Brightness,
    /// No step down raises a setting that is below both.
    pub(crate) setting: Brightness,
}

impl Steps {
    /// The one beyond that which is nearest to `from`, so at least half a step away.
    pub(crate) fn next(self, from: Brightness, direction: Direction) -> Brightness {
        let lowest = self.least.max(self.floor);
        let bottom = u32::from(lowest.to_perceptual());
        let size = ((u32::from(u16::MAX) - bottom) / STEPS).max(1);
        let nearest = (u32::from(from.to_perceptual()).saturating_sub(bottom) + size / 2) / size;
        let is_below = from == Brightness::OFF || from.max(self.floor) < lowest;
        let place = match direction {
            Direction::Up if is_below => return lowest,
            Direction::Up => nearest.saturating_add(1),
            Direction::Down => nearest.saturating_sub(1),
        };
        match place {
            0 => lowest.min(self.setting),
            STEPS.. => Brightness::FULL,
            _ => Brightness::perceptual(bottom.wrapping_add(place.wrapping_mul(size)) as u16),
        }
    }
}
