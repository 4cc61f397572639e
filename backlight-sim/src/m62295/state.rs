//! Start-up, the two timer latches and the dimming law.

use std::collections::BTreeSet;

use super::config::{Config, DIMMEST_VOLTS};
use super::terms::{Fault, Mode};
use crate::model::{Context, Model};
use crate::names::Pin;
use crate::signal::Signal;
use crate::time::{Nanos, Timer, earliest, nanos};

const MIN_DUTY: f64 = 0.1;

#[derive(Debug, Default)]
pub(super) struct State {
    config: Config,
    pub(super) faults: BTreeSet<Fault>,
    pub(super) latched: BTreeSet<Fault>,
    pub(super) adj2: f64,
    pc: bool,
    struck: bool,
    pc_low: Timer,
    cscp1: Timer,
    cscp2: Timer,
}

impl State {
    pub(super) fn new(config: Config) -> Self {
        Self {
            config,
            adj2: config.adj2_volts,
            ..Self::default()
        }
    }

    fn is_under_voltage(&self) -> bool {
        self.faults.contains(&Fault::UnderVoltage)
    }

    fn is_running(&self) -> bool {
        self.pc && !self.is_under_voltage() && self.latched.is_empty()
    }

    /// The faults that keep a running inverter from lighting the lamp.
    fn lamp_faults(&self) -> impl Iterator<Item = Fault> {
        let applies = |fault: &Fault| *fault != Fault::BlackMode || !self.struck;
        let faults = self.faults.iter().copied().filter(applies);
        faults.filter(|_| self.is_running())
    }

    pub(super) fn mode(&self) -> Mode {
        if !self.pc {
            Mode::Shutdown
        } else if !self.is_running() {
            Mode::Halted
        } else if self.struck {
            Mode::Operation
        } else {
            Mode::StartUp
        }
    }

    pub(super) fn light(&self) -> f64 {
        if self.mode() != Mode::Operation || self.lamp_faults().next().is_some() {
            return 0.0;
        }
        let share = (DIMMEST_VOLTS - self.adj2) / (DIMMEST_VOLTS - self.config.full_light_volts);
        MIN_DUTY + (1.0 - MIN_DUTY) * share.clamp(0.0, 1.0)
    }

    fn run_timers(&mut self, now: Nanos) {
        let (slow, fast): (Vec<_>, Vec<_>) = self
            .lamp_faults()
            .partition(|fault| !self.struck && matches!(fault, Fault::LampOpen | Fault::BlackMode));
        let instant = self.config.instant_stop
            && (fast.iter()).any(|&fault| self.struck || fault == Fault::ShortNoCurrent);

        let (slow_time, fast_time) = (self.config.cscp1_time, self.config.cscp2_time);
        if self.cscp1.held(!slow.is_empty(), nanos(slow_time), now) {
            self.latched.extend(slow);
        }
        if self.cscp2.held(!fast.is_empty(), nanos(fast_time), now) || instant {
            self.latched.extend(fast);
        }
    }
}

impl Model for State {
    fn inputs(&self) -> Vec<(Pin, Signal)> {
        vec![
            (Pin::Pc, Signal::Level(self.pc)),
            (Pin::Adj2, Signal::Volts(self.adj2)),
        ]
    }

    fn drive(&mut self, _input: Pin, signal: Signal) {
        match signal {
            Signal::Level(high) => self.pc = high,
            Signal::Volts(volts) => self.adj2 = volts,
            Signal::Pwm(_) => {}
        }
    }

    fn settle(&mut self, cx: &mut Context<'_>) -> Option<Nanos> {
        let clear_time = nanos(self.config.latch_clear_time);
        if self.pc_low.held(!self.pc, clear_time, cx.now)
            || (self.is_under_voltage() && self.config.under_voltage_clears_latches)
        {
            self.latched.clear();
        }
        self.run_timers(cx.now);
        self.struck = self.is_running() && (self.struck || self.faults.is_empty());
        earliest(
            cx.now,
            [self.pc_low, self.cscp1, self.cscp2].map(Timer::end),
        )
    }
}
