//! Modes, protections and the light.

use std::collections::BTreeSet;

use super::config::Config;
use super::counter::{Counter, Suspect};
use super::discharge::Discharge;
use super::terms::{Channel, Fault, Mode};
use crate::breach::BreachKind;
use crate::model::{Context, Model, Rule};
use crate::names::Pin;
use crate::signal::{Pulses, Signal};
use crate::time::{Nanos, Timer, earliest, nanos};

const SOFT_START_CLOCKS: u32 = 12_480;
const VREF_MIN: f64 = 0.6;
const VREF_MAX: f64 = 3.0;
/// Allows for a voltage that was rounded to a step of its output.
const VREF_TOLERANCE: f64 = 0.001;
const OVER_VOLTAGE: f64 = 3.2;

#[derive(Debug, Default)]
pub(super) struct State {
    pub(super) config: Config,
    pub(super) faults: BTreeSet<Fault>,
    pub(super) latched: BTreeSet<Fault>,
    pub(super) vref: f64,
    pub(super) vref_driven: bool,
    pub(super) charged: bool,
    stb: bool,
    stb_fell: bool,
    sel: bool,
    pwm: [Pulses; 3],
    /// Whether the soft start is over.
    started: bool,
    discharge: Option<Discharge>,
    stb_low: Timer,
    soft_start: Timer,
    over_voltage: Timer,
    output_short: Timer,
    counter: Counter,
    vref_rule: Rule,
}

impl State {
    pub(super) fn new(config: Config) -> Self {
        Self {
            config,
            vref: config.vref_volts,
            sel: config.sel.into(),
            pwm: [Pulses::steady(config.pwm.into()); 3],
            ..Self::default()
        }
    }

    fn has(&self, fault: Fault) -> bool {
        self.faults.contains(&fault)
    }

    fn pulses(&self, channel: Channel) -> Pulses {
        let index = channel as usize;
        self.pwm[if self.sel { index / 2 } else { index / 3 * 2 }]
    }

    fn is_pwm_running(&self) -> bool {
        Channel::ALL.iter().any(|&c| self.pulses(c).is_running())
    }

    fn is_driven(&self, channel: Channel) -> bool {
        !self.config.unused[channel as usize]
            && !self.latched.contains(&Fault::LedOpen(channel))
            && !self.latched.contains(&Fault::LedShort(channel))
    }

    fn is_latched_off(&self) -> bool {
        let whole = |fault: &Fault| !matches!(fault, Fault::LedOpen(_) | Fault::LedShort(_));
        self.latched.iter().any(whole) || !Channel::ALL.iter().any(|&c| self.is_driven(c))
    }

    fn is_under_voltage(&self) -> bool {
        self.has(Fault::VccUnderVoltage) || self.has(Fault::Reg75UnderVoltage)
    }

    /// Whether the soft start keeps its state.
    fn is_powered(&self) -> bool {
        self.stb
            && !self.is_under_voltage()
            && !self.has(Fault::ThermalShutdown)
            && !self.is_latched_off()
    }

    fn is_running(&self) -> bool {
        self.is_powered() && !self.has(Fault::RtGroundShort)
    }

    pub(super) fn mode(&self) -> Mode {
        if self.discharge.is_some() {
            Mode::Discharge
        } else if !self.stb {
            Mode::Shutdown
        } else if !self.is_running() {
            Mode::Halted
        } else if self.started {
            Mode::Operation
        } else if self.soft_start.end().is_some() {
            Mode::SoftStart
        } else {
            Mode::Standby
        }
    }

    pub(super) fn is_switching(&self) -> bool {
        matches!(self.mode(), Mode::SoftStart | Mode::Operation)
            && !self.has(Fault::OverVoltage)
            && !self.has(Fault::OutputShort)
    }

    pub(super) fn light(&self, channel: Channel) -> f64 {
        let lit = self.is_running()
            && (self.started || !self.config.dark_soft_start)
            && self.is_driven(channel)
            && !self.has(Fault::LedOpen(channel))
            && !self.has(Fault::OutputShort);
        if !lit || self.vref <= 0.0 {
            return 0.0;
        }
        let top = if self.vref_driven {
            VREF_MAX
        } else {
            self.vref
        };
        let full = self.config.full_light_volts.unwrap_or(top);
        self.pulses(channel).duty * (self.vref / full).min(1.0)
    }

    pub(super) fn ovp_volts(&self) -> f64 {
        if self.has(Fault::OutputShort) {
            0.0
        } else if self.has(Fault::OverVoltage) {
            OVER_VOLTAGE
        } else if self.charged {
            self.config.charged_ovp_volts
        } else {
            self.config.idle_ovp_volts
        }
    }

    fn run_discharge(&mut self, cx: &mut Context<'_>) {
        let pwm_running = self.is_pwm_running();
        if std::mem::take(&mut self.stb_fell) {
            let length = self.config.discharge_time();
            self.discharge = Some(Discharge::new(pwm_running, length, cx.now));
        }
        if self.stb {
            self.discharge = None;
        } else if let Some(discharge) = &mut self.discharge
            && let Some(emptied) = discharge.run(pwm_running, cx)
        {
            self.charged &= !emptied;
            self.discharge = None;
        }
    }

    fn run_soft_start(&mut self, now: Nanos) {
        // Once begun, it does not depend on PWM.
        let begun = self.soft_start.end().is_some() || (self.is_running() && self.is_pwm_running());
        let counting = begun && self.is_powered();
        let length = self.config.clocks(SOFT_START_CLOCKS);
        self.started = self.soft_start.held(counting, length, now);
    }

    fn run_output_timers(&mut self, now: Nanos) {
        let running = self.is_running();
        for (fault, timer, count) in [
            (Fault::OverVoltage, &mut self.over_voltage, 1 << 18),
            (Fault::OutputShort, &mut self.output_short, 1 << 15),
        ] {
            let present = running && self.faults.contains(&fault);
            if timer.held(present, self.config.clocks(count), now) {
                self.latched.insert(fault);
            }
        }
    }

    fn suspects(&self) -> Vec<Suspect> {
        let suspect = |&fault: &Fault| {
            let (Fault::LedOpen(channel)
            | Fault::LedShort(channel)
            | Fault::LedGroundShort(channel)) = fault
            else {
                return None;
            };
            let pulses = self.pulses(channel);
            (self.started && self.is_running() && self.is_driven(channel)).then(|| Suspect {
                fault,
                visible: pulses.width(self.config.switching_hz()) > 4.0,
                steady: pulses.duty == 1.0,
            })
        };
        self.faults.iter().filter_map(suspect).collect()
    }
}

impl Model for State {
    fn inputs(&self) -> Vec<(Pin, Signal)> {
        vec![
            (Pin::Stb, Signal::Level(self.stb)),
            (Pin::Sel, Signal::Level(self.sel)),
            (Pin::PwmA, Signal::Pwm(self.pwm[0])),
            (Pin::PwmB, Signal::Pwm(self.pwm[1])),
            (Pin::PwmC, Signal::Pwm(self.pwm[2])),
            (Pin::Vref, Signal::Volts(self.vref)),
        ]
    }

    fn outputs(&self) -> &'static [Pin] {
        &[Pin::Rt]
    }

    fn is_high(&self, _rt: Pin) -> bool {
        self.stb && !self.is_latched_off() && !self.has(Fault::RtGroundShort)
    }

    fn drive(&mut self, input: Pin, signal: Signal) {
        match (input, signal) {
            (Pin::Stb, Signal::Level(high)) => (self.stb, self.stb_fell) = (high, !high),
            (_, Signal::Level(high)) => self.sel = high,
            (Pin::PwmA, Signal::Pwm(pulses)) => self.pwm[0] = pulses,
            (Pin::PwmB, Signal::Pwm(pulses)) => self.pwm[1] = pulses,
            (_, Signal::Pwm(pulses)) => self.pwm[2] = pulses,
            (_, Signal::Volts(volts)) => self.vref = volts,
        }
    }

    fn settle(&mut self, cx: &mut Context<'_>) -> Option<Nanos> {
        let now = cx.now;
        let allowed = VREF_MIN - VREF_TOLERANCE..=VREF_MAX + VREF_TOLERANCE;
        let broken = self.stb && !allowed.contains(&self.vref);
        self.vref_rule
            .check(broken.then_some(BreachKind::VrefOutOfRange(self.vref)), cx);
        self.run_discharge(cx);

        let clear_time = nanos(self.config.latch_clear_time);
        if self.stb_low.held(!self.stb, clear_time, now)
            || (self.is_under_voltage() && self.config.under_voltage_clears_latches)
        {
            self.latched.clear();
        }

        // A new latch changes what the timers see.
        loop {
            let latches = self.latched.len();
            self.run_soft_start(now);
            self.run_output_timers(now);
            let suspects = self.suspects();
            let expired = self.counter.run(&suspects, &self.config, now);
            self.latched.extend(expired);
            if self.latched.len() == latches {
                break;
            }
        }
        self.charged = (self.charged || self.is_switching()) && !self.has(Fault::OutputShort);

        let deadlines = [
            self.stb_low.end(),
            self.soft_start.end(),
            self.over_voltage.end(),
            self.output_short.end(),
            self.counter.end(&self.config),
            self.discharge.map(|discharge| discharge.end),
        ];
        earliest(now, deadlines)
    }
}
