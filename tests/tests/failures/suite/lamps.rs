//! An ML4876 and an M62295.

use backlight_core::NoPin;
use backlight_sim::{m62295, ml4876};
use ml4876_ctl::{Adjust, Contrast, VoltageRange};

use super::*;
use crate::calls::NIGHT;

struct Ml4876Board {
    chip: Ml4876<Switch, Switch, Adjust<Voltage>, Adjust<Voltage>, Delay>,
    delay: Delay,
}

impl Board for Ml4876Board {
    type Model = ml4876::Ml4876;

    const KIND: Kind = Kind::Ml4876;
    const OWN_CALLS: &[Call] = &[Call::Standby, Call::Fade(NIGHT), Call::Contrast];

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self {
        let (id, low, high) = (model.id(), Millivolts::new(0), Millivolts::new(2_500));
        let range = VoltageRange::new(low, high).unwrap();
        let point = |name, pin| Adjust::new(voltage(taps, id, name, pin), range);
        let chip = Ml4876::new(
            taps.on(id, Pin::OnOff, model.on_off()),
            taps.on(id, Pin::LOn, model.l_on()),
            point(Pin::Brightness, model.brightness(ANALOG)),
            point(Pin::Contrast, model.contrast(ANALOG)),
            sim.delay(),
            Default::default(),
        );
        let delay = sim.delay();
        Self { chip, delay }
    }

    fn call(&mut self, call: Call) -> Result<(), Failed> {
        let chip = &mut self.chip;
        match call {
            Call::PowerUp => outcome(chip.power_up().wait()),
            Call::PowerDown => outcome(chip.power_down().wait()),
            Call::Standby => outcome(chip.standby().wait()),
            Call::Refresh => outcome(chip.refresh().wait()),
            Call::ClearLatch => outcome(chip.clear_latch().wait()),
            Call::Contrast => outcome(chip.set_contrast(Contrast::new(u16::MAX)).wait()),
            other => dim(chip, &mut self.delay, other),
        }
    }

    polled!(NoPin);
}

struct M62295Board {
    chip: M62295<Switch, Voltage, Delay>,
    delay: Delay,
}

impl Board for M62295Board {
    type Model = m62295::M62295;

    const KIND: Kind = Kind::M62295;
    const OWN_CALLS: &[Call] = &[Call::Fade(NIGHT)];

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self {
        let pc = taps.on(model.id(), Pin::Pc, model.pc());
        let adj2 = voltage(taps, model.id(), Pin::Adj2, model.adj2(ANALOG));
        Self {
            chip: M62295::new(pc, adj2, sim.delay(), Default::default()),
            delay: sim.delay(),
        }
    }

    fn call(&mut self, call: Call) -> Result<(), Failed> {
        let chip = &mut self.chip;
        match call {
            Call::PowerUp => outcome(chip.power_up().wait()),
            Call::PowerDown => outcome(chip.power_down().wait()),
            Call::Refresh => outcome(chip.refresh().wait()),
            Call::ClearLatch => outcome(chip.clear_latch().wait()),
            other => dim(chip, &mut self.delay, other),
        }
    }

    polled!(NoPin);
}

#[test]
fn an_ml4876_keeps_its_promises() {
    check::<Ml4876Board>();
}

#[test]
fn an_m62295_keeps_its_promises() {
    check::<M62295Board>();
}
