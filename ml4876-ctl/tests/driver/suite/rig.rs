//! For the sweeps and random mixes.

use backlight_sim::{Pin, Sim};
use backlight_tests::rig::{Output, Rig, Rng, at_most, random_level, same, told};
use ml4876_ctl::{Brightness, Contrast};
use model::Mode;

use super::{Board, Flavour, model};

#[derive(Clone, Copy, Debug)]
pub enum Op {
    PowerUp,
    Standby,
    PowerDown,
    SetBrightness(u16),
    SetContrast(u16),
    ClearLatch,
    Refresh,
}

pub struct ChipRig {
    board: Board,
    mode: Mode,
    level: u16,
    contrast: u16,
}

impl Rig for ChipRig {
    type Op = Op;

    const OPS: &[Op] = &[
        Op::PowerUp,
        Op::Standby,
        Op::PowerDown,
        Op::SetBrightness(0),
        Op::SetBrightness(50_000),
        Op::SetContrast(100),
        Op::ClearLatch,
        Op::Refresh,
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
            board: Board::new(sim, 3_300, 3_300),
            mode: Mode::Shutdown,
            level: 0,
            contrast: 0x8000,
        }
    }

    async fn call(&mut self, op: Op) -> Result<(), String> {
        let chip = &mut self.board.chip;
        told(match op {
            Op::PowerUp => {
                self.mode = Mode::Operation;
                chip.power_up().future().await
            }
            Op::Standby => {
                self.mode = Mode::ContrastOnly;
                chip.standby().future().await
            }
            Op::PowerDown => {
                self.mode = Mode::Shutdown;
                chip.power_down().future().await
            }
            Op::SetBrightness(level) => {
                self.level = level;
                chip.set_brightness(Brightness::linear(level))
                    .future()
                    .await
            }
            Op::SetContrast(place) => {
                self.contrast = place;
                chip.set_contrast(Contrast::new(place)).future().await
            }
            Op::Refresh => chip.refresh().future().await,
            Op::ClearLatch => chip.clear_latch().future().await,
        })
    }

    fn compare(&self) -> Result<(), String> {
        let model = &self.board.model;
        let near = |share: f64, level: u16| (share - f64::from(level) / 65_535.0).abs() < 0.001;
        let (mode, level) = match (self.mode, self.level) {
            (Mode::Operation, 0) => (Mode::ContrastOnly, 0),
            (Mode::Operation, level) => (Mode::Operation, level),
            (mode, _) => (mode, 0),
        };
        same("the mode", model.mode(), mode)?;
        same(
            "whether the light is right",
            near(model.light(), level),
            true,
        )?;
        let contrast = model
            .contrast_level()
            .map(|share| near(share, self.contrast));
        same(
            "whether the contrast is right",
            contrast,
            (mode != Mode::Shutdown).then_some(true),
        )
    }

    fn outputs(&self) -> Vec<Output> {
        let pins = [Pin::OnOff, Pin::LOn, Pin::Brightness, Pin::Contrast];
        Vec::from(pins.map(|pin| (self.board.model.id(), pin)))
    }

    fn compare_without(&self, (_, dead): Output) -> Result<(), String> {
        let most = match (self.mode, self.level) {
            (Mode::Operation, 1..) if dead == Pin::Brightness => u16::MAX,
            (Mode::Operation, level @ 1..) => level,
            _ if dead == Pin::LOn => 1,
            _ => 0,
        };
        at_most(self.board.model.light(), most, 0.001)
    }

    fn randomize(op: Op, rng: &mut Rng) -> Op {
        match op {
            Op::SetBrightness(_) => Op::SetBrightness(random_level(rng)),
            Op::SetContrast(_) => Op::SetContrast(random_level(rng)),
            other => other,
        }
    }

    fn inject(&mut self, _: &mut Rng) {
        self.board.model.inject(model::Fault::LampOut);
    }

    fn heal(&mut self) {
        self.board.model.remove(model::Fault::LampOut);
    }
}
