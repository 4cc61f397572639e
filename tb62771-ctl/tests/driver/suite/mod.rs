//! Tests that run against the blocking and against the async driver.

mod dimming;
mod protection;
mod rig;
mod sequences;

use backlight_sim::{ControlPin, Delay, Pwm, PwmPin, Sim, StatusPin, tb62771 as model};
pub use rig::ChipRig;
use tb62771_ctl::{Brightness, Config, FaultPins, Hertz};

use super::{Flavour, Tb62771};

/// A driver on a model.
struct Board {
    sim: Sim,
    model: model::Tb62771,
    chip: Tb62771<ControlPin, PwmPin, Delay>,
    pins: FaultPins<StatusPin>,
}

impl Board {
    fn new(sim: &Sim, config: model::Config, clock_hz: u32, dim_hz: u32, max_duty: u16) -> Self {
        let model = model::Tb62771::new(sim, config.with_switching_hz(clock_hz));
        let config = Config::synchronized(Hertz::new(clock_hz), Hertz::new(dim_hz)).unwrap();
        Self {
            chip: Tb62771::new(
                model.en(),
                model.dim(Pwm::new(dim_hz, max_duty)),
                sim.delay(),
                config,
            ),
            pins: FaultPins::new(model.flt()),
            sim: sim.clone(),
            model,
        }
    }

    /// Powered up and fully lit, with 0.1 µs to a count and 10 counts to a switching clock.
    fn running(config: model::Config) -> Self {
        let mut board = Self::new(&Sim::new(), config, 1_000_000, 1_000, 10_000);
        board.chip.power_up().wait().unwrap();
        board.set_counts(10_000);
        board
    }

    fn set_counts(&mut self, counts: u32) {
        let brightness = Brightness::linear((counts * 65_535).div_ceil(10_000) as u16);
        self.chip.set_brightness(brightness).wait().unwrap();
    }

    fn light(&self) -> [f64; 4] {
        model::Channel::ALL.map(|channel| self.model.light(channel))
    }
}
