//! The light that the application asks for: its setting, the dimming and the ceiling.

use crate::{Brightness, Millis};

/// A brightness that was asked for, and the time in which to get there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Asked {
    pub(crate) level: Brightness,
    /// `None` once the same request again would be a new one.
    time: Option<Millis>,
}

impl Asked {
    const fn new(level: Brightness) -> Self {
        Self { level, time: None }
    }

    /// Returns whether this is more than the last request repeated.
    pub(crate) fn renew(&mut self, level: Brightness, time: Millis) -> bool {
        let time = Some(time);
        core::mem::replace(self, Self { level, time }) != *self
    }
}

#[derive(Debug)]
pub(crate) struct Wish {
    pub(crate) setting: Asked,
    /// The share of the setting that the dimming leaves.
    pub(crate) share: Asked,
    pub(crate) ceiling: Brightness,
    /// Neither a step nor the dimming leads below this.
    pub(crate) least: Brightness,
    /// The share of all that which a strained chip is given.
    pub(crate) derating: Brightness,
}

impl Wish {
    pub(crate) const fn new(setting: Brightness) -> Self {
        Self {
            setting: Asked::new(setting),
            share: Asked::new(Brightness::FULL),
            ceiling: Brightness::FULL,
            least: Brightness::OFF,
            derating: Brightness::FULL,
        }
    }

    /// After a change of power, the last fade can be asked for anew.
    pub(crate) const fn forget_times(&mut self) {
        (self.setting.time, self.share.time) = (None, None);
    }

    /// Where the light is to go.
    pub(crate) fn aim(&self) -> Brightness {
        let dimmed = part(self.setting.level, self.share.level, self.least);
        part(dimmed.min(self.ceiling), self.derating, Brightness::OFF)
    }

    /// The setting that would give `light` if there were no ceiling.
    pub(crate) fn setting_for(&self, light: Brightness) -> Brightness {
        if light == self.aim() && light < part(self.ceiling, self.derating, Brightness::OFF) {
            return self.setting.level;
        }
        let share = part(self.share.level, self.derating, Brightness::OFF).to_linear();
        let whole = u32::from(light.to_linear()) * u32::from(u16::MAX);
        let setting = whole.checked_div(share.into()).unwrap_or(0);
        Brightness::linear(setting.try_into().unwrap_or(u16::MAX))
    }
}

/// A `share` of `whole`, but no less than `least` unless `whole` is, or the share is `OFF`.
pub(crate) const fn part(whole: Brightness, share: Brightness, least: Brightness) -> Brightness {
    Brightness::linear(share.to_duty(whole.to_linear(), least.to_linear()))
}
