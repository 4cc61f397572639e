//! The microcontroller's ends of the wires.

mod analog;
mod control;
mod pwm;
mod status;

pub use analog::{Analog, AnalogPin};
pub use control::ControlPin;
pub use pwm::{Pwm, PwmPin};
pub use status::StatusPin;

use crate::model::Signal;
use crate::{ChipId, Error, Pin, Sim};

/// One pin of one chip.
#[derive(Clone, Debug)]
pub(crate) struct Wire {
    sim: Sim,
    chip: ChipId,
    pin: Pin,
}

impl Wire {
    pub(crate) fn new(sim: &Sim, chip: ChipId, pin: Pin) -> Self {
        let sim = sim.clone();
        Self { sim, chip, pin }
    }

    /// Replaces the board's strap with `initial`, unless an earlier handle has done so.
    fn take(&self, initial: Signal) {
        let mut world = self.sim.world();
        let line = world.chips[self.chip.index].line(self.pin);
        if !std::mem::replace(&mut line.taken, true) && line.signal != initial {
            world.drive(self.chip, self.pin, initial);
        }
    }

    /// Sets the input from outside the firmware: not an access.
    fn drive(&self, signal: Signal) {
        self.sim.world().drive(self.chip, self.pin, signal);
    }

    fn write(&self, signal: Signal) -> Result<(), Error> {
        let result = self
            .sim
            .access((self.pin == Pin::Cs).then_some(self.chip))?;
        self.drive(signal);
        result
    }
}

/// `duty` as a share of `max_duty`. `SetDutyCycle` leaves a larger duty to the implementation; a
/// test should hear of it.
#[track_caller]
fn share(duty: u16, max_duty: u16) -> f64 {
    assert!(
        duty <= max_duty,
        "duty {duty} is above the maximum of {max_duty}"
    );
    f64::from(duty) / f64::from(max_duty)
}
