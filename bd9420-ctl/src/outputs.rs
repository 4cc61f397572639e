//! SEL, the PWMs and VREF: the brightness of each group, and the order in which it is written.
//!
//! A group's light is its duty times the current that VREF sets. So that none flashes, a change goes
//! in three moves, with a wait before a rise if the fall ahead of it may still be under way:
//!
//! ```text
//! VREF falls --settle--> the duties change --settle--> VREF rises
//! ```

use core::cmp::Ordering;

use backlight_core::internal::{HeldVoltage, Pulse, Sent, Stopwatch, least_light, twice};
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
    /// They may run with duties from before STB fell, which may be far brighter than the request.
    Stale,
    /// STB was lowered for one that is dead, and may not rise until all have been written.
    Stuck,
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

    /// Takes the outputs to show `brightness` already. VREF may have been set only just now.
    pub(crate) fn adopt(&mut self, brightness: Brightness) {
        self.ask_all(brightness);
        if brightness != Brightness::OFF {
            self.pwm = Pwm::MayRun;
            self.voltage = HeldVoltage::adopted(self.vref.vref(brightness).0);
            self.falling.vref = true;
        }
    }

    /// After a PWM has proved dead: whether STB must fall, since it may show a light that must not be.
    pub(crate) fn give_up(&mut self) -> bool {
        if self.pwm == Pwm::Stale || (self.pwm == Pwm::MayRun && !self.is_lit()) {
            self.pwm = Pwm::Stuck;
        }
        self.pwm != Pwm::MayRun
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
    /// While STB is low, PWMs that run are left as they are: the LEDs drain VOUT.
    pub(crate) fn hold<STB>(&mut self) -> Outcome<(), STB, G::Error, V::Error> {
        match self.pwm {
            Pwm::Stopped => return self.stop(),
            Pwm::Stuck => self.write_duties(Brightness::OFF, 1)?,
            Pwm::MayRun | Pwm::Stale => {}
        }
        self.pwm = Pwm::Stale;
        Ok(())
    }

    /// SEL and the first move, which must also precede a rise of STB.
    pub(crate) fn prepare<STB>(&mut self) -> Outcome<(), STB, G::Error, V::Error> {
        if !self.sel_is_set {
            self.groups.select().map_err(Error::Groups)?;
            self.sel_is_set = true;
        }
        self.lower_vref()
    }

    /// The other two moves.
    pub(crate) fn show<STB>(&mut self) -> Outcome<Shown, STB, G::Error, V::Error> {
        let brightest = self.brightest();
        if self.change_duties(brightest, 0)? == Shown::MustSettle {
            return Ok(Shown::MustSettle);
        }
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

    /// After an error: the first two moves, which only a PWM can fail. No PWM that runs goes below
    /// `least` counts, and none that has stopped is started.
    pub(crate) fn dim<STB>(&mut self, least: u16) -> Outcome<Shown, STB, G::Error, V::Error> {
        if self.pwm == Pwm::Stopped {
            return self.stop().map(|()| Shown::All);
        }
        let brightest = self.brightest();
        if V::WIRED && twice(|| self.lower_vref::<STB>()).is_err() {
            // There is no fall to wait for.
            self.falling.vref = false;
            let vref = self.vref.vref(brightest);
            if self.is_lit() && self.voltage.may_fall_to(vref.0) {
                return self.dim_at_greatest_current(vref, least);
            }
        }
        self.change_duties(brightest, least)
    }

    /// For a VREF that cannot fall to `vref`, and may be anywhere above it.
    fn dim_at_greatest_current<STB>(
        &mut self,
        vref: Vref,
        least: u16,
    ) -> Outcome<Shown, STB, G::Error, V::Error> {
        let asked = self.levels;
        self.levels = asked.map(|level| V::at_greatest_current(level, vref));
        let shown = self.change_duties(Brightness::FULL, least);
        self.levels = asked;
        shown
    }

    /// Writes VREF, but holds back a rise for which the duties are not ready.
    fn lower_vref<STB>(&mut self) -> Outcome<(), STB, G::Error, V::Error> {
        let mut millivolts = self.vref.vref(self.brightest()).0;
        if self.pwm != Pwm::Stopped || self.falling.duty {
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

    /// Writes the duties, unless one that rises must wait for VREF.
    fn change_duties<STB>(
        &mut self,
        brightest: Brightness,
        least: u16,
    ) -> Outcome<Shown, STB, G::Error, V::Error> {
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
        self.write_duties(brightest, least).map(|()| Shown::All)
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
        let mut result = Ok(());
        for index in 0..G::COUNT {
            let duty = self.duty(index, brightest).max(least);
            let written = self.duties[index].update(duty, |duty| self.groups.drive(index, duty));
            result = result.and(written);
        }
        self.pwm = match (brightest, least) {
            _ if result.is_err() && self.pwm != Pwm::Stopped => self.pwm,
            (Brightness::OFF, 0) => Pwm::Stopped,
            _ => Pwm::MayRun,
        };
        result.map_err(Error::Groups)
    }
}
