//! What the pins have in common.

use crate::access::Error;
use crate::board::Board;
use crate::names::{ChipId, Pin};
use crate::signal::Signal;

/// One pin of one chip.
#[derive(Clone, Debug)]
pub(crate) struct Wire {
    pub(super) board: Board,
    pub(super) chip: ChipId,
    pub(super) pin: Pin,
}

impl Wire {
    pub(crate) fn new(board: &Board, chip: ChipId, pin: Pin) -> Self {
        let board = board.clone();
        Self { board, chip, pin }
    }

    /// Replaces the board's strap with `initial`, unless an earlier handle has done so.
    pub(super) fn take(&self, initial: Signal) {
        let mut world = self.board.world();
        let line = world.chips[self.chip.index].line(self.pin);
        if !std::mem::replace(&mut line.taken, true) && line.signal != initial {
            world.drive(self.chip, self.pin, initial);
        }
    }

    /// Sets the input from outside the firmware: not an access.
    pub(super) fn drive(&self, signal: Signal) {
        self.board.world().drive(self.chip, self.pin, signal);
    }
}

/// Writes to one or more wires of a board in one access.
pub(super) fn write_all(wires: &[Wire], signal: Signal) -> Result<(), Error> {
    let inputs = wires.iter().map(|wire| (wire.chip, wire.pin));
    let result = wires[0].board.access(inputs)?;
    for wire in wires {
        wire.drive(signal);
    }
    result
}

/// Collects the wires of a net: at least one, and all on one board.
#[track_caller]
pub(super) fn join(wires: impl Iterator<Item = Wire>) -> Vec<Wire> {
    let wires: Vec<_> = wires.collect();
    assert!(!wires.is_empty(), "a net needs at least one pin");
    assert!(
        wires.iter().all(|wire| wire.board.is_same(&wires[0].board)),
        "the pins of a net must belong to one simulation"
    );
    wires
}

/// `duty` as a share of `max_duty`. `SetDutyCycle` leaves a larger duty to the implementation; a
/// test should hear of it.
#[track_caller]
pub(super) fn share(duty: u16, max_duty: u16) -> f64 {
    assert!(
        duty <= max_duty,
        "duty {duty} is above the maximum of {max_duty}"
    );
    f64::from(duty) / f64::from(max_duty)
}
