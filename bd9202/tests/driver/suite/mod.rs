//! Tests that run against the blocking and against the async driver.

mod blind;
mod board_sweep;
mod bytes;
mod charged;
mod containment;
mod discharge;
mod dma;
mod duties;
mod link;
mod master;
mod monitor;
mod old_duties;
mod panel;
mod panel_rig;
mod parts;
mod product;
mod rattling;
mod recovery;
mod registers;
mod rig;
mod scene_rig;
mod search;
mod shared_lines;
mod vset_filter;
mod vset_order;

use backlight_sim::bd9202 as model;
use backlight_sim::{Device, Sim};
use bd9202::Duty;
pub use panel_rig::PanelRig;
pub use rig::{DeviceRig, ExclusiveDeviceRig};
pub use scene_rig::SceneRig;

use super::{Backlight, Bd9202, Flavour, Panel, Supervised, SupervisedPanel, Supervisor};

fn duty(clocks: u16) -> Duty {
    Duty::new(clocks).unwrap()
}

/// A model and the simulation that it is in.
struct Board {
    sim: Sim,
    model: model::Bd9202,
}

impl Board {
    fn new(sim: &Sim, config: model::Config) -> Self {
        Self {
            sim: sim.clone(),
            model: model::Bd9202::new(sim, config),
        }
    }

    /// A default chip, and a driver that has initialised it.
    fn running() -> (Self, Bd9202<Device>) {
        let board = Self::new(&Sim::new(), model::Config::new());
        let mut chip = Bd9202::new(board.model.spi());
        chip.init().wait().unwrap();
        board.sim.clear_trace();
        (board, chip)
    }

    /// Each channel's lit clocks, once the counter has wrapped.
    fn light(&self) -> [u16; 8] {
        self.sim.advance(self.model.pwm_period());
        model::Channel::ALL.map(|channel| (self.model.light(channel) * 1024.0) as u16)
    }

    fn frames(&self) -> Vec<model::Frame> {
        let frames = self.model.frames();
        self.sim.clear_trace();
        frames
    }

    /// The frames since the last call, all of which must be writes.
    fn writes(&self) -> Vec<(u8, u8)> {
        let write = |frame| match frame {
            model::Frame::Write { address, data } => (address, data),
            other => panic!("{other:?}"),
        };
        self.frames().into_iter().map(write).collect()
    }
}
