//! Turns the requests for brightness into changes of the light's course.

use super::course::{AT_ONCE, Course, Target};
use super::steps::{Direction, Steps};
use super::strain::Strain;
use super::wish::{Wish, part, whole};
use crate::{Brightness, Millis};

/// How long the light takes to come back after a derating.
const COMING_BACK: Millis = Millis::from_secs(1);

/// What the last fade was for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    Setting,
    Step,
    /// The dimming or the derating, neither of which moves the setting.
    Share,
    /// The dimming ends, and a user is waiting for that.
    Waking,
    /// A shutdown follows. Other requests are for the next time.
    FadeOut,
}

#[derive(Debug)]
pub(crate) struct Dimming {
    pub(crate) wish: Wish,
    pub(crate) strain: Strain,
    pub(crate) course: Course,
    /// The course's light, less what the ceiling took.
    pub(crate) shown: Brightness,
    purpose: Purpose,
}

/// Requests. Those that return a `bool` say whether anything has changed.
impl Dimming {
    pub(crate) const fn new(setting: Brightness) -> Self {
        Self {
            wish: Wish::new(setting),
            strain: Strain::CALM,
            course: Course::DARK,
            shown: Brightness::OFF,
            purpose: Purpose::Setting,
        }
    }

    /// The chip is lit at `level` already.
    pub(crate) const fn take_over(&mut self, level: Brightness) {
        self.course = Course::DARK;
        (self.course.light, self.shown) = (level, level);
    }

    pub(crate) fn set(&mut self, setting: Brightness, duration: Millis) -> bool {
        if !self.wish.setting.renew(setting, duration) {
            return false;
        }
        // The hand that wakes a display often passes its light sensor.
        let is_waking = self.purpose == Purpose::Waking && self.course.is_fading();
        if is_waking && duration >= self.course.time_left() {
            self.course.redirect();
            return true;
        }
        self.change(Purpose::Setting, duration)
    }

    pub(crate) fn dim(&mut self, share: Brightness, duration: Millis) -> bool {
        let purpose = match (self.wish.share.level, share) {
            // Ending a dimming that never began must not cut a fade short.
            (Brightness::FULL, Brightness::FULL) => return false,
            (_, Brightness::FULL) => Purpose::Waking,
            _ => Purpose::Share,
        };
        self.wish.share.renew(share, duration) && self.change(purpose, duration)
    }

    /// `limit` is the driver's.
    pub(crate) fn step(
        &mut self,
        direction: Direction,
        duration: Millis,
        floor: Brightness,
        limit: Brightness,
    ) {
        let (least, setting) = (self.wish.least, self.wish.setting.level);
        let steps = Steps {
            floor,
            least,
            setting,
        };
        let is_setting_on_its_way =
            self.course.is_fading() && matches!(self.purpose, Purpose::Setting | Purpose::Step);
        let light = if is_setting_on_its_way {
            self.course.light
        } else {
            self.aim()
        };
        let showing = match light.min(self.ceiling()).min(limit) {
            shown if shown == Brightness::OFF || shown == self.aim() => setting,
            shown => self.wish.setting_for(whole(shown, self.strain.share())),
        };
        let onward = steps.next(setting, direction);
        // Quick presses add up, and above a limit the setting can still be raised.
        let goes_onward = if is_setting_on_its_way {
            self.purpose == Purpose::Step && !direction.is_against(showing, onward)
        } else {
            direction == Direction::Up
        };
        let target = if goes_onward {
            onward
        } else {
            steps.next(showing, direction)
        };
        if self.wish.setting.renew(target, duration) {
            self.change(Purpose::Step, duration);
        }
    }

    pub(crate) fn set_ceiling(&mut self, ceiling: Brightness) -> bool {
        let is_new = core::mem::replace(&mut self.wish.ceiling, ceiling) != ceiling;
        // Lifting it again must not brighten a light that is on its way out.
        if is_new && self.is_fading_out() {
            self.course.redirect();
        }
        is_new
    }

    /// Notes a wipe. If that lowers the chip's share, the light follows at once.
    pub(crate) fn wiped(&mut self) {
        let before = self.strain.share();
        self.strain.wiped();
        if self.strain.share() < before {
            let left = whole(self.strain.share(), before);
            self.course.drop_to(part(self.course.light, left));
        }
    }

    /// Fades the light back after a derating. One that is dark starts as it was asked.
    pub(crate) fn come_back(&mut self) {
        if self.shown == Brightness::OFF {
            return self.course.redirect();
        }
        if !self.course.is_fading() {
            self.course.drop_to(self.shown);
        }
        self.change(Purpose::Share, self.course.time_left().max(COMING_BACK));
    }

    pub(crate) fn fade_out(&mut self, duration: Millis) {
        self.change(Purpose::FadeOut, duration);
    }

    /// For a change of power: ends any fade, and the next one starts no brighter than `level`.
    pub(crate) fn start_over(&mut self, level: Brightness) {
        self.wish.forget_times();
        self.purpose = Purpose::Setting;
        self.course.change_over(AT_ONCE);
        self.course.drop_to(level);
    }

    fn change(&mut self, purpose: Purpose, duration: Millis) -> bool {
        if self.purpose == Purpose::FadeOut {
            return false;
        }
        self.purpose = purpose;
        self.course.change_over(duration);
        if duration == AT_ONCE && purpose != Purpose::FadeOut {
            // For a fade that is asked before the next poll.
            self.course.drop_to(self.aim());
        }
        true
    }
}

/// The parts of a poll.
impl Dimming {
    pub(crate) fn is_fading_out(&self) -> bool {
        self.purpose == Purpose::FadeOut
    }

    /// Where the light is going, whatever the ceiling.
    pub(crate) fn aim(&self) -> Brightness {
        part(self.wish.light(), self.strain.share())
    }

    pub(crate) fn ceiling(&self) -> Brightness {
        part(self.wish.ceiling, self.strain.share())
    }

    /// Begins the change that was asked for; see [`Course::begin`].
    pub(crate) fn begin(
        &mut self,
        light: Option<Brightness>,
        floor: Brightness,
        fade_out_level: Brightness,
    ) {
        let (aim, ceiling) = (self.aim(), self.ceiling());
        let target = if self.is_fading_out() {
            self.course.drop_to(self.shown.min(ceiling));
            Target::AtMost(fade_out_level)
        } else {
            // A fade that will show starts from what shows. One that the ceiling hides loses nothing.
            if aim < ceiling {
                self.course.drop_to(self.shown.max(aim).min(ceiling));
            }
            Target::Exactly(aim)
        };
        self.course.begin(light, target, floor);
    }
}
