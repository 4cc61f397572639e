//! For the sweeps and random mixes.

use backlight_sim::{Pin, Sim};
use backlight_tests::rig::{Output, Rig, Rng, at_most, lit, random_level, same, told};
use model::{Fault, Mode};
use tb62771_ctl::Brightness;

use super::{Board, Flavour, model};

#[derive(Clone, Copy, Debug)]
pub enum Op {
    PowerUp,
    Standby,
    PowerDown,
    SetBrightness(u16),
    ClearLatch,
    Refresh,
    Protection,
}

pub struct ChipRig {
    board: Board,
    mode: Mode,
    level: u16,
}

const FAULTS: [Fault; 4] = [
    Fault::ThermalShutdown,
    Fault::OverCurrent,
    Fault::LedOpen(model::Channel::Out1),
    Fault::LedShort(model::Channel::Out4),
];

impl Rig for ChipRig {
    type Op = Op;

    const OPS: &[Op] = &[
        Op::PowerUp,
        Op::Standby,
        Op::PowerDown,
        Op::SetBrightness(0),
        Op::SetBrightness(30_000),
        Op::SetBrightness(u16::MAX),
        Op::ClearLatch,
        Op::Refresh,
        Op::Protection,
    ];
    const SET_UPS: &[&[Op]] = &[
        &[],
        &[Op::SetBrightness(30_000)],
        &[Op::SetBrightness(30_000), Op::PowerUp],
        &[Op::SetBrightness(30_000), Op::Standby],
    ];
    const RECOVERY: &[Op] = &[Op::ClearLatch];

    fn new(sim: &Sim) -> Self {
        Self {
            board: Board::new(sim, model::Config::new(), 1_000_000, 20_000, 6_250),
            mode: Mode::Shutdown,
            level: 0,
        }
    }

    async fn call(&mut self, op: Op) -> Result<(), String> {
        let Board { chip, pins, .. } = &mut self.board;
        match op {
            Op::PowerUp => {
                self.mode = Mode::Operation;
                told(chip.power_up().future().await)
            }
            Op::Standby => {
                self.mode = Mode::Standby;
                told(chip.standby().future().await)
            }
            Op::PowerDown => {
                self.mode = Mode::Shutdown;
                told(chip.power_down().future().await)
            }
            Op::SetBrightness(level) => {
                self.level = level;
                told(
                    chip.set_brightness(Brightness::linear(level))
                        .future()
                        .await,
                )
            }
            Op::ClearLatch => told(chip.clear_latch(pins).future().await),
            Op::Refresh => told(chip.refresh().future().await),
            Op::Protection => told(chip.protection(pins)),
        }
    }

    fn settles(op: Op) -> bool {
        !matches!(op, Op::Protection)
    }

    fn compare(&self) -> Result<(), String> {
        let (mode, level) = match (self.mode, self.level) {
            (Mode::Operation, 0) => (Mode::Standby, 0),
            // 330 ns at 20 kHz is 433 of 65535.
            (Mode::Operation, level) => (Mode::Operation, level.max(433)),
            (mode, _) => (mode, 0),
        };
        same("the mode", self.board.model.mode(), mode)?;
        self.board
            .light()
            .into_iter()
            .try_for_each(|light| lit(light, level, 1.0 / 6_250.0))
    }

    fn outputs(&self) -> Vec<Output> {
        Vec::from([Pin::En, Pin::Dim].map(|pin| (self.board.model.id(), pin)))
    }

    fn compare_without(&self, (_, dead): Output) -> Result<(), String> {
        let most = match (self.mode, self.level) {
            (Mode::Operation, 1..) if dead == Pin::Dim => u16::MAX,
            (Mode::Operation, level @ 1..) => level.max(433),
            _ => 0,
        };
        at_most(self.board.light()[0], most, 1.0 / 6_250.0)
    }

    fn randomize(op: Op, rng: &mut Rng) -> Op {
        match op {
            Op::SetBrightness(_) => Op::SetBrightness(random_level(rng)),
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
