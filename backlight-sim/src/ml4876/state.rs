//! Modes, the lamp-out latch and the power order.

use std::collections::BTreeSet;

use super::config::Config;
use super::terms::{Fault, Mode};
use crate::breach::BreachKind;
use crate::model::{Context, Model, Rule};
use crate::names::Pin;
use crate::signal::Signal;
use crate::time::{Nanos, Timer, earliest, nanos};

#[derive(Debug, Default)]
pub(super) struct State {
    config: Config,
    pub(super) faults: BTreeSet<Fault>,
    pub(super) latched: BTreeSet<Fault>,
    pub(super) brightness: f64,
    pub(super) contrast: f64,
    on_off: bool,
    l_on: bool,
    l_on_low: Timer,
    order_rule: Rule,
}

impl State {
    pub(super) fn new(config: Config) -> Self {
        Self {
            config,
            brightness: config.brightness_volts,
            contrast: config.contrast_volts,
            ..Self::default()
        }
    }

    fn is_under_voltage(&self) -> bool {
        self.faults.contains(&Fault::UnderVoltage)
    }

    pub(super) fn mode(&self) -> Mode {
        if !self.on_off {
            Mode::Shutdown
        } else if self.is_under_voltage() || (self.l_on && !self.latched.is_empty()) {
            Mode::Halted
        } else if self.l_on {
            Mode::Operation
        } else {
            Mode::ContrastOnly
        }
    }

    pub(super) fn light(&self) -> f64 {
        if self.mode() != Mode::Operation {
            return 0.0;
        }
        let dimming = position(self.brightness, self.config.brightness_range);
        1.0 - dimming * (1.0 - self.config.dimmest_light)
    }

    pub(super) fn contrast_level(&self) -> Option<f64> {
        let running = self.on_off && !self.is_under_voltage();
        running.then(|| position(self.contrast, self.config.contrast_range))
    }
}

fn position(volts: f64, (start, end): (f64, f64)) -> f64 {
    ((volts - start) / (end - start)).clamp(0.0, 1.0)
}

impl Model for State {
    fn inputs(&self) -> Vec<(Pin, Signal)> {
        vec![
            (Pin::OnOff, Signal::Level(self.on_off)),
            (Pin::LOn, Signal::Level(self.l_on)),
            (Pin::Brightness, Signal::Volts(self.brightness)),
            (Pin::Contrast, Signal::Volts(self.contrast)),
        ]
    }

    fn drive(&mut self, input: Pin, signal: Signal) {
        match (input, signal) {
            (Pin::OnOff, Signal::Level(high)) => self.on_off = high,
            (_, Signal::Level(high)) => self.l_on = high,
            (Pin::Brightness, Signal::Volts(volts)) => self.brightness = volts,
            (_, Signal::Volts(volts)) => self.contrast = volts,
            (_, Signal::Pwm(_)) => {}
        }
    }

    fn settle(&mut self, cx: &mut Context<'_>) -> Option<Nanos> {
        let broken = self.l_on && !self.on_off;
        self.order_rule
            .check(broken.then_some(BreachKind::PowerOrder), cx);

        let clear_time = nanos(self.config.latch_clear_time);
        if self.l_on_low.held(!self.l_on, clear_time, cx.now)
            || (self.is_under_voltage() && self.config.under_voltage_clears_latches)
        {
            self.latched.clear();
        }
        if self.mode() == Mode::Operation && self.faults.contains(&Fault::LampOut) {
            self.latched.insert(Fault::LampOut);
        }
        earliest(cx.now, [self.l_on_low.end()])
    }
}
