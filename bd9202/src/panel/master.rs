//! A master level over a pattern of zones, with a gain for each zone and a cap.
//!
//! ```text
//! duty = pattern x gain x share        share: the level, less what VSET does, less what the cap takes
//! ```

use core::convert::Infallible;
use core::fmt::Debug;

use backlight_core::{Brightness, NoPin};

use super::vset::Current;
use super::zone::Zone;
use crate::chip::pending::DutyWrites;
use crate::chip::shadow::Shadow;
use crate::duty::Duty;
use crate::led_pins::LedPins;
use crate::wiring::sealed::Duties as _;
use crate::wiring::{Outputs, pins_of};

/// A panel without a master level: each zone has the duty that it was given.
#[derive(Clone, Copy, Debug)]
pub struct NoMaster;

/// A panel's master level, pattern, gains and cap. See
/// [`Panel::with_master`](crate::Panel::with_master).
#[derive(Debug)]
pub struct Master<const N: usize, V = NoPin> {
    pub(crate) scene: Scene<N>,
    pub(crate) vset: V,
}

impl<const N: usize, V: Current> Master<N, V> {
    /// The level above which the cap lets no more light through. While VSET is above its least, every
    /// change of the level still shows.
    pub(crate) fn limit(&self) -> Brightness {
        let Scene { level, share, .. } = self.scene;
        match self.vset.duty_share(level) {
            Brightness::FULL if V::IS_WIRED => Brightness::FULL,
            wanted if share < wanted && self.scene.is_capped() => {
                let limit = u32::from(level.to_linear()) * u32::from(share.to_linear());
                Brightness::linear(limit.checked_div(wanted.to_linear().into()).unwrap_or(0) as u16)
            }
            _ => Brightness::FULL,
        }
    }
}

/// One zone's part in a [`Scene`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct ZoneSetting {
    pub(crate) pattern: Duty,
    pub(crate) gain: Brightness,
}

impl ZoneSetting {
    /// Dark only if one of the three factors is.
    fn duty(self, share: Brightness) -> Duty {
        let share = Brightness::linear(share.to_duty(self.gain.to_linear(), 1));
        Duty::saturating(share.to_duty(self.pattern.get(), 1))
    }
}

/// Which changes of duty to ask the chips for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Changes {
    /// Under a cap these go first, so that the sum does not pass it on the way.
    Falls,
    All,
}

/// What was asked of a panel with a master level.
#[derive(Debug)]
pub struct Scene<const N: usize> {
    /// By chip and channel.
    pub(crate) zones: [[ZoneSetting; 8]; N],
    pub(crate) level: Brightness,
    /// The greatest mean duty.
    pub(crate) cap: Duty,
    /// What [`fit`](Self::fit) last found.
    share: Brightness,
}

impl<const N: usize> Scene<N> {
    /// The scene that shows `duties`. If they are all dark, it is an even pattern with the level off.
    pub(crate) fn showing<O: Outputs>(duties: &[O::Duties; N]) -> Self {
        let even = ZoneSetting {
            pattern: Duty::FULL,
            gain: Brightness::FULL,
        };
        let mut scene = Self {
            zones: [[even; 8]; N],
            level: Brightness::OFF,
            cap: Duty::FULL,
            share: Brightness::OFF,
        };
        if duties.iter().any(|chip| *chip != O::Duties::default()) {
            scene.set_pattern::<O>(duties);
            scene.level = Brightness::FULL;
        }
        scene
    }

    pub(crate) fn set_pattern<O: Outputs>(&mut self, pattern: &[O::Duties; N]) {
        for (zones, duties) in self.zones.iter_mut().zip(pattern) {
            for (zone, &duty) in zones.iter_mut().zip(duties.as_ref()) {
                zone.pattern = duty;
            }
        }
    }

    pub(crate) fn pattern<O: Outputs>(&self) -> [O::Duties; N] {
        let of_chip = |zones: &[ZoneSetting; 8]| O::Duties::from_fn(|at| zones[at % 8].pattern);
        self.zones.each_ref().map(of_chip)
    }

    pub(crate) fn setting<O: Outputs>(&mut self, zone: Zone) -> Option<&mut ZoneSetting> {
        let chip = self.zones.get_mut(zone.chip::<O>())?;
        chip.get_mut(zone.channel::<O>())
    }

    pub(crate) fn is_capped(&self) -> bool {
        self.cap != Duty::FULL
    }

    /// Finds the greatest share up to `wanted` that keeps to the cap, one bit at a time.
    pub(crate) fn fit<O: Outputs>(
        &mut self,
        wanted: Brightness,
        retired: impl Iterator<Item = LedPins> + Clone,
    ) {
        let allowed = (N * O::COUNT).saturating_mul(self.cap.get().into());
        let fits = |share| {
            let mut sum = 0_usize;
            for (zones, retired) in self.zones.iter().zip(retired.clone()) {
                for (index, zone) in (0..O::COUNT).zip(zones) {
                    if !retired.meets(pins_of::<O>(index)) {
                        sum = sum.saturating_add(zone.duty(share).get().into());
                    }
                }
            }
            sum <= allowed
        };
        self.share = if !self.is_capped() || fits(wanted) {
            wanted
        } else {
            (0..u16::BITS).rev().fold(Brightness::OFF, |found, bit| {
                let more = Brightness::linear(found.to_linear() | (1 << bit));
                if fits(more) { more } else { found }
            })
        };
    }

    /// Whether a chip may go on showing more of a zone than it is about to be sent. That takes in
    /// writes that are pending already, as for a retired zone, but no chip that is to be reset.
    pub(crate) fn may_lower<'a, O: Outputs>(
        &self,
        shadows: impl Iterator<Item = &'a Shadow>,
    ) -> bool {
        self.zones.iter().zip(shadows).any(|(zones, shadow)| {
            let falls = |at: usize| zones[at % 8].duty(self.share) < shadow.leds.duty::<O>(at);
            let is_pending = shadow.work.duties() != DutyWrites::NONE;
            !shadow.work.enter_reset() && (is_pending || (0..O::COUNT).any(falls))
        })
    }

    /// Asks each chip for its duties, at the share that was found.
    pub(crate) fn ask<'a, O: Outputs>(
        &self,
        shadows: impl Iterator<Item = &'a mut Shadow>,
        changes: Changes,
    ) {
        for (zones, shadow) in self.zones.iter().zip(shadows) {
            let duty = |index: usize| match (zones[index % 8].duty(self.share), changes) {
                (duty, Changes::Falls) => duty.min(shadow.leds.duty::<O>(index)),
                (duty, Changes::All) => duty,
            };
            shadow.set_all::<O>(&O::Duties::from_fn(duty));
        }
    }
}

/// A [`Master`] or [`NoMaster`].
pub trait Dimming<const N: usize> {
    /// VSET's error.
    type Error: Debug;
    type Vset: Current<Error = Self::Error>;

    fn master(&self) -> Option<&Master<N, Self::Vset>> {
        None
    }
    fn master_mut(&mut self) -> Option<&mut Master<N, Self::Vset>> {
        None
    }
}

impl<const N: usize> Dimming<N> for NoMaster {
    type Error = Infallible;
    type Vset = NoPin;
}

impl<const N: usize, V: Current> Dimming<N> for Master<N, V> {
    type Error = V::Error;
    type Vset = V;

    fn master(&self) -> Option<&Self> {
        Some(self)
    }

    fn master_mut(&mut self) -> Option<&mut Self> {
        Some(self)
    }
}
