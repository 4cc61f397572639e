//! Tests that run against the blocking and against the async drivers.

mod fades;
mod hand_over;
mod outputs;
mod sleep;
mod worst_case;

use backlight_core::{Brightness, FilteredPwm, Hertz, Millivolts, Ohms, Picofarads};
use backlight_sim::{self as sim, Analog, AnalogPin, ControlPin, Delay, Pwm, PwmPin, Sim};
use bd9420_ctl::{HybridVref, ThreeGroups, Vref, VrefSource};

use super::{Backlight, Bd9420, Flavour, M62295, Ml4876, Tb62771};

const PWM: Pwm = Pwm::new(1_000, 10_000);
const ANALOG: Analog = Analog::new(3.3, 3_300);
const FIFTH: Brightness = Brightness::linear(13_107);

type Groups = ThreeGroups<ControlPin, PwmPin, PwmPin, PwmPin>;

fn filtered<P>(pwm: P) -> FilteredPwm<P> {
    FilteredPwm::new(pwm, Millivolts::new(3_300))
}

fn tb62771_config() -> tb62771_ctl::Config {
    tb62771_ctl::Config::new(Ohms::new(7_350), Hertz::new(1_000)).unwrap()
}

fn bd9420_config() -> bd9420_ctl::Config {
    let (rt, reg75) = (Ohms::from_kilohms(100), Picofarads::from_microfarads(1));
    bd9420_ctl::Config::new(rt, reg75, Hertz::new(1_000)).unwrap()
}

fn groups(model: &sim::bd9420::Bd9420) -> Groups {
    ThreeGroups::new(
        model.sel(),
        model.pwm_a(PWM),
        model.pwm_b(PWM),
        model.pwm_c(PWM),
    )
}

fn bd9420<V: VrefSource>(
    sim: &Sim,
    config: bd9420_ctl::Config,
    vref: impl FnOnce(&sim::bd9420::Bd9420) -> V,
) -> (sim::bd9420::Bd9420, Bd9420<ControlPin, Groups, V, Delay>) {
    let model = sim::bd9420::Bd9420::new(sim, Default::default());
    let chip = Bd9420::new(
        model.stb(),
        groups(&model),
        vref(&model),
        sim.delay(),
        config,
    );
    (model, chip)
}

fn hybrid(model: &sim::bd9420::Bd9420) -> HybridVref<FilteredPwm<AnalogPin>> {
    HybridVref::new(filtered(model.vref(ANALOG)), Vref::MAX)
}

fn tb62771(sim: &Sim) -> (sim::tb62771::Tb62771, Tb62771<ControlPin, PwmPin, Delay>) {
    let model = sim::tb62771::Tb62771::new(sim, Default::default());
    let chip = Tb62771::new(model.en(), model.dim(PWM), sim.delay(), tb62771_config());
    (model, chip)
}

fn m62295(
    sim: &Sim,
) -> (
    sim::m62295::M62295,
    M62295<ControlPin, FilteredPwm<AnalogPin>, Delay>,
) {
    let model = sim::m62295::M62295::new(sim, Default::default());
    let adj2 = filtered(model.adj2(ANALOG));
    let chip = M62295::new(model.pc(), adj2, sim.delay(), Default::default());
    (model, chip)
}
