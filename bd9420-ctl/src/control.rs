//! The power sequence. This code moves the pins, which never wait, and only names the waits.
//!
//! ```text
//! up:    STB low, SEL and VREF set --StbLow--> STB high, PWM runs --SoftStart--> running
//! down:  STB low, PWM left running --Discharge--> PWM stopped
//! ```
//!
//! Soft start counts from the first PWM pulse, so a dark chip owes it until it is first lit. Only lit
//! LEDs drain the output, so a dark chip goes down with no wait.

use backlight_core::internal::{Power, Sequence, Stopwatch, Switch};
use backlight_core::{Brightness, Instant, Micros, Millis};
use embedded_hal::digital::OutputPin;

use crate::config::Config;
use crate::error::{Error, Outcome};
use crate::fault::{FaultPins, Protection};
use crate::groups::Grouping;
use crate::outputs::{Outputs, Pwm, Shown};
use crate::vref::VrefSource;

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

/// The power that was last asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wanted {
    On,
    /// On, and lit as asked before any output was written. An error then leaves nothing to lower.
    Adopted,
    /// Off, waiting for the discharge in whichever call comes next.
    Off,
    /// Off, with the discharge left to `poll_power_down`.
    OffPolled,
}

/// What the sequence waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wait {
    StbLow,
    /// VREF or a duty is falling; see [`Outputs`].
    Settling,
    SoftStart,
    Discharge,
}

#[derive(Debug)]
pub(crate) struct Control<STB, G, V> {
    /// It is "ready" once the soft start is over.
    pub(crate) stb: Switch<STB>,
    pub(crate) outputs: Outputs<G, V>,
    wanted: Wanted,
    pub(crate) config: Config,
}

/// Requests and questions.
impl<STB: OutputPin, G: Grouping, V: VrefSource> Control<STB, G, V> {
    pub(crate) const fn new(stb: STB, groups: G, vref: V, config: Config) -> Self {
        Self {
            stb: Switch::new(stb),
            outputs: Outputs::new(groups, vref, config.gap),
            wanted: Wanted::Off,
            config,
        }
    }

    pub(crate) const fn is_on(&self) -> bool {
        matches!(self.wanted, Wanted::On | Wanted::Adopted)
    }

    /// On a chip that is up already, this is a refresh.
    pub(crate) const fn ask_power_up(&mut self) {
        if self.stb.is_high() {
            self.stb.refresh();
        }
        self.outputs.forget();
        self.wanted = Wanted::On;
    }

    /// A chip that is lit is taken to have had its soft start.
    pub(crate) fn ask_adoption(&mut self, brightness: Brightness) {
        self.outputs.ask_all(brightness);
        if brightness == Brightness::OFF {
            self.stb.adopt();
        } else {
            self.stb.adopt_ready();
            self.outputs.pwm = Pwm::MayRun;
        }
        self.ask_power_up();
        self.wanted = Wanted::Adopted;
    }

    pub(crate) const fn ask_power_down(&mut self) {
        // The discharge is timed from here if STB does not fall.
        if self.is_on() {
            self.stb.stopwatch = Stopwatch::Reset;
        }
        self.wanted = Wanted::Off;
    }

    pub(crate) const fn ask_restart(&mut self) {
        if self.is_on() {
            self.stb.restart();
            self.outputs.forget();
        }
    }

    pub(crate) const fn ask_refresh(&mut self) {
        self.stb.refresh();
        self.outputs.forget();
    }

    /// The chip's state, given what its pins have `shown`. Over-voltage, a shorted output and a short
    /// on RT need neither PWM nor the end of the soft start.
    pub(crate) fn protection(&self, shown: Protection) -> Protection {
        let is_starting = || !self.stb.is_high() || self.outputs.is_lit();
        if self.stb.is_ready() || shown.is_fault() {
            shown
        } else if self.is_on() && is_starting() {
            Protection::Interrupted
        } else {
            Protection::NotObservable
        }
    }

    pub(crate) fn is_blind(&self, index: usize) -> bool {
        !(self.stb.is_ready() && self.outputs.pulses_last(index, &self.config.detection))
    }

    /// The wait after which the pins tell how a restart went.
    pub(crate) fn settle_time<RT, OVP>(&self, pins: &FaultPins<RT, OVP>) -> Micros {
        pins.settle_time.unwrap_or(self.config.longest_latch_time)
    }
}

/// The two ways through the sequence.
impl<STB: OutputPin, G: Grouping, V: VrefSource> Control<STB, G, V> {
    fn go_up(&mut self) -> Outcome<Option<Wait>, STB::Error, G::Error, V::Error> {
        self.outputs.check()?;
        let shows_the_request = core::mem::replace(&mut self.wanted, Wanted::On) == Wanted::Adopted;
        let wait = self.prepare().and_then(|()| self.light_up());
        // The first error is the one to report, but what still works must lower the light.
        if wait.is_err() && !shows_the_request && self.dim().is_err() && !self.outputs.is_lit() {
            self.stb.cut();
        }
        wait
    }

    /// What must precede a rise of STB.
    fn prepare(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        if self.stb.is_cut() {
            self.dim()?;
            self.outputs.prepare()?;
            self.stb.adopt();
            if let Err(error) = self.stb.step(Power::On) {
                // It may still be low, with a discharge under way.
                self.stb.cut();
                return Err(Error::Stb(error));
            }
        } else if !self.stb.is_high() {
            // While STB is low, a running PWM is left as it is: the LEDs drain VOUT.
            if self.outputs.pwm == Pwm::Stopped {
                self.outputs.stop()?;
            }
            self.stb.step(Power::Off).map_err(Error::Stb)?;
        }
        self.outputs.prepare()
    }

    /// Lowers the light by the duties alone. Unless STB is surely high, no PWM may stop.
    fn dim(&mut self) -> Outcome<(), STB::Error, G::Error, V::Error> {
        self.outputs.dim(if self.stb.is_high() { 0 } else { 1 })
    }

    fn light_up(&mut self) -> Outcome<Option<Wait>, STB::Error, G::Error, V::Error> {
        let has_old_duties = !self.stb.is_high() && self.outputs.pwm == Pwm::MayRun;
        self.stb.step(Power::On).map_err(Error::Stb)?;
        if !self.stb.is_high() {
            return Ok(Some(Wait::StbLow));
        }
        let shown = self.outputs.show();
        if shown.is_err() && has_old_duties {
            // They may be far brighter than the request.
            self.stb.cut();
        }
        if shown? == Shown::MustSettle {
            return Ok(Some(Wait::Settling));
        }
        let starting = self.outputs.pwm == Pwm::MayRun && !self.stb.is_ready();
        Ok(starting.then_some(Wait::SoftStart))
    }

    /// If STB keeps failing, the PWMs end the light. They still run for the discharge first, since a
    /// write that failed may have lowered STB all the same.
    fn go_down(&mut self) -> Outcome<Option<Wait>, STB::Error, G::Error, V::Error> {
        if self.outputs.pwm == Pwm::Stopped {
            let stopped = self.outputs.stop();
            self.stb.step(Power::Off).map_err(Error::Stb)?;
            return stopped.map(|()| None);
        }
        let lowered = self.stb.step(Power::Off).map_err(Error::Stb);
        if self.wanted == Wanted::OffPolled || self.stb.step(Power::Off).is_ok() {
            lowered?;
        }
        Ok((self.wanted == Wanted::Off).then_some(Wait::Discharge))
    }

    pub(crate) fn poll_power_down(
        &mut self,
        now: Instant,
    ) -> Outcome<Discharge, STB::Error, G::Error, V::Error> {
        self.ask_power_down();
        self.wanted = Wanted::OffPolled;
        if self.outputs.pwm == Pwm::MayRun {
            let lowered = self.go_down();
            self.stb.stopwatch.start();
            if let Some(left) = self.stb.stopwatch.left(self.config.discharge_time, now) {
                return lowered.map(|_| Discharge::Wait(left));
            }
            self.waited(Wait::Discharge);
        }
        self.go_down()?;
        Ok(Discharge::Done)
    }
}

impl<STB: OutputPin, G: Grouping, V: VrefSource> Sequence for Control<STB, G, V> {
    type Error = Error<STB::Error, G::Error, V::Error>;
    type Wait = Wait;

    fn advance(&mut self) -> Result<Option<Wait>, Self::Error> {
        if self.is_on() {
            self.go_up()
        } else {
            self.go_down()
        }
    }

    fn time(&self, wait: Wait) -> Micros {
        match wait {
            Wait::StbLow => self.config.low_time,
            Wait::Settling => self.config.vref_settle_time,
            Wait::SoftStart => self.config.start_up_time,
            Wait::Discharge => self.config.discharge_time,
        }
    }

    fn waited(&mut self, wait: Wait) {
        self.outputs.settled();
        match wait {
            Wait::StbLow | Wait::SoftStart => self.stb.waited(),
            Wait::Settling => {}
            // Nothing is left to drain, so the next `advance` stops the PWMs.
            Wait::Discharge => self.outputs.pwm = Pwm::Stopped,
        }
    }

    fn stopwatch(&mut self, wait: Wait) -> &mut Stopwatch {
        match wait {
            Wait::Settling => &mut self.outputs.settling,
            Wait::StbLow | Wait::SoftStart | Wait::Discharge => &mut self.stb.stopwatch,
        }
    }
}
