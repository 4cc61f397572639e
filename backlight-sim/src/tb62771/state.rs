//! Modes, detections and the rules for DIM.

use std::collections::BTreeSet;
use std::time::Duration;

use super::config::Config;
use super::terms::{Channel, ControlMode, Fault, Mode};
use crate::breach::BreachKind;
use crate::model::{Context, Model, Rule};
use crate::names::Pin;
use crate::signal::{Pulses, Signal};
use crate::time::{Nanos, Timer, cycles, earliest, nanos};

const MIN_PULSE_NS: f64 = 330.0;

#[derive(Debug, Default)]
pub(super) struct State {
    config: Config,
    pub(super) faults: BTreeSet<Fault>,
    pub(super) latched: BTreeSet<Fault>,
    pub(super) control_mode: ControlMode,
    en: bool,
    dim: Pulses,
    /// Whether the soft start is over.
    started: bool,
    /// The channels that are off for a short.
    shorted: [bool; 4],
    en_low: Timer,
    soft_start: Timer,
    over_current: Timer,
    open: [Timer; 4],
    short: [Timer; 4],
    frequency_rule: Rule,
    pulse_rule: Rule,
}

impl State {
    pub(super) fn new(config: Config) -> Self {
        Self {
            config,
            dim: Pulses::steady(config.dim.into()),
            ..Self::default()
        }
    }

    fn has_supply_fault(&self) -> bool {
        [
            Fault::VinUnderVoltage,
            Fault::VccUnderVoltage,
            Fault::ThermalShutdown,
        ]
        .iter()
        .any(|fault| self.faults.contains(fault))
    }

    fn is_running(&self) -> bool {
        self.en && !self.has_supply_fault() && !self.latched.contains(&Fault::OverCurrent)
    }

    /// Whether a channel is used and not latched off.
    fn is_watched(&self, channel: Channel) -> bool {
        !self.config.unused[channel as usize] && !self.latched.contains(&Fault::LedOpen(channel))
    }

    fn is_driven(&self, channel: Channel) -> bool {
        self.is_watched(channel) && !self.shorted[channel as usize]
    }

    pub(super) fn mode(&self) -> Mode {
        if !self.en {
            Mode::Shutdown
        } else if !self.is_running() || !Channel::ALL.iter().any(|&c| self.is_driven(c)) {
            Mode::Halted
        } else if !self.started {
            Mode::SoftStart
        } else if self.dim.is_running() {
            Mode::Operation
        } else {
            Mode::Standby
        }
    }

    pub(super) fn light(&self, channel: Channel) -> f64 {
        let lit = self.is_running()
            && (self.started || !self.config.dark_soft_start)
            && self.is_driven(channel)
            && !self.faults.contains(&Fault::LedOpen(channel));
        if lit { self.dim.duty } else { 0.0 }
    }

    pub(super) fn is_switching(&self) -> bool {
        let wanted = match self.mode() {
            Mode::SoftStart | Mode::Operation => true,
            // Stand-by modes 1 and 2 hold the output up; mode 3 does not.
            Mode::Standby => self.control_mode == ControlMode::Ovp,
            Mode::Shutdown | Mode::Halted => false,
        };
        wanted && !self.faults.contains(&Fault::OverVoltage)
    }

    pub(super) fn detects_open(&self) -> bool {
        self.is_running()
            && self.started
            && self.dim.is_running()
            && self.control_mode == ControlMode::MinimumOut
    }

    pub(super) fn detects_short(&self) -> bool {
        self.config.short_detection
            && self.detects_open()
            && self.dim.width(1e9) >= nanos(self.config.short_detection_time) as f64
    }

    fn follow_dim(&mut self) {
        let clocks = self.dim.width(self.config.switching_hz);
        if !self.is_running() || (self.dim.is_running() && clocks < 5.0) {
            self.control_mode = ControlMode::Ovp;
        } else if clocks >= 6.0 {
            self.control_mode = ControlMode::MinimumOut;
        }
    }

    fn detect_led_faults(&mut self, now: Nanos) {
        let open_time = nanos(self.config.open_detection_time);
        let short_time = nanos(self.config.short_detection_time);
        for channel in Channel::ALL {
            let index = channel as usize;
            let watched = self.is_watched(channel);

            let fault = Fault::LedOpen(channel);
            let open = watched && self.detects_open() && self.faults.contains(&fault);
            if self.open[index].held(open, open_time, now) {
                self.latched.insert(fault);
            }

            // One measurement both finds a short and finds it gone.
            let short = self.faults.contains(&Fault::LedShort(channel));
            let differs = watched && self.detects_short() && short != self.shorted[index];
            if self.short[index].held(differs, short_time, now) {
                self.shorted[index] = short;
                self.short[index] = Timer::default();
            }
        }
    }

    fn check_dim(&mut self, cx: &mut Context<'_>) {
        let applies = self.en && self.dim.is_toggling();
        let hz = self.dim.frequency_hz;
        let broken = applies && !(100.0..=30_000.0).contains(&hz);
        self.frequency_rule
            .check(broken.then_some(BreachKind::DimFrequency(hz)), cx);

        let ns = self.dim.width(1e9);
        let kind = BreachKind::DimPulseTooShort(Duration::from_nanos(ns as u64));
        let broken = applies && ns < MIN_PULSE_NS;
        self.pulse_rule.check(broken.then_some(kind), cx);
    }
}

impl Model for State {
    fn inputs(&self) -> Vec<(Pin, Signal)> {
        vec![
            (Pin::En, Signal::Level(self.en)),
            (Pin::Dim, Signal::Pwm(self.dim)),
        ]
    }

    fn outputs(&self) -> &'static [Pin] {
        &[Pin::Flt]
    }

    fn is_high(&self, _flt: Pin) -> bool {
        let hot =
            self.config.thermal_shutdown_on_flt && self.faults.contains(&Fault::ThermalShutdown);
        !(self.en && (hot || !self.latched.is_empty() || self.shorted.contains(&true)))
    }

    fn drive(&mut self, _input: Pin, signal: Signal) {
        match signal {
            Signal::Level(high) => self.en = high,
            Signal::Pwm(pulses) => self.dim = pulses,
            Signal::Volts(_) => {}
        }
    }

    fn settle(&mut self, cx: &mut Context<'_>) -> Option<Nanos> {
        let now = cx.now;
        self.check_dim(cx);

        let clear_time = nanos(self.config.latch_clear_time);
        if self.en_low.held(!self.en, clear_time, now) || self.has_supply_fault() {
            self.latched.clear();
            self.shorted = [false; 4];
        }

        let over_current =
            self.is_running() && self.dim.is_running() && self.faults.contains(&Fault::OverCurrent);
        let five_clocks = cycles(5, self.config.switching_hz);
        if self.over_current.held(over_current, five_clocks, now) {
            self.latched.insert(Fault::OverCurrent);
        }

        let soft_start_time = nanos(self.config.soft_start_time);
        let running = self.is_running();
        self.started = self.soft_start.held(running, soft_start_time, now);
        self.follow_dim();
        self.detect_led_faults(now);

        let timers = [self.en_low, self.soft_start, self.over_current];
        let timers = timers.into_iter().chain(self.open).chain(self.short);
        earliest(now, timers.map(Timer::end))
    }
}
