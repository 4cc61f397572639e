//! SEL, the PWMs and VREF: the brightness of each group, and the order in which it is written.
//!
//! A group's light is its duty times the current that VREF sets. So that none flashes, a change goes
//! in three moves, with a wait before a rise if the fall ahead of it may still be under way:
//!
//! ```text
//! VREF falls --settle--> the duties change --settle--> VREF rises
//! ```

use core::cmp::Ordering;

use backlight_core::internal::{HeldVoltage, Pulse, Sent, Stopwatch, least_light};
use backlight_core::{Brightness, Fade, Millis};

use crate::error::{Error, Outcome};
use crate::groups::Grouping;
use crate::groups::sealed::Group as _;
use crate::vref::{Vref, VrefSource};

/// Whether current may be flowing, and so whether a shutdown must wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pwm {
    Stopped,
    MayRun,
}

/// How far [`Outputs::show`] got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shown {
    All,
    MustSettle,
}

/// What has been lowered since the last wait, and may not have got there yet.
#[derive(Clone, Copy, Debug)]
struct Falling {
    vref: bool,
    duty: bool,
}

impl Falling {
    const NOTHING: Self = Self {
        vref: false,
        duty: false,
    };
}

#[derive(Debug)]
pub(crate) struct Outputs<G, V> {
    pub(crate) groups: G,
    pub(crate) vref: V,
    /// What was asked of each group.
    pub(crate) levels: [Brightness; 3],
    pub(crate) pwm: Pwm,
    /// Times the wait for what is falling.
    pub(crate) settling: Stopwatch,
    falling: Falling,
    sel_is_set: bool,
    duties: [Sent; 3],
    voltage: HeldVoltage,
    gap: Pulse,
}

/// Requests and questions.
impl<G: Grouping, V: VrefSource> Outputs<G, V> {
    pub(crate) const fn new(groups: G, vref: V, gap: Pulse) -> Self {
        Self {
            groups,
            vref,
            levels: [Brightness::OFF; 3],
            pwm: Pwm::Stopped,
            settling: Stopwatch::Reset,
            falling: Falling::NOTHING,
            sel_is_set: false,
            duties: [Sent::UNKNOWN; 3],
            voltage: HeldVoltage::UNKNOWN,
            gap,
        }
    }

    pub(crate) fn ask_all(&mut self, brightness: Brightness) {
        self.levels = [brightness; 3];
    }

    pub(crate) fn ask_group(&mut self, group: G::Group, brightness: Brightness) {
        self.levels[group.index()] = brightness;
    }

    /// Has every output written again.
    pub(crate) const fn forget(&mut self) {
        self.sel_is_set = false;
        self.duties = [Sent::UNKNOWN; 3];
        self.voltage.forget();
    }

    /// Notes that what was falling has had its time.
    pub(crate) const fn settled(&mut self) {
        self.falling = Falling::NOTHING;
    }

    pub(crate) fn check<STB>(&self) -> Outcome<(), STB, G::Error, V::Error> {
        if !self.vref.is_covered() {
            Err(Error::AnalogRange)
        } else if (0..G::COUNT).any(|index| self.groups.top(index) == 0) {
            Err(Error::PwmRange)
        } else {
            Ok(())
        }
    }

    pub(crate) fn level(&self, group: G::Group) -> Brightness {
        self.levels[group.index()]
    }

    pub(crate) fn brightest(&self) -> Brightness {
        let levels = self.levels.iter().take(G::COUNT);
        levels.copied().fold(Brightness::OFF, Brightness::max)
    }

    pub(crate) fn is_lit(&self) -> bool {
        let levels = &self.levels[..G::COUNT];
        levels.iter().any(|&level| level != Brightness::OFF)
    }

    pub(crate) fn floor(&self) -> Brightness {
        let one_count = least_light(1, self.least_top());
        Brightness::linear(one_count.to_duty(self.vref.least_current().to_linear(), 1))
    }

    /// A fade for each group, from its own level.
    pub(crate) fn fades(&self, target: Brightness, duration: Millis) -> [Fade; 3] {
        let floor = self.floor();
        self.levels
            .map(|level| Fade::new(level, target, duration).with_floor(floor))
    }

    /// Whether the pulses of the group at `index` are known to last `pulse`.
    pub(crate) fn pulses_last(&self, index: usize, pulse: &Pulse) -> bool {
        let least = pulse.counts(self.groups.top(index)).max(1);
        self.duties[index % 3].get().unwrap_or(0) >= least
    }

    fn least_top(&self) -> u16 {
        (0..G::COUNT).fold(u16::MAX, |least, index| least.min(self.groups.top(index)))
    }

    /// A group's duty, with its level capped at `brightest`; so `OFF` stops them all.
    fn duty(&self, index: usize, brightest: Brightness) -> u16 {
        let top = self.groups.top(index);
        let level = self.levels.get(index).copied().unwrap_or_default();
        let level = level.min(brightest);
        let most = top.saturating_sub(self.gap.counts(top)).max(1);
        self.vref.duty(level, brightest).to_duty(top, 0).min(most)
    }

    fn is_rewrite(&self) -> bool {
        (self.duties.iter().take(G::COUNT)).any(|sent| sent.get().is_none())
    }

    fn a_duty_may_move(&self, direction: Ordering, brightest: Brightness) -> bool {
        (0..G::COUNT).zip(&self.duties).any(|(index, sent)| {
            sent.get()
                .is_none_or(|sent| self.duty(index, brightest).cmp(&sent) == direction)
        })
    }
}

/// Writes.
impl<G: Grouping, V: VrefSource> Outputs<G, V> {
    /// The first move, which must also precede a rise of STB: SEL, and VREF unless it has to wait.
    pub(crate) fn prepare<STB>(&mut self) -> Outcome<(), STB, G::Error, V::Error> {
        if !self.sel_is_set {
            self.groups.select().map_err(Error::Groups)?;
            self.sel_is_set = true;
        }
        let mut millivolts = self.vref.vref(self.brightest()).0;
        if self.pwm == Pwm::MayRun || self.falling.duty {
            millivolts = self.voltage.without_rising(millivolts);
        }
        if V::HYBRID && self.voltage.may_fall_to(millivolts) {
            // Duties that wait only to be written again are no rise, and a falling fade must not keep
            // them waiting to its end.
            if !(self.falling.vref && self.is_rewrite()) {
                self.settling = Stopwatch::Reset;
            }
            self.falling.vref = true;
        }
        self.write_vref(millivolts)
    }

    /// The other two moves.
    pub(crate) fn show<STB>(&mut self) -> Outcome<Shown, STB, G::Error, V::Error> {
        let brightest = self.brightest();
        if V::HYBRID {
            if self.falling.vref && self.a_duty_may_move(Ordering::Greater, brightest) {
                return Ok(Shown::MustSettle);
            }
            if self.a_duty_may_move(Ordering::Less, brightest) {
                // Nor may one rewrite after another keep VREF waiting.
                if !(self.falling.duty && self.is_rewrite()) {
                    self.settling = Stopwatch::Reset;
                }
                self.falling.duty = true;
            }
        }
        self.write_duties(brightest, 0)?;
        let millivolts = self.vref.vref(brightest).0;
        if V::HYBRID && self.falling.duty && self.voltage.without_rising(millivolts) < millivolts {
            return Ok(Shown::MustSettle);
        }
        self.write_vref(millivolts)?;
        Ok(Shown::All)
    }

    /// Holds every PWM low.
    pub(crate) fn stop<STB>(&mut self) -> Outcome<(), STB, G::Error, V::Error> {
        self.write_duties(Brightness::OFF, 0)
    }

    /// After an error, lowers the light by the duties alone, whatever VREF holds. No PWM that runs
    /// goes below `least` counts, and none that has stopped is started.
    pub(crate) fn dim<STB>(&mut self, least: u16) -> Outcome<(), STB, G::Error, V::Error> {
        if self.pwm == Pwm::Stopped {
            return self.stop();
        }
        let mut brightest = self.brightest();
        if V::HYBRID && self.is_lit() {
            if self.falling.vref || self.voltage.may_fall_to(self.vref.vref(brightest).0) {
                brightest = Brightness::FULL;
            }
            (self.falling.duty, self.settling) = (true, Stopwatch::Reset);
        }
        self.write_duties(brightest, least)
    }

    fn write_vref<STB>(&mut self, millivolts: u16) -> Outcome<(), STB, G::Error, V::Error> {
        if !V::WIRED {
            return Ok(());
        }
        self.voltage
            .update(millivolts, |millivolts| self.vref.write(Vref(millivolts)))
            .map_err(Error::Vref)
    }

    /// A PWM that fails does not keep the others from being written.
    fn write_duties<STB>(
        &mut self,
        brightest: Brightness,
        least: u16,
    ) -> Outcome<(), STB, G::Error, V::Error> {
        if brightest != Brightness::OFF {
            self.pwm = Pwm::MayRun;
        }
        let mut result = Ok(());
        for index in 0..G::COUNT {
            let duty = self.duty(index, brightest).max(least);
            let written = self.duties[index].update(duty, |duty| self.groups.drive(index, duty));
            result = result.and(written);
        }
        if result.is_ok() && brightest == Brightness::OFF && least == 0 {
            self.pwm = Pwm::Stopped;
        }
        result.map_err(Error::Groups)
    }
}
