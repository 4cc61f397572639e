//! Two chips on one bus, for the sweeps and random mixes. Each hears the other's frames if its
//! chip select is left asserted.

use backlight_sim::{Bus, ControlPin, Delay, Pin, Sim};
use backlight_tests::rig::{Output, Rig, Rng, same, told};
use bd9202::{Brightness, Zone};
use embedded_hal_bus::spi::ExclusiveDevice;

use super::rig::Spi;
use super::{Bd9202, Board, Flavour, Panel, duty, model};

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Init,
    SetDuty(usize, u16),
    SetAll(u16),
    SetFullBrightness,
    Blank,
    Unblank,
    Refresh,
    Check,
}

pub struct PanelRig {
    boards: [Board; 2],
    panel: Panel<Bd9202<ExclusiveDevice<Bus, ControlPin, Delay>>, 2>,
    duties: [[u16; 8]; 2],
    blanked: bool,
}

impl Rig for PanelRig {
    type Op = Op;

    const OPS: &[Op] = &[
        Op::Init,
        Op::SetDuty(12, 1024),
        Op::SetAll(200),
        Op::SetFullBrightness,
        Op::Blank,
        Op::Unblank,
        Op::Refresh,
        Op::Check,
    ];
    const SET_UPS: &[&[Op]] = &[&[Op::Init, Op::SetAll(77)], &[Op::SetAll(77), Op::Blank]];
    const RECOVERY: &[Op] = &[Op::Check];
    const NEXT_CALLS: usize = 1;

    fn new(sim: &Sim) -> Self {
        let boards = [(); 2].map(|()| Board::new(sim, model::Config::new()));
        Self {
            panel: Panel::new(
                boards
                    .each_ref()
                    .map(|board| Bd9202::new(Spi::to(sim, &board.model))),
            ),
            boards,
            duties: [[0; 8]; 2],
            blanked: false,
        }
    }

    async fn call(&mut self, op: Op) -> Result<(), String> {
        told(match op {
            Op::Init => {
                (self.duties, self.blanked) = ([[0; 8]; 2], false);
                self.panel.init().future().await
            }
            Op::SetDuty(zone, clocks) => {
                self.duties.as_flattened_mut()[zone] = clocks;
                self.panel
                    .set_duty(Zone::new(zone), duty(clocks))
                    .future()
                    .await
            }
            Op::SetAll(step) => {
                for (zone, clocks) in (1..).zip(self.duties.as_flattened_mut()) {
                    *clocks = zone * step % 1025;
                }
                self.panel
                    .set_all(&self.duties.map(|chip| chip.map(duty)))
                    .future()
                    .await
            }
            Op::SetFullBrightness => {
                self.duties = [[1024; 8]; 2];
                self.panel.set_brightness(Brightness::FULL).future().await
            }
            Op::Blank => {
                self.blanked = true;
                self.panel.blank().future().await
            }
            Op::Unblank => {
                self.blanked = false;
                self.panel.unblank().future().await
            }
            Op::Refresh => self.panel.refresh().future().await,
            Op::Check => self.panel.check().future().await.map(drop),
        })
    }

    fn compare(&self) -> Result<(), String> {
        let expected = if self.blanked {
            [[0; 8]; 2]
        } else {
            self.duties
        };
        same(
            "the light",
            self.boards.each_ref().map(Board::light),
            expected,
        )
    }

    fn outputs(&self) -> Vec<Output> {
        Vec::from_iter(self.boards.iter().map(|board| (board.model.id(), Pin::Cs)))
    }

    fn compare_without(&self, (dead, _): Output) -> Result<(), String> {
        // A select that has died asserted lets its chip hear the other's frames.
        let Board { sim, model } = &self.boards[dead.index()];
        if model.is_selected() {
            sim.clear_breaches();
        }
        let other = 1 - dead.index();
        let asked = if self.blanked {
            [0; 8]
        } else {
            self.duties[other]
        };
        same("the other chip's light", self.boards[other].light(), asked)
    }

    fn randomize(op: Op, rng: &mut Rng) -> Op {
        match op {
            Op::SetDuty(..) => Op::SetDuty(rng.usize(..16), rng.u16(..=1024)),
            Op::SetAll(_) => Op::SetAll(rng.u16(..=1024)),
            other => other,
        }
    }

    fn inject(&mut self, rng: &mut Rng) {
        self.boards[rng.usize(..2)]
            .model
            .inject(model::Fault::ThermalShutdown);
    }

    fn heal(&mut self) {
        self.boards
            .iter()
            .for_each(|board| board.model.remove(model::Fault::ThermalShutdown));
    }
}

#[test]
fn the_next_call_mends_any_failed_access() {
    backlight_tests::sweep::fail_every_access::<PanelRig>();
}
