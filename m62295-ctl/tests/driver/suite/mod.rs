//! Tests that run against the blocking and against the async driver.

mod lamp;
mod rig;
mod sequences;

use backlight_sim::{Analog, AnalogPin, ControlPin, Delay, Sim, m62295 as model};
use m62295_ctl::{Config, FilteredPwm, Millivolts};
pub use rig::ChipRig;

use super::{Flavour, M62295};

/// A driver on a model.
struct Board {
    model: model::M62295,
    chip: M62295<ControlPin, FilteredPwm<AnalogPin>, Delay>,
}

impl Board {
    fn new(sim: &Sim, full_scale_mv: u32, max_duty: u16) -> Self {
        let model = model::M62295::new(sim, model::Config::new());
        let pin = model.adj2(Analog::new(f64::from(full_scale_mv) / 1000.0, max_duty));
        let adj2 = FilteredPwm::new(pin, Millivolts::new(full_scale_mv));
        Self {
            chip: M62295::new(model.pc(), adj2, sim.delay(), Config::new()),
            model,
        }
    }
}
