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
}

impl Wish {
    pub(crate) const fn new(setting: Brightness) -> Self {
        Self {
            setting: Asked::new(setting),
            share: Asked::new(Brightness::FULL),
            ceiling: Brightness::FULL,
            least: Brightness::OFF,
        }
    }

    /// After a change of power, the last fade can be asked for anew.
    pub(crate) const fn forget_times(&mut self) {
        (self.setting.time, self.share.time) = (None, None);
    }

    /// The setting, dimmed no further than to the least brightness.
    pub(crate) const fn light(&self) -> Brightness {
        let (setting, least) = (self.setting.level.to_linear(), self.least.to_linear());
        Brightness::linear(self.share.level.to_duty(setting, least))
    }

    /// The setting that would give `light`, which the dimming leaves alone below the least brightness.
    pub(crate) fn setting_for(&self, light: Brightness) -> Brightness {
        if light < self.least {
            light
        } else {
            whole(light, self.share.level)
        }
    }
}

/// A `share` of `whole`. It is dark only if one of them is.
pub(crate) const fn part(whole: Brightness, share: Brightness) -> Brightness {
    Brightness::linear(share.to_duty(whole.to_linear(), 0))
}

/// That of which `part` is this `share`.
pub(crate) fn whole(part: Brightness, share: Brightness) -> Brightness {
    let light = u32::from(part.to_linear()) * u32::from(u16::MAX);
    let light = light.checked_div(share.to_linear().into()).unwrap_or(0);
    Brightness::linear(light.try_into().unwrap_or(u16::MAX))
}
