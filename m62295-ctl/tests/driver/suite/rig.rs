//! For the sweeps and random mixes.

use backlight_sim::{Pin, Sim};
use backlight_tests::rig::{Output, Rig, Rng, at_most, lit, random_level, same, told};
use m62295_ctl::Brightness;

use super::{Board, Flavour, model};

#[derive(Clone, Copy, Debug)]
pub enum Op {
    PowerUp,
    PowerDown,
    SetBrightness(u16),
    ClearLatch,
    Refresh,
}

pub struct ChipRig {
    board: Board,
    powered: bool,
    level: u16,
}

impl Rig for ChipRig {
    type Op = Op;

    const OPS: &[Op] = &[
        Op::PowerUp,
        Op::PowerDown,
        Op::SetBrightness(0),
        Op::SetBrightness(50_000),
        Op::ClearLatch,
        Op::Refresh,
    ];
    const SET_UPS: &[&[Op]] = &[
        &[],
        &[Op::PowerUp],
        &[Op::SetBrightness(30_000)],
        &[Op::SetBrightness(30_000), Op::PowerUp],
    ];
    const RECOVERY: &[Op] = &[Op::ClearLatch];

    fn new(sim: &Sim) -> Self {
        Self {
            board: Board::new(sim, 3_300, 3_300),
            powered: false,
            level: 0,
        }
    }

    async fn call(&mut self, op: Op) -> Result<(), String> {
        let chip = &mut self.board.chip;
        told(match op {
            Op::PowerUp => {
                self.powered = true;
                chip.power_up().future().await
            }
            Op::PowerDown => {
                self.powered = false;
                chip.power_down().future().await
            }
            Op::SetBrightness(level) => {
                self.level = level;
                chip.set_brightness(Brightness::linear(level))
                    .future()
                    .await
            }
            Op::Refresh => chip.refresh().future().await,
            Op::ClearLatch => chip.clear_latch().future().await,
        })
    }

    fn compare(&self) -> Result<(), String> {
        let runs = self.powered && self.level != 0;
        same("P/C", self.board.model.pc().is_driven_high(), runs)?;
        lit(
            self.board.model.light(),
            if runs { self.level.max(6_554) } else { 0 },
            0.000_5,
        )
    }

    fn outputs(&self) -> Vec<Output> {
        Vec::from([Pin::Pc, Pin::Adj2].map(|pin| (self.board.model.id(), pin)))
    }

    fn compare_without(&self, (_, dead): Output) -> Result<(), String> {
        let most = match (self.powered, self.level) {
            (true, 1..) if dead == Pin::Adj2 => u16::MAX,
            (true, level @ 1..) => level.max(6_554),
            _ if dead == Pin::Pc => 6_554,
            _ => 0,
        };
        at_most(self.board.model.light(), most, 0.000_5)
    }

    fn randomize(op: Op, rng: &mut Rng) -> Op {
        match op {
            Op::SetBrightness(_) => Op::SetBrightness(random_level(rng)),
            other => other,
        }
    }

    fn inject(&mut self, _: &mut Rng) {
        self.board.model.inject(model::Fault::LampOpen);
    }

    fn heal(&mut self) {
        self.board.model.remove(model::Fault::LampOpen);
    }
}
