//! A TB62771.

use backlight_core::{Hertz, Ohms, checked};
use backlight_sim::{Pwm, PwmPin, StatusPin, tb62771 as model};
use tb62771_ctl::{Config, FaultPins};

use super::*;
use crate::calls::{FIFTH, NIGHT};

type Pins = FaultPins<Tap<StatusPin>>;

struct Tb62771Board {
    chip: Tb62771<Switch, Tap<PwmPin>, Delay>,
    pins: Pins,
    delay: Delay,
}

impl Board for Tb62771Board {
    type Model = model::Tb62771;

    const KIND: Kind = Kind::Tb62771;
    const OWN_CALLS: &[Call] = &[Call::Standby, Call::Fade(NIGHT), Call::Adopt(FIFTH)];

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self {
        let config = checked!(Config::new(Ohms::new(7_350), Hertz::new(1_000)));
        let en = taps.on(model.id(), Pin::En, model.en());
        let dim = taps.on(model.id(), Pin::Dim, model.dim(Pwm::new(1_000, 10_000)));
        Self {
            chip: Tb62771::new(en, dim, sim.delay(), config),
            pins: FaultPins::new(taps.on(model.id(), Pin::Flt, model.flt())),
            delay: sim.delay(),
        }
    }

    fn call(&mut self, call: Call) -> Result<(), Failed> {
        let chip = &mut self.chip;
        match call {
            Call::PowerUp => outcome(chip.power_up().wait()),
            Call::PowerDown => outcome(chip.power_down().wait()),
            Call::Standby => outcome(chip.standby().wait()),
            Call::Refresh => outcome(chip.refresh().wait()),
            Call::ClearLatch => outcome(chip.clear_latch(&mut self.pins).wait()),
            Call::Adopt(level) => outcome(chip.adopt(level).wait()),
            other => dim(chip, &mut self.delay, other),
        }
    }

    polled!(Pins);
}

#[test]
fn a_tb62771_keeps_its_promises() {
    check::<Tb62771Board>();
}
