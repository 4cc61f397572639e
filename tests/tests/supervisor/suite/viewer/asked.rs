//! What the application has asked for, kept apart from the supervisor.

use std::ops::RangeInclusive;

use super::super::product::lightness;

const STEPS: f64 = 16.0;

/// The levels are shares of full light.
pub struct Asked {
    pub is_on: bool,
    pub setting: f64,
    pub share: f64,
    pub ceiling: f64,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Up,
    Down,
}

impl Asked {
    /// Where the light is going.
    pub fn light(&self) -> f64 {
        self.aim().min(self.ceiling)
    }

    /// The same, were there no ceiling.
    pub fn aim(&self) -> f64 {
        f64::from(self.is_on) * self.setting * self.share
    }

    /// The settings to which `step` may lead. It counts from the setting or from the light, which is
    /// somewhere `within`. So at rest there is one. The steps are even in lightness from `lowest` up.
    pub fn after(&self, step: Step, within: RangeInclusive<f64>, lowest: f64) -> Vec<f64> {
        let bottom = lightness(lowest);
        let size = (1.0 - bottom) / STEPS;
        // A level half-way between two steps may count as either.
        let place = |level: f64, doubt: f64| {
            let nearest = ((lightness(level) - bottom) / size + doubt)
                .round()
                .max(0.0);
            match step {
                Step::Up if level == 0.0 => 0,
                Step::Up => (nearest + 1.0).min(STEPS) as u8,
                Step::Down => (nearest - 1.0).max(0.0) as u8,
            }
        };
        let undimmed = |light: f64| (light / self.share.max(f64::MIN_POSITIVE)).min(1.0);
        let from = undimmed(*within.start()).min(self.setting);
        let to = undimmed(*within.end()).max(self.setting);
        let level = |place: u8| match (place, step) {
            (0, Step::Down) => lowest.min(self.setting),
            _ => of_lightness(bottom + f64::from(place) * size),
        };
        (place(from, -0.05)..=place(to, 0.05)).map(level).collect()
    }
}

/// The inverse of [`lightness`].
fn of_lightness(lightness: f64) -> f64 {
    if lightness > 0.08 {
        ((lightness + 0.16) / 1.16).powi(3)
    } else {
        lightness * 2_700.0 / 24_389.0
    }
}
