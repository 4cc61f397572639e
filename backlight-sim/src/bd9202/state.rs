//! The PWM counter, the protections and the light.

use std::collections::{BTreeMap, BTreeSet};

use embedded_hal::digital::PinState;

use super::charge::{Charge, Load};
use super::config::{Config, filter_time};
use super::port::Port;
use super::registers::{FULL, Registers};
use super::terms::{Channel, Fault};
use super::vset::{CLAMP_VOLTS, Surroundings, Vset, milliamps};
use crate::model::{Bits, Context, Model, Serial};
use crate::names::Pin;
use crate::signal::Signal;
use crate::time::{Nanos, Timer, earliest, nanos};

#[derive(Debug, Default)]
pub(super) struct State {
    pub(super) config: Config,
    pub(super) faults: BTreeSet<Fault>,
    pub(super) latched: BTreeSet<Fault>,
    pub(super) port: Port,
    pub(super) registers: Registers,
    pub(super) vset: Vset,
    pub(super) charge: Option<Charge>,
    pub(super) en: bool,
    pub(super) period: Nanos,
    /// From 0 to 1, as are `peak` and `trough`.
    pub(super) light: [f64; 8],
    pub(super) peak: [f64; 8],
    pub(super) trough: [f64; 8],
    en_rose: bool,
    en_low: Timer,
    /// When the counter started, if it runs.
    epoch: Option<Nanos>,
    /// The duties that the counter has taken up.
    duties: [u16; 8],
    /// The wrap at which it takes up changed ones.
    take_up: Option<Nanos>,
    filters: BTreeMap<Fault, Filter>,
}

/// A fault on its way to a latch.
#[derive(Clone, Copy, Debug)]
struct Filter {
    /// The clocks per period in which the fault shows, for which `trips_at` holds.
    output: u16,
    trips_at: Option<Nanos>,
}

impl State {
    pub(super) fn new(config: Config) -> Self {
        Self {
            config,
            en: true,
            port: Port::ready(),
            charge: config.boost.map(Charge::new),
            period: config.pwm_period(),
            ..Self::default()
        }
    }

    /// Resets the logic, as a loss of supply does.
    pub(super) fn reset(&mut self) {
        self.registers = Registers::default();
        self.latched.clear();
        self.filters.clear();
        self.charge.iter_mut().for_each(Charge::reset);
        self.port.interrupt();
    }

    /// Returns whether the protections are at work.
    fn apply_resets(&mut self, now: Nanos) -> bool {
        if std::mem::take(&mut self.en_rose) {
            self.port.ready_at = Some(now.saturating_add(nanos(self.config.start_up_time)));
        }
        let supply_fault = !self.faults.is_empty()
            && self.faults.iter().any(|fault| {
                matches!(
                    fault,
                    Fault::VregUnderVoltage | Fault::ExtUnderVoltage | Fault::ThermalShutdown
                )
            });
        if supply_fault || !self.en {
            self.registers = Registers::default();
        }
        let clear_time = nanos(self.config.latch_clear_time);
        let cleared = self.en_low.held(!self.en, clear_time, now)
            || supply_fault
            || (self.registers.in_reset() && self.config.pwmrst_clears_latches);
        if cleared {
            self.latched.clear();
        }
        self.en && !cleared
    }

    fn check_vset(&mut self, cx: &mut Context<'_>) {
        let around = Surroundings {
            en: self.en,
            has_vreg: self.port.ready_at.is_some_and(|at| at <= cx.now),
            is_lit: self.registers.outputs(&self.duties) != [0; 8],
            will_be_lit: self.registers.outputs(&self.registers.duties) != [0; 8],
        };
        self.vset.check(around, cx);
    }

    fn run_counter(&mut self, now: Nanos) {
        if !self.registers.pwm_enabled() {
            (self.epoch, self.take_up) = (None, None);
            return;
        }
        if self.epoch.is_none() || self.take_up.is_some_and(|wrap| wrap <= now) {
            self.duties = self.registers.duties;
        }
        self.epoch.get_or_insert(now);
        self.take_up = (self.duties != self.registers.duties).then(|| self.next_wrap(now));
    }

    fn phase(&self, now: Nanos) -> Nanos {
        (now - self.epoch.unwrap_or(now)) % self.period
    }

    fn next_wrap(&self, now: Nanos) -> Nanos {
        (now - self.phase(now)).saturating_add(self.period)
    }

    fn outputs(&self) -> [u16; 8] {
        let stops =
            |fault: &Fault| *fault != Fault::OverCurrent || !self.config.lit_after_over_current;
        if !self.latched.is_empty() && self.latched.iter().any(stops) {
            [0; 8]
        } else {
            self.registers.outputs(&self.duties)
        }
    }

    /// When an LED fault that shows for `output` clocks of a period outlasts the CP2 filter.
    fn led_trip_time(&self, output: u16, now: Nanos) -> Option<Nanos> {
        let filter = filter_time(self.config.cp2_picofarads);
        let pulse = self.period * Nanos::from(output) / Nanos::from(FULL);
        let start = if output == 0 {
            return None;
        } else if output == FULL
            || self.config.filter_spans_pulses
            || self.phase(now) + filter <= pulse
        {
            now
        } else if filter <= pulse {
            self.next_wrap(now)
        } else {
            return None;
        };
        Some(start.saturating_add(filter))
    }

    /// The boost regulates the lowest lit LED pin to 0.75 V, so only a healthy string can lift a
    /// shorted one's pin to the 4 V that detection needs. All pulses begin at the counter's wrap.
    fn longest_healthy_pulse(&self, outputs: &[u16; 8]) -> u16 {
        let healthy = Channel::ALL.into_iter().filter(|&channel| {
            !self.faults.contains(&Fault::LedOpen(channel))
                && !self.faults.contains(&Fault::LedShort(channel))
        });
        let pulses = healthy.map(|channel| outputs[channel as usize]);
        pulses.max().unwrap_or(0)
    }

    fn run_filters(&mut self, now: Nanos) {
        let outputs = self.outputs();
        let previous = std::mem::take(&mut self.filters);
        for &fault in &self.faults {
            let (output, trips_at) = match fault {
                Fault::LedOpen(_) | Fault::LedShort(_) if self.charge.is_some() => continue,
                Fault::LedOpen(channel) | Fault::LedShort(channel) => {
                    let mut output = outputs[channel as usize];
                    if matches!(fault, Fault::LedShort(_)) {
                        output = output.min(self.longest_healthy_pulse(&outputs));
                    }
                    (output, self.led_trip_time(output, now))
                }
                _ => {
                    let filter = filter_time(self.config.cp1_picofarads);
                    (FULL, Some(now.saturating_add(filter)))
                }
            };
            let spans = self.config.filter_spans_pulses && output != 0;
            let running = previous
                .get(&fault)
                .filter(|old| old.output == output || (spans && old.output != 0));
            let filter = running.copied().unwrap_or(Filter { output, trips_at });
            if filter.trips_at.is_some_and(|at| at <= now) {
                self.latched.insert(fault);
            }
            self.filters.insert(fault, filter);
        }
    }

    fn load(&self, now: Nanos) -> Load<'_> {
        Load {
            clocks: self.outputs(),
            period: self.period,
            phase: self.phase(now),
            amps: milliamps(self.vset.volts(), self.config.rset_ohms) / 1e3,
            full_amps: milliamps(CLAMP_VOLTS, self.config.rset_ohms) / 1e3,
            faults: &self.faults,
        }
    }

    /// Latches what the output's voltage shows, and gives the time at which to look again.
    fn run_charge(&mut self, protecting: bool, now: Nanos) -> Option<Nanos> {
        let mut charge = self.charge.take()?;
        charge.pass(now);
        if protecting {
            let faults = charge.detect(&self.load(now), &self.config);
            self.latched.extend(faults);
        } else {
            charge.reset();
        }
        let next = charge.steer(&self.load(now));
        self.charge = Some(charge);
        next
    }

    fn show(&mut self) {
        let mut light = self.outputs();
        if !self.faults.is_empty() {
            for fault in &self.faults {
                if let Fault::LedOpen(channel) = *fault {
                    light[channel as usize] = 0;
                }
            }
        }
        let per_clock = self.vset.current_share(self.config.rset_ohms) / f64::from(FULL);
        let light = light.map(|clocks| f64::from(clocks) * per_clock);
        if light != self.light {
            self.light = light;
            for (channel, &light) in light.iter().enumerate() {
                self.peak[channel] = self.peak[channel].max(light);
                self.trough[channel] = self.trough[channel].min(light);
            }
        }
    }
}

impl Model for State {
    fn inputs(&self) -> Vec<(Pin, Signal)> {
        vec![
            (Pin::Cs, Signal::Level(!self.selects_high())),
            (Pin::En, Signal::Level(self.en)),
        ]
    }

    fn outputs(&self) -> &'static [Pin] {
        &[Pin::Fail1, Pin::Fail2]
    }

    fn is_high(&self, output: Pin) -> bool {
        let pulls_low = |fault: &Fault| match fault {
            Fault::LedOpen(_) | Fault::LedShort(_) => output == Pin::Fail2,
            _ => output == Pin::Fail1,
        };
        self.latched.is_empty() || !self.en || !self.latched.iter().any(pulls_low)
    }

    fn drive(&mut self, input: Pin, signal: Signal) {
        match (input, signal) {
            (Pin::En, Signal::Level(true)) => {
                (self.en, self.en_rose) = (true, true);
                self.vset.en_rose();
            }
            (Pin::En, Signal::Level(false)) => {
                (self.en, self.en_rose) = (false, false);
                self.port.ready_at = None;
                self.port.interrupt();
            }
            (Pin::Vset, Signal::Volts(volts)) => self.vset.drive(volts),
            _ => {}
        }
    }

    fn settle(&mut self, cx: &mut Context<'_>) -> Option<Nanos> {
        let now = cx.now;
        let protecting = self.apply_resets(now);
        self.run_counter(now);
        self.check_vset(cx);
        let vset = self.vset.run_filter(nanos(self.config.vset_filter), now);
        if protecting && !self.faults.is_empty() {
            self.run_filters(now);
        } else if !self.filters.is_empty() {
            self.filters.clear();
        }
        let charge = self.run_charge(protecting, now);
        self.show();
        // The usual case, kept short for the sake of exhaustive tests in debug builds.
        if self.en && self.filters.is_empty() && charge.is_none() && vset.is_none() {
            return self.take_up.filter(|&wrap| wrap > now);
        }
        let filters = self.filters.values().map(|filter| filter.trips_at);
        earliest(
            now,
            filters.chain([self.take_up, self.en_low.end(), charge, vset]),
        )
    }

    fn serial(&mut self) -> Option<&mut dyn Serial> {
        Some(self)
    }
}

impl Serial for State {
    fn selects_high(&self) -> bool {
        self.config.cs_active == PinState::High
    }

    fn restart(&mut self) {
        self.port.restart();
    }

    fn answer(&self, bits: &Bits, idle: u8) -> u8 {
        self.port.answer(bits, idle, &self.config, &self.registers)
    }

    fn receive(&mut self, bits: &Bits, cx: &mut Context<'_>) -> bool {
        self.port
            .receive(bits, &self.config, &mut self.registers, cx)
    }
}
