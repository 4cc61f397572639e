//! Tests that run against the blocking and against the async driver.

mod dimming;
mod one_group;
mod power;
mod protection;
mod rig;
mod sequences;

use backlight_sim::{Analog, AnalogPin, ControlPin, Delay, Pwm, PwmPin, Sim, bd9420 as model};
use bd9420_ctl::{
    Brightness, Config, FilteredPwm, Hertz, Millivolts, NoPin, Ohms, Picofarads, ThreeGroups, Vref,
    VrefSource, checked,
};
pub use rig::{AnalogRig, HybridRig, PwmRig};

use super::{Backlight, Bd9420, Flavour, Supervisor};
use crate::adc::Adc;

/// The datasheet's 150 kHz, with 1 µF on REG75 and PWM at 150 Hz.
const CONFIG: Config = checked!(Config::new(
    Ohms::from_kilohms(100),
    Picofarads::from_microfarads(1),
    Hertz::new(150)
));
/// Ten counts to a switching clock.
const PWM: Pwm = Pwm::new(150, 10_000);

type Groups = ThreeGroups<ControlPin, PwmPin, PwmPin, PwmPin>;

fn vref(millivolts: u32) -> Vref {
    Vref::new(Millivolts::new(millivolts)).unwrap()
}

fn filtered(model: &model::Bd9420, full_scale_mv: u32, max_duty: u16) -> FilteredPwm<AnalogPin> {
    let pin = model.vref(Analog::new(
        f64::from(full_scale_mv.max(1)) / 1000.0,
        max_duty,
    ));
    FilteredPwm::new(pin, Millivolts::new(full_scale_mv))
}

/// A driver on a model.
struct Board<V> {
    sim: Sim,
    model: model::Bd9420,
    chip: Bd9420<ControlPin, Groups, V, Delay>,
}

impl<V: VrefSource> Board<V> {
    fn new(sim: &Sim, source: impl FnOnce(&model::Bd9420) -> V) -> Self {
        let model = model::Bd9420::new(sim, model::Config::new());
        let groups = ThreeGroups::new(
            model.sel(),
            model.pwm_a(PWM),
            model.pwm_b(PWM),
            model.pwm_c(PWM),
        );
        Self {
            chip: Bd9420::new(model.stb(), groups, source(&model), sim.delay(), CONFIG),
            sim: sim.clone(),
            model,
        }
    }

    fn light(&self) -> [f64; 6] {
        light(&self.model)
    }
}

impl Board<NoPin> {
    /// Powered up and fully lit.
    fn running() -> Self {
        let mut board = Self::new(&Sim::new(), |_| NoPin);
        board.chip.set_brightness(Brightness::FULL).wait().unwrap();
        board.chip.power_up().wait().unwrap();
        board
    }
}

fn light(model: &model::Bd9420) -> [f64; 6] {
    model::Channel::ALL.map(|channel| model.light(channel))
}
