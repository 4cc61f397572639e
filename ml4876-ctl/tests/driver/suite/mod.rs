//! Tests that run against the blocking and against the async driver.

mod lamp;
mod rig;
mod sequences;

use backlight_sim::{Analog, AnalogPin, ControlPin, Delay, Sim, ml4876 as model};
use ml4876_ctl::{Adjust, Config, FilteredPwm, Millivolts, VoltageRange};
pub use rig::ChipRig;

use super::{Flavour, Ml4876};

type Point = Adjust<FilteredPwm<AnalogPin>>;

fn range(low: u32, high: u32) -> VoltageRange {
    VoltageRange::new(Millivolts::new(low), Millivolts::new(high)).unwrap()
}

/// A driver on a model, with brightness over 0.5 V to 2.5 V and contrast over 1 V to 3 V.
struct Board {
    model: model::Ml4876,
    chip: Ml4876<ControlPin, ControlPin, Point, Point, Delay>,
}

impl Board {
    fn new(sim: &Sim, full_scale_mv: u32, max_duty: u16) -> Self {
        let config = model::Config::new()
            .with_brightness_range(0.5, 2.5)
            .with_contrast_range(1.0, 3.0);
        let model = model::Ml4876::new(sim, config);
        let analog = Analog::new(f64::from(full_scale_mv.max(1)) / 1000.0, max_duty);
        let point =
            |pin, range| Adjust::new(FilteredPwm::new(pin, Millivolts::new(full_scale_mv)), range);
        let brightness = point(model.brightness(analog), range(500, 2_500));
        let contrast = point(model.contrast(analog), range(1_000, 3_000));
        Self {
            chip: Ml4876::new(
                model.on_off(),
                model.l_on(),
                brightness,
                contrast,
                sim.delay(),
                Config::new(),
            ),
            model,
        }
    }
}
