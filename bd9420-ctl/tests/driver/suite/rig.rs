//! For the sweeps and random mixes, with each kind of VREF.

use std::time::Duration;

use backlight_sim::{AnalogPin, Pin, Sim};
use backlight_tests::rig::{Output, Rig, Rng, at_most, lit, random_level, same, told};
use bd9420_ctl::{
    AnalogVref, Brightness, Discharge, FaultPins, FilteredPwm, HybridVref, Instant, NoPin, Pair,
    Vref, VrefSource,
};
use model::{Fault, Mode};

use super::{Board, Flavour, filtered, model, vref};

pub type PwmRig = ChipRig<NoPin>;
pub type AnalogRig = ChipRig<AnalogVref<FilteredPwm<AnalogPin>>>;
pub type HybridRig = ChipRig<HybridVref<FilteredPwm<AnalogPin>>>;

#[derive(Clone, Copy, Debug)]
pub enum Op {
    PowerUp,
    PowerDown,
    /// Polls once, a third of the discharge time after the last call.
    PollPowerDown,
    SetBrightness(u16),
    SetGroup(usize, u16),
    SetVref(u32),
    ClearLatch,
    Refresh,
    Protection,
}

pub struct ChipRig<V> {
    board: Board<V>,
    powered: bool,
    /// Whether the caller was told that the discharge may still be going on.
    draining: bool,
    levels: [u16; 3],
    vref_mv: u32,
}

pub trait Source: VrefSource + Sized {
    fn on(model: &model::Bd9420) -> Self;

    /// Where there is no `set_vref`, a call that asks for nothing new.
    async fn set_vref(rig: &mut ChipRig<Self>, _millivolts: u32) -> Result<(), String> {
        let first = Brightness::linear(rig.levels[0]);
        told(
            rig.board
                .chip
                .set_group_brightness(Pair::Ch12, first)
                .future()
                .await,
        )
    }
}

impl Source for NoPin {
    fn on(_: &model::Bd9420) -> Self {
        Self
    }
}

impl Source for HybridVref<FilteredPwm<AnalogPin>> {
    fn on(model: &model::Bd9420) -> Self {
        Self::new(filtered(model, 3_300, 3_300), Vref::MAX)
    }
}

impl Source for AnalogVref<FilteredPwm<AnalogPin>> {
    fn on(model: &model::Bd9420) -> Self {
        Self::new(filtered(model, 3_300, 3_300), Vref::MAX)
    }

    async fn set_vref(rig: &mut ChipRig<Self>, millivolts: u32) -> Result<(), String> {
        rig.vref_mv = millivolts;
        told(rig.board.chip.set_vref(vref(millivolts)).future().await)
    }
}

const PWMS: [Pin; 3] = [Pin::PwmA, Pin::PwmB, Pin::PwmC];
const FAULTS: [Fault; 4] = [
    Fault::VccUnderVoltage,
    Fault::OutputShort,
    Fault::OverVoltage,
    Fault::LedOpen(model::Channel::Ch1),
];

impl<V: Source> Rig for ChipRig<V> {
    type Op = Op;

    const OPS: &[Op] = &[
        Op::PowerUp,
        Op::PowerDown,
        Op::PollPowerDown,
        Op::SetBrightness(0),
        Op::SetBrightness(5_000),
        Op::SetGroup(1, u16::MAX),
        Op::SetVref(900),
        Op::ClearLatch,
        Op::Refresh,
        Op::Protection,
    ];
    const SET_UPS: &[&[Op]] = &[
        &[],
        &[Op::PowerUp],
        &[Op::SetBrightness(30_000)],
        &[Op::SetBrightness(30_000), Op::PowerUp],
        &[Op::SetBrightness(30_000), Op::PowerUp, Op::PollPowerDown],
        &[
            Op::SetBrightness(9),
            Op::PowerUp,
            Op::PollPowerDown,
            Op::PollPowerDown,
            Op::PollPowerDown,
        ],
    ];
    const RECOVERY: &[Op] = &[Op::ClearLatch];

    fn new(sim: &Sim) -> Self {
        // `pwm_runs` reads the trace.
        sim.set_tracing(true);
        Self {
            board: Board::new(sim, V::on),
            powered: false,
            draining: false,
            levels: [0; 3],
            vref_mv: 3_000,
        }
    }

    async fn call(&mut self, op: Op) -> Result<(), String> {
        let Board { sim, model, chip } = &mut self.board;
        let mut pins = FaultPins::new(model.rt(), NoPin);
        match op {
            Op::PowerUp => {
                (self.powered, self.draining) = (true, false);
                told(chip.power_up().future().await)
            }
            Op::PowerDown => {
                (self.powered, self.draining) = (false, false);
                told(chip.power_down().future().await)
            }
            Op::PollPowerDown => {
                sim.advance(Duration::from_millis(211));
                let result =
                    chip.poll_power_down(Instant::from_millis(sim.now().as_millis() as u32));
                (self.powered, self.draining) = (false, !matches!(result, Ok(Discharge::Done)));
                told(result)
            }
            Op::SetBrightness(level) => {
                self.levels = [level; 3];
                told(
                    chip.set_brightness(Brightness::linear(level))
                        .future()
                        .await,
                )
            }
            Op::SetGroup(at, level) => {
                self.levels[at] = level;
                let group = [Pair::Ch12, Pair::Ch34, Pair::Ch56][at];
                told(
                    chip.set_group_brightness(group, Brightness::linear(level))
                        .future()
                        .await,
                )
            }
            Op::SetVref(millivolts) => V::set_vref(self, millivolts).await,
            Op::ClearLatch => told(chip.clear_latch(&mut pins).future().await),
            Op::Refresh => told(chip.refresh().future().await),
            Op::Protection => told(chip.protection(&mut pins).future().await),
        }
    }

    fn settles(op: Op) -> bool {
        !matches!(op, Op::Protection)
    }

    fn compare(&self) -> Result<(), String> {
        let model = &self.board.model;
        same("STB", model.stb().is_driven_high(), self.powered)?;
        if !self.powered {
            let stopped = self.draining || !self.pwm_runs();
            return same("whether PWM has stopped", stopped, true);
        }
        if self.levels != [0; 3] {
            same("the mode", model.mode(), Mode::Operation)?;
        }
        let current = f64::from(self.vref_mv) / 3_000.0;
        let mut lights = self.board.light().into_iter().enumerate();
        lights.try_for_each(|(at, light)| lit(light / current, self.levels[at / 2], 0.000_5))
    }

    fn outputs(&self) -> Vec<Output> {
        let pins = [Pin::Stb, Pin::Sel, Pin::Vref].into_iter().chain(PWMS);
        Vec::from_iter(pins.map(|pin| (self.board.model.id(), pin)))
    }

    fn compare_without(&self, (_, dead): Output) -> Result<(), String> {
        let most = |group: usize| match self.levels[group] {
            _ if self.draining && dead == Pin::Stb => u16::MAX,
            _ if !self.powered => 0,
            _ if dead == PWMS[group] && self.levels != [0; 3] => u16::MAX,
            // One count of the PWM.
            level if dead == Pin::Stb => level.max(7),
            level => level,
        };
        let mut lights = self.board.light().into_iter().enumerate();
        lights.try_for_each(|(at, light)| at_most(light, most(at / 2), 0.000_5))
    }

    fn randomize(op: Op, rng: &mut Rng) -> Op {
        match op {
            Op::SetBrightness(_) => Op::SetBrightness(random_level(rng)),
            Op::SetGroup(..) => Op::SetGroup(rng.usize(..3), random_level(rng)),
            Op::SetVref(_) => Op::SetVref(rng.u32(600..=3_000)),
            other => other,
        }
    }

    fn inject(&mut self, rng: &mut Rng) {
        self.board.model.inject(FAULTS[rng.usize(..FAULTS.len())]);
    }

    fn heal(&mut self) {
        FAULTS
            .into_iter()
            .for_each(|fault| self.board.model.remove(fault));
    }
}

impl<V> ChipRig<V> {
    /// Whether the last duty written to any PWM was above zero.
    fn pwm_runs(&self) -> bool {
        let mut duties = std::collections::HashMap::new();
        for event in self.board.sim.trace() {
            if let backlight_sim::EventKind::Pwm { pin, duty, .. } = event.kind() {
                duties.insert(pin, duty);
            }
        }
        duties.values().any(|&duty| duty > 0.0)
    }
}
