//! The chip's rules. This code moves the pins, which never wait, and hands every wait to a shell.

use core::cmp::Ordering;

use backlight_core::internal::{Power, Sent, Switch};
use backlight_core::{AnalogOutput, Brightness, Fade, Instant, Micros, Millis};
use embedded_hal::digital::OutputPin;

use crate::groups::sealed::Group as _;
use crate::{AnalogVref, Config, Error, FaultPins, Grouping, Protection, Vref, VrefSource};

/// How far [`poll_power_down`](crate::Bd9420::poll_power_down) has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub enum Discharge {
    /// PWM is still draining the output. Poll again after this time; sooner does no harm.
    Wait(Millis),
    /// STB is low and PWM has stopped.
    Done,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Request {
    On,
    /// Off, waiting for the discharge in whichever call comes next.
    Off,
    /// Off, with the discharge timed by the caller's polls.
    OffPolled,
}

/// Whether current may be flowing, and so whether a shutdown must wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pwm {
    Stopped,
    MayRun,
}

/// Soft start counts from the first PWM pulse after STB rises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SoftStart {
    Owed,
    Over,
}

/// What has been lowered since the last wait, and may not have got there yet.
#[derive(Clone, Copy, Debug)]
struct Lagging {
    vref: bool,
    duty: bool,
}

impl Lagging {
    const NOTHING: Self = Self {
        vref: false,
        duty: false,
    };
}

/// What `advance` waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wait {
    StbLow,
    Settling,
    SoftStart,
    Discharge,
}

/// The result of a call, with the errors of the three parts.
pub(crate) type Outcome<T, STB, G, V> = Result<T, Error<STB, G, V>>;

// Small fields first, where a Cortex-M0+ reaches them with one instruction, and those that start
// as zero together, so that they need no call of `memset`.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Control<STB, G, V> {
    levels: [Brightness; 3],
    pwm: Pwm,
    soft_start: SoftStart,
    lagging: Lagging,
    request: Request,
    sel_is_set: bool,
    duties: [Sent; 3],
    pub(crate) stb: Switch<STB>,
    config: Config,
    pub(crate) groups: G,
    pub(crate) vref: V,
    draining_since: Option<Instant>,
}

impl<STB: OutputPin, G: Grouping, V: VrefSource> Control<STB, G, V> {
    pub(crate) const fn new(stb: STB, groups: G, vref: V, config: Config) -> Self {
        Self {
            stb: Switch::new(stb),
            groups,
            vref,
            request: Request::Off,
            pwm: Pwm::Stopped,
            soft_start: SoftStart::Owed,
            lagging: Lagging::NOTHING,
            sel_is_set: false,
            levels: [Brightness::OFF; 3],
            duties: [Sent::UNKNOWN; 3],
            draining_since: None,
            config,
        }
    }

    pub(crate) fn ask_power_up(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        if !self.vref.is_covered() {
            return Err(Error::AnalogRange);
        }
        self.request = Request::On;
        self.draining_since = None;
        Ok(())
    }

    pub(crate) const fn ask_power_down(&mut self) {
        self.request = Request::Off;
    }

    pub(crate) const fn ask_restart(&mut self) {
        if matches!(self.request, Request::On) {
            self.stb.restart();
        }
    }

    pub(crate) fn ask_all(&mut self, brightness: Brightness) {
        self.levels = [brightness; 3];
    }

    /// A fade for each group, from its own level.
    pub(crate) fn fades(&self, target: Brightness, duration: Millis) -> [Fade; 3] {
        self.levels.map(|level| Fade::new(level, target, duration))
    }

    pub(crate) fn ask_faded(&mut self, fades: &[Fade; 3], elapsed: Millis) {
        self.levels = fades.map(|fade| fade.at(elapsed));
    }

    pub(crate) fn ask_group(&mut self, group: G::Group, brightness: Brightness) {
        self.levels[group.index()] = brightness;
    }

    pub(crate) fn level(&self, group: G::Group) -> Brightness {
        self.levels[group.index()]
    }

    pub(crate) fn brightest(&self) -> Brightness {
        self.levels
            .iter()
            .take(G::COUNT)
            .copied()
            .fold(Brightness::OFF, Brightness::max)
    }

    /// Whether STB is high and soft start is over, so that RT and OVP mean something.
    const fn is_running(&self) -> bool {
        self.stb.is_high() && matches!(self.soft_start, SoftStart::Over)
    }

    /// The state of a chip that is not running, whose pins mean nothing.
    pub(crate) fn idle_state(&self) -> Option<Protection> {
        let starting = !self.stb.is_high() || self.brightest() != Brightness::OFF;
        if self.is_running() {
            None
        } else if self.request == Request::On && starting {
            Some(Protection::Interrupted)
        } else {
            Some(Protection::NotObservable)
        }
    }

    pub(crate) fn is_blind(&self, group: G::Group) -> bool {
        let top = self.groups.top(group.index());
        let duty = self.duties[group.index()].get().unwrap_or(0);
        !self.is_running() || duty <= self.config.four_clocks.whole_counts(top)
    }

    /// The wait after which the pins tell how a restart went.
    pub(crate) fn settle_time<RT, OVP>(&self, pins: &FaultPins<RT, OVP>) -> Micros {
        pins.settle_time.unwrap_or(self.config.longest_latch_time)
    }

    /// Moves the pins towards the request, as far as the next wait.
    pub(crate) fn advance(&mut self) -> Outcome<Option<Wait>, STB::Error, G::Error, V::Error> {
        let on = self.request == Request::On;
        if !on {
            self.stb.step(Power::Off).map_err(Error::Stb)?;
        }
        if !self.stb.is_high() {
            self.soft_start = SoftStart::Owed;
            // While STB is low, a running PWM is left as it is: the LEDs drain VOUT.
            if self.pwm == Pwm::Stopped {
                self.write_duties(Brightness::OFF)?;
            } else if self.request == Request::Off {
                return Ok(Some(Wait::Discharge));
            }
        }
        if !on {
            return Ok(None);
        }

        if !self.sel_is_set {
            self.groups.select().map_err(Error::Groups)?;
            self.sel_is_set = true;
        }
        // Current falls before the duties change and rises after, so that no group flashes.
        let brightest = self.brightest();
        let vref = self.vref.vref(brightest);
        if self.pwm == Pwm::Stopped || vref <= self.vref.ceiling() {
            self.lagging.vref |= vref < self.vref.ceiling();
            self.vref.write(vref).map_err(Error::Vref)?;
        }
        self.stb.step(Power::On).map_err(Error::Stb)?;
        if !self.stb.is_high() {
            return Ok(Some(Wait::StbLow));
        }
        if V::HYBRID {
            if self.lagging.vref && self.a_duty_may_move(Ordering::Greater, brightest) {
                return Ok(Some(Wait::Settling));
            }
            self.lagging.duty |= self.a_duty_may_move(Ordering::Less, brightest);
        }
        self.write_duties(brightest)?;
        if V::HYBRID && self.lagging.duty && vref > self.vref.ceiling() {
            return Ok(Some(Wait::Settling));
        }
        self.vref.write(vref).map_err(Error::Vref)?;

        let starting = self.pwm == Pwm::MayRun && self.soft_start == SoftStart::Owed;
        Ok(starting.then_some(Wait::SoftStart))
    }

    pub(crate) const fn time(&self, wait: Wait) -> Micros {
        match wait {
            Wait::StbLow => self.config.low_time,
            Wait::Settling => self.config.vref_settle_time,
            Wait::SoftStart => self.config.start_up_time,
            Wait::Discharge => self.config.discharge_time,
        }
    }

    /// Notes that a wait which `advance` returned is over.
    pub(crate) const fn waited(&mut self, wait: Wait) {
        self.lagging = Lagging::NOTHING;
        match wait {
            Wait::StbLow => self.stb.waited(),
            Wait::Settling => {}
            Wait::SoftStart => self.soft_start = SoftStart::Over,
            Wait::Discharge => self.pwm = Pwm::Stopped,
        }
    }

    pub(crate) fn poll_power_down(
        &mut self,
        now: Instant,
    ) -> Outcome<Discharge, STB::Error, G::Error, V::Error> {
        self.request = Request::OffPolled;
        self.advance()?;
        if self.pwm == Pwm::MayRun {
            // One tick more, since the first may have been almost over when STB fell.
            let needed = self.config.discharge_time.get().div_ceil(1_000) + 1;
            let elapsed = now.since(*self.draining_since.get_or_insert(now)).get();
            if elapsed < needed {
                return Ok(Discharge::Wait(Millis::new(needed - elapsed)));
            }
            self.waited(Wait::Discharge);
            self.advance()?;
        }
        Ok(Discharge::Done)
    }

    /// A group's duty, with its level capped at `brightest`; so `OFF` stops them all.
    fn duty(&self, index: usize, brightest: Brightness) -> u16 {
        let share = self
            .vref
            .duty(brightest.min(self.levels[index % 3]), brightest);
        share.to_duty(self.groups.top(index), 0)
    }

    fn a_duty_may_move(&self, direction: Ordering, brightest: Brightness) -> bool {
        (0..G::COUNT).zip(self.duties).any(|(index, sent)| {
            sent.get()
                .is_none_or(|sent| self.duty(index, brightest).cmp(&sent) == direction)
        })
    }

    fn write_duties(
        &mut self,
        brightest: Brightness,
    ) -> Outcome<(), STB::Error, G::Error, V::Error> {
        if brightest != Brightness::OFF {
            self.pwm = Pwm::MayRun;
        }
        for index in 0..G::COUNT {
            let duty = self.duty(index, brightest);
            self.duties[index]
                .update(duty, |duty| self.groups.drive(index, duty))
                .map_err(Error::Groups)?;
        }
        if brightest == Brightness::OFF {
            self.pwm = Pwm::Stopped;
        }
        Ok(())
    }
}

impl<STB: OutputPin, G: Grouping, A: AnalogOutput> Control<STB, G, AnalogVref<A>> {
    pub(crate) fn ask_vref(&mut self, vref: Vref) -> Outcome<(), STB::Error, G::Error, A::Error> {
        if !self.vref.covers(vref) {
            return Err(Error::AnalogRange);
        }
        self.vref.level = vref;
        Ok(())
    }
}
