//! The power sequence. This code moves the pins, which never wait, and only names the waits.
//!
//! ```text
//! up:    STB low, SEL and VREF set --StbLow--> STB high, PWM runs --SoftStart--> running
//! down:  STB low, PWM left running --Discharge--> PWM stopped
//! ```
//!
//! Soft start counts from the first PWM pulse, so a dark chip owes it until it is first lit. Only lit
//! LEDs drain the output, so a dark chip goes down with no wait.

use backlight_core::internal::{
    Power, Sequence, Stopwatch, Switch, SwitchWait, next_wait, step, twice,
};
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
    /// Off, waiting for the discharge in whichever call comes next.
    Off,
    /// Off, with the discharge left to `poll_power_down`.
    OffPolled,
    /// Off, and STB has not fallen in all of the discharge time.
    OffOverdue,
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
        matches!(self.wanted, Wanted::On)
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
        self.outputs.adopt(brightness);
        if brightness == Brightness::OFF {
            self.stb.adopt();
        } else {
            self.stb.adopt_ready();
        }
        self.ask_power_up();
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
        if !self.stb.is_high() {
            self.outputs.hold()?;
            self.stb.step(Power::Off).map_err(Error::Stb)?;
        }
        self.outputs.prepare()?;
        self.stb.step(Power::On).map_err(Error::Stb)?;
        if !self.stb.is_high() {
            return Ok(Some(Wait::StbLow));
        }
        if self.outputs.show()? == Shown::MustSettle {
            return Ok(Some(Wait::Settling));
        }
        let is_starting = self.outputs.pwm != Pwm::Stopped && !self.stb.is_ready();
        Ok(is_starting.then_some(Wait::SoftStart))
    }

    fn go_down(&mut self) -> Outcome<Option<Wait>, STB::Error, G::Error, V::Error> {
        if self.outputs.pwm == Pwm::Stopped {
            self.outputs.stop()?;
        }
        self.stb.step(Power::Off).map_err(Error::Stb)?;
        Ok(self.discharge())
    }

    /// The wait that PWMs which may be running need before they stop.
    fn discharge(&self) -> Option<Wait> {
        let is_due = self.outputs.pwm != Pwm::Stopped && self.wanted != Wanted::OffPolled;
        is_due.then_some(Wait::Discharge)
    }

    pub(crate) fn poll_power_down(
        &mut self,
        now: Instant,
    ) -> Outcome<Discharge, STB::Error, G::Error, V::Error> {
        self.ask_power_down();
        let mut result = Ok(());
        // The discharge counts from this call, and not from the next.
        let wait = next_wait(self, &mut result).and_then(|_| {
            self.stb.stopwatch.start();
            step(self, now, &mut result)
        });
        self.wanted = Wanted::OffPolled;
        result.map(|()| wait.map_or(Discharge::Done, |(_, left)| Discharge::Wait(left)))
    }
}

/// After an error.
impl<STB: OutputPin, G: Grouping, V: VrefSource> Control<STB, G, V> {
    /// The duties lower the light. Where a PWM cannot end it, or would bring back an old one, STB falls.
    fn dim(&mut self) -> Option<Wait> {
        // Unless STB is surely high, a discharge may be under way, and no PWM may stop.
        let least = if self.stb.is_high() { 0 } else { 1 };
        if let Ok(shown) = twice(|| self.outputs.dim::<STB::Error>(least)) {
            return (shown == Shown::MustSettle).then_some(Wait::Settling);
        }
        if self.outputs.give_up() {
            let _ = self.stb.step(Power::Off);
        }
        None
    }

    /// Where STB cannot end the light, the PWMs do. They run for the discharge time first, since a write
    /// that failed may have lowered STB all the same.
    fn end(&mut self) -> Option<Wait> {
        if self.stb.is_low() || twice(|| self.stb.step(Power::Off)).is_ok() {
            return None;
        }
        if self.wanted != Wanted::OffOverdue {
            return self.discharge();
        }
        let _ = self.outputs.stop::<STB::Error>();
        None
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

    fn make_safe(&mut self, error: &Self::Error) -> Option<Wait> {
        match error {
            Error::AnalogRange | Error::PwmRange => None,
            _ if self.is_on() => self.dim(),
            _ => self.end(),
        }
    }

    fn timer(&mut self, wait: Wait) -> (Micros, &mut Stopwatch) {
        match wait {
            Wait::StbLow => (self.config.low_time, &mut self.stb.stopwatch),
            Wait::Settling => (self.config.vref_settle_time, &mut self.outputs.settling),
            Wait::SoftStart => (self.config.start_up_time, &mut self.stb.stopwatch),
            Wait::Discharge => (self.config.discharge_time, &mut self.stb.stopwatch),
        }
    }

    fn waited(&mut self, wait: Wait) {
        self.outputs.settled();
        match wait {
            Wait::StbLow => self.stb.waited(SwitchWait::Low),
            Wait::SoftStart => self.stb.waited(SwitchWait::StartUp),
            Wait::Settling => {}
            // Nothing is left to drain, so the next `advance` stops the PWMs.
            Wait::Discharge if self.stb.is_low() => self.outputs.pwm = Pwm::Stopped,
            Wait::Discharge => self.wanted = Wanted::OffOverdue,
        }
    }
}
