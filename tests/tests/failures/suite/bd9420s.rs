//! A BD9420 with three groups, with VREF set by hand and with hybrid dimming.

use std::time::Duration;

use backlight_core::{Hertz, NoPin, Ohms, Picofarads, checked};
use backlight_sim::{Pwm, PwmPin, StatusPin, bd9420 as model};
use bd9420_ctl::{
    AnalogVref, Config, Discharge, FaultPins, HybridVref, Pair, ThreeGroups, Vref, VrefSource,
};

use super::*;
use crate::board::now;
use crate::calls::{FIFTH, HALF, NIGHT, OFF};

pub const CONFIG: Config = checked!(Config::new(
    Ohms::from_kilohms(100),
    Picofarads::from_microfarads(1),
    Hertz::new(1_000)
));
pub const PWM: Pwm = Pwm::new(1_000, 10_000);

type Groups = ThreeGroups<Switch, Tap<PwmPin>, Tap<PwmPin>, Tap<PwmPin>>;
type Pins = FaultPins<Tap<StatusPin>, NoPin>;

const OWN_CALLS: &[Call] = &[
    Call::HalfVref,
    Call::PollPowerDown,
    Call::First(OFF),
    Call::First(HALF),
    Call::Fade(NIGHT),
    Call::Adopt(FIFTH),
];

trait Source: VrefSource + Sized {
    const KIND: Kind;
    const OWN_CALLS: &[Call];

    fn on(output: Voltage) -> Self;

    fn set_vref(_: &mut Bd9420Board<Self>, _: Vref) -> Result<(), Failed> {
        panic!("the brightness sets this VREF");
    }
}

impl Source for AnalogVref<Voltage> {
    const KIND: Kind = Kind::Bd9420;
    const OWN_CALLS: &[Call] = OWN_CALLS;

    fn on(output: Voltage) -> Self {
        Self::new(output, Vref::MAX)
    }

    fn set_vref(board: &mut Bd9420Board<Self>, vref: Vref) -> Result<(), Failed> {
        outcome(board.chip.set_vref(vref).wait())
    }
}

impl Source for HybridVref<Voltage> {
    const KIND: Kind = Kind::HybridBd9420;
    /// All but `HalfVref`.
    const OWN_CALLS: &[Call] = OWN_CALLS.split_at(1).1;

    fn on(output: Voltage) -> Self {
        Self::new(output, Vref::MAX)
    }
}

struct Bd9420Board<V> {
    chip: Bd9420<Switch, Groups, V, Delay>,
    pins: Pins,
    sim: Sim,
}

impl<V: Source> Board for Bd9420Board<V> {
    type Model = model::Bd9420;

    const KIND: Kind = V::KIND;
    const OWN_CALLS: &[Call] = V::OWN_CALLS;

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self {
        let id = model.id();
        let groups = ThreeGroups::new(
            taps.on(id, Pin::Sel, model.sel()),
            taps.on(id, Pin::PwmA, model.pwm_a(PWM)),
            taps.on(id, Pin::PwmB, model.pwm_b(PWM)),
            taps.on(id, Pin::PwmC, model.pwm_c(PWM)),
        );
        let stb = taps.on(id, Pin::Stb, model.stb());
        let vref = V::on(voltage(taps, id, Pin::Vref, model.vref(ANALOG)));
        Self {
            chip: Bd9420::new(stb, groups, vref, sim.delay(), CONFIG),
            pins: FaultPins::new(taps.on(id, Pin::Rt, model.rt()), NoPin),
            sim: sim.clone(),
        }
    }

    fn call(&mut self, call: Call) -> Result<(), Failed> {
        let chip = &mut self.chip;
        match call {
            Call::PowerUp => outcome(chip.power_up().wait()),
            Call::PowerDown => outcome(chip.power_down().wait()),
            Call::PollPowerDown => loop {
                match chip.poll_power_down(now(&self.sim)) {
                    Ok(Discharge::Wait(left)) => {
                        self.sim.advance(Duration::from_millis(left.get().into()));
                    }
                    done => return outcome(done),
                }
            },
            Call::First(level) => outcome(chip.set_group_brightness(Pair::Ch12, level).wait()),
            Call::HalfVref => V::set_vref(self, Vref::new(Millivolts::new(1_500)).unwrap()),
            Call::Refresh => outcome(chip.refresh().wait()),
            Call::ClearLatch => outcome(chip.clear_latch(&mut self.pins).wait()),
            Call::Adopt(level) => outcome(chip.adopt(level).wait()),
            other => dim(chip, &mut self.sim.delay(), other),
        }
    }

    polled!(Pins);
}

#[test]
fn a_bd9420_keeps_its_promises() {
    check::<Bd9420Board<AnalogVref<Voltage>>>();
}

#[test]
fn a_hybrid_bd9420_keeps_its_promises() {
    check::<Bd9420Board<HybridVref<Voltage>>>();
}
