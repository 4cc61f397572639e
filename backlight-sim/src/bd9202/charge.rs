//! The charge on the boost's output, and the faults that the chip reads from its voltage.
//!
//! While any channel is on, the boost steers the lowest LED pin to 0.75 V. It raises the output with
//! its spare current, and only the lit strings can lower it. An open string's pin stays at 0 V, so the
//! output then rises until a protection acts. While all channels are off, the OVP divider drains it.

use std::collections::BTreeSet;

use super::boost::Boost;
use super::config::{Config, filter_time};
use super::registers::FULL;
use super::terms::{Channel, Fault};
use crate::time::{Nanos, Timer, earliest};

// At an LED pin.
const CONTROL_VOLTS: f64 = 0.75;
const SHORT_VOLTS: f64 = 4.0;
// At the OVP pin.
const OPEN_VOLTS: f64 = 1.7;
const OVP_VOLTS: f64 = 2.0;
/// An output that is this close to where it belongs needs no following from pulse to pulse.
const RIPPLE_VOLTS: f64 = 0.01;

/// What the rest of the chip does to the output.
pub(super) struct Load<'a> {
    /// For how many clocks of a period each channel is on.
    pub(super) clocks: [u16; 8],
    pub(super) period: Nanos,
    /// The time since the counter's wrap.
    pub(super) phase: Nanos,
    /// The current of one string.
    pub(super) amps: f64,
    /// That current with VSET at 2 V.
    pub(super) full_amps: f64,
    pub(super) faults: &'a BTreeSet<Fault>,
}

impl Load<'_> {
    fn pulse(&self, channel: Channel) -> Nanos {
        self.period * Nanos::from(self.clocks[channel as usize]) / Nanos::from(FULL)
    }

    /// The voltage across a healthy string.
    fn string_volts(&self, boost: &Boost) -> f64 {
        boost.string_volts - boost.string_ohms * (self.full_amps - self.amps)
    }

    /// The channels that are still on at `phase`, each with its string's voltage, which is infinite for
    /// an open one.
    fn strings_at(&self, phase: Nanos, boost: &Boost) -> impl Iterator<Item = (Channel, f64)> {
        let lit = (Channel::ALL.into_iter()).filter(move |&channel| self.pulse(channel) > phase);
        lit.map(|channel| {
            let volts = if self.faults.contains(&Fault::LedOpen(channel)) {
                f64::INFINITY
            } else if self.faults.contains(&Fault::LedShort(channel)) {
                self.string_volts(boost) - boost.bridged_volts
            } else {
                self.string_volts(boost)
            };
            (channel, volts)
        })
    }

    /// The time until a channel next turns on or off.
    fn next_edge(&self) -> Nanos {
        let ends = Channel::ALL.map(|channel| self.pulse(channel)).into_iter();
        let next = ends.filter(|&end| end > self.phase).min();
        next.unwrap_or(self.period) - self.phase
    }
}

/// Where the output is heading.
#[derive(Clone, Copy, Debug)]
enum Course {
    Bleeding,
    Steady,
    Ramp { volts_per_second: f64, end: f64 },
}

#[derive(Debug)]
pub(super) struct Charge {
    boost: Boost,
    /// The output at the time `at`, from which it follows `course`.
    pub(super) volts: f64,
    at: Nanos,
    course: Course,
    /// The boost has reached the OVP threshold, and stopped.
    is_over_voltage: bool,
    cp1: Timer,
    cp2: Timer,
}

impl Charge {
    pub(super) fn new(boost: Boost) -> Self {
        Self {
            boost,
            volts: boost.supply_volts,
            at: 0,
            course: Course::Bleeding,
            is_over_voltage: false,
            cp1: Timer::default(),
            cp2: Timer::default(),
        }
    }

    /// A reset of the logic starts the protections anew, and leaves the charge.
    pub(super) fn reset(&mut self) {
        self.is_over_voltage = false;
        (self.cp1, self.cp2) = Default::default();
    }

    /// Follows the course up to `now`.
    pub(super) fn pass(&mut self, now: Nanos) {
        let seconds = (now - std::mem::replace(&mut self.at, now)) as f64 / 1e9;
        match self.course {
            Course::Bleeding => {
                let time_constant = self.boost.divider_ohms() * self.boost.farads();
                let volts = self.volts * (-seconds / time_constant).exp();
                self.volts = volts.max(self.boost.supply_volts);
            }
            Course::Steady => {}
            Course::Ramp {
                volts_per_second,
                end,
            } => {
                let most = volts_per_second * seconds;
                let is_rising = end > self.volts;
                self.volts = end.clamp(self.volts - most, self.volts + most);
                self.is_over_voltage |= is_rising && self.volts >= self.boost.output_for(OVP_VOLTS);
            }
        }
    }

    /// Runs both filters, and gives the faults that have outlasted them.
    pub(super) fn detect(&mut self, load: &Load<'_>, config: &Config) -> Vec<Fault> {
        if load.faults.contains(&Fault::OverVoltage) {
            self.volts = self.volts.max(self.boost.output_for(OVP_VOLTS));
        }
        let phase = if config.filter_spans_pulses {
            0
        } else {
            load.phase
        };
        let strings = load.strings_at(phase, &self.boost);
        let shown = strings.filter(|&(_, volts)| self.volts >= self.threshold(volts));
        let mut faults = Vec::from_iter(shown.map(|(channel, volts)| match volts {
            f64::INFINITY => Fault::LedOpen(channel),
            _ => Fault::LedShort(channel),
        }));
        let [cp1, cp2] = [config.cp1_picofarads, config.cp2_picofarads].map(filter_time);
        if !self.cp2.held(!faults.is_empty(), cp2, self.at) {
            faults.clear();
        }
        if self.cp1.held(self.is_over_voltage, cp1, self.at) {
            faults.push(Fault::OverVoltage);
        }
        faults
    }

    /// Sets the course for `load`, and gives the time at which it must be set again.
    pub(super) fn steer(&mut self, load: &Load<'_>) -> Option<Nanos> {
        let healthy = load.string_volts(&self.boost);
        let regulated = healthy + CONTROL_VOLTS;
        let lit = || load.strings_at(0, &self.boost);
        let mut wait = None;
        if lit().next().is_none() {
            self.course = Course::Bleeding;
        } else if lit().all(|(_, volts)| volts == healthy)
            && (self.volts - regulated).abs() < RIPPLE_VOLTS
        {
            self.course = Course::Steady;
        } else {
            self.course = self.course_under(load);
            wait = Some(load.next_edge().min(self.time_of_ramp()));
        }
        let next = wait.map(|wait| self.at.saturating_add(wait));
        earliest(self.at, [next, self.cp1.end(), self.cp2.end()])
    }

    /// The output at which a string of `volts` reads as faulty.
    fn threshold(&self, volts: f64) -> f64 {
        match volts {
            f64::INFINITY => self.boost.output_for(OPEN_VOLTS),
            _ => volts + SHORT_VOLTS,
        }
    }

    /// A ramp ends where the boost wants the output, or sooner where a detection may change.
    fn course_under(&self, load: &Load<'_>) -> Course {
        let strings = || (load.strings_at(load.phase, &self.boost)).map(|(_, volts)| volts);
        let Some(highest) = strings().reduce(f64::max) else {
            return Course::Bleeding;
        };
        let goal = (highest + CONTROL_VOLTS).min(self.boost.output_for(OVP_VOLTS));
        let thresholds = strings().map(|volts| self.threshold(volts));
        let (amps, end) = if goal > self.volts {
            let ahead = thresholds.filter(|&volts| volts > self.volts);
            (self.boost.spare_amps, ahead.fold(goal, f64::min))
        } else {
            let ahead = thresholds.filter(|&volts| volts <= self.volts);
            let whole = strings().filter(|volts| volts.is_finite()).count();
            let end = ahead.map(f64::next_down).fold(goal, f64::max);
            (load.amps * whole as f64, end)
        };
        if end == self.volts {
            return Course::Steady;
        }
        Course::Ramp {
            volts_per_second: amps.max(0.0) / self.boost.farads(),
            end,
        }
    }

    fn time_of_ramp(&self) -> Nanos {
        match self.course {
            Course::Ramp {
                volts_per_second,
                end,
            } => ((end - self.volts).abs() / volts_per_second * 1e9).ceil() as Nanos,
            Course::Bleeding | Course::Steady => Nanos::MAX,
        }
    }
}
