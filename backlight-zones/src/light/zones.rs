//! The zones' levels over time, in whole steps of the PWM.
//!
//! A master level scales every duty, and the panel then rounds it to the nearest step. At 1 %, a
//! PWM of 1024 steps has ten left. So light is counted here in *steps of white*, the duty that a
//! full zone is left with, and each level is the one that the panel rounds to the steps wanted.

use backlight_core::internal::Clock;
use backlight_core::{Brightness, Instant, Millis};

use super::fall::{Falling, lightness_lost};
use super::levels::Levels;
use crate::config::Config;

const FULL: u32 = u16::MAX as u32;

/// Which way a light that is no whole number of 65535ths goes.
#[derive(Clone, Copy)]
pub(crate) enum Rounded {
    Up,
    /// [`Zones::show`] then comes back to the same step.
    Down,
}

/// What [`Dimmer`](crate::Dimmer) and [`Screen`](crate::Screen) know of the backlight.
///
/// All light is relative to white, and the zones are in reading order.
#[derive(Clone, Debug)]
pub(crate) struct Zones<const N: usize> {
    pub(crate) config: Config,
    falling: [Falling; N],
    /// What the panel is given, before the master level.
    levels: [Brightness; N],
    /// Never off.
    master: Brightness,
    /// Whether `levels` were rounded for another master level.
    has_new_master: bool,
    clock: Clock,
}

impl<const N: usize> Zones<N> {
    /// Every zone is at the floor.
    pub(crate) const fn new(config: Config) -> Self {
        let floor = level_for(config.floor, Brightness::FULL, config.steps);
        Self {
            falling: [Falling::at_rest(config.floor); N],
            levels: [floor; N],
            master: Brightness::FULL,
            has_new_master: false,
            clock: Clock::NEW,
            config,
        }
    }

    /// Takes the panel to be at full, whatever the zones need.
    pub(crate) const fn assume_full(&mut self) {
        self.levels = [Brightness::FULL; N];
    }

    pub(crate) fn set_master(&mut self, master: Brightness) {
        if master != Brightness::OFF && master != self.master {
            (self.master, self.has_new_master) = (master, true);
        }
    }

    /// Gives the time that has passed since the last call.
    pub(crate) fn fall_until(&mut self, now: Instant) -> Millis {
        let elapsed = self.clock.pass(now);
        let lost = lightness_lost(elapsed, self.config.fall_time);
        self.falling.iter_mut().for_each(|zone| zone.fall(lost));
        elapsed
    }

    /// Raises each zone to what it needs, or has it fall towards that.
    pub(crate) fn need(&mut self, needed: &[Brightness; N]) {
        let zones = self.falling.iter_mut().take(self.config.grid.zones());
        // Only a fall time of zero makes this more than nothing.
        let lost_at_once = lightness_lost(Millis::new(0), self.config.fall_time);
        for (zone, &needed) in zones.zip(needed) {
            zone.need(needed);
            zone.fall(lost_at_once);
        }
    }

    /// The light that each zone has come to.
    pub(crate) fn wanted(&self) -> [Brightness; N] {
        self.falling.each_ref().map(Falling::level)
    }

    /// Chooses the levels that give at least `light`.
    pub(crate) fn show(&mut self, light: &[Brightness; N]) {
        for (level, &light) in self.levels.iter_mut().zip(light) {
            *level = level_for(light, self.master, self.config.steps);
        }
        self.has_new_master = false;
    }

    pub(crate) fn levels(&self) -> Levels<'_> {
        let grid = self.config.grid;
        let levels = self.levels.get(..grid.zones()).unwrap_or_default();
        Levels { grid, levels }
    }

    /// The light that the [`levels`](Self::levels) give under the master level.
    pub(crate) fn light(&self, rounded: Rounded) -> [Brightness; N] {
        let steps = self.config.steps;
        let white = u32::from(self.master.to_duty(steps, 1).max(1));
        self.levels.map(|level| {
            let duty = u32::from(level.to_linear()) * u32::from(steps) / FULL;
            let lit = u32::from(self.master.to_duty(duty as u16, 1)) * FULL;
            Brightness::linear(match rounded {
                Rounded::Up => lit.div_ceil(white),
                Rounded::Down => lit / white,
            } as u16)
        })
    }

    /// Whether [`show`](Self::show) has had the last that [`wanted`](Self::wanted) will give.
    pub(crate) fn is_settled(&self) -> bool {
        !self.has_new_master && self.falling.iter().all(Falling::is_at_rest)
    }
}

/// The level of which `master` leaves the fewest steps that give `light`, on a PWM of `steps`.
const fn level_for(light: Brightness, master: Brightness, steps: u16) -> Brightness {
    let white = master.to_duty(steps, 1);
    // Rounded up by way of the nearest, since division is slow on a Cortex-M0+.
    let nearest = light.to_duty(white, 1) as u32;
    let is_short = nearest * FULL < light.to_linear() as u32 * white as u32;
    let lit = nearest + is_short as u32;

    let duty = match master.to_linear() as u32 {
        _ if lit >= white as u32 || steps == 0 => return Brightness::FULL,
        0 | FULL => lit,
        master => lit.wrapping_mul(FULL).wrapping_add(master / 2) / master,
    };
    Brightness::linear(duty.wrapping_mul(FULL).div_ceil(steps as u32) as u16)
}
