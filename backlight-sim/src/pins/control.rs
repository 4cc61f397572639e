//! Logic inputs of a chip.

use embedded_hal::digital::{ErrorType, OutputPin};

use super::wire::{Wire, join, write_all};
use crate::access::Error;
use crate::signal::Signal;

/// An `OutputPin` wired to a logic input of a chip. It starts low, unless it is a chip select.
///
/// Asking a chip for the same pin again, or cloning it, leaves the level as it is.
#[derive(Clone, Debug)]
pub struct ControlPin {
    wires: Vec<Wire>,
}

impl ControlPin {
    pub(crate) fn new(wire: Wire) -> Self {
        wire.take(Signal::Level(false));
        Self { wires: vec![wire] }
    }

    /// Leaves the level alone: a chip select idles inactive, and a `Device` may be driving it.
    pub(crate) fn chip_select(wire: Wire) -> Self {
        Self { wires: vec![wire] }
    }

    /// One output of the microcontroller wired to all of `pins`, such as one EN line for a panel.
    /// A write is one access, and the trace shows it at each input. Joining changes no level.
    ///
    /// # Panics
    ///
    /// If there are no pins, or they belong to different simulations.
    #[track_caller]
    pub fn joined(pins: impl IntoIterator<Item = ControlPin>) -> ControlPin {
        let wires = join(pins.into_iter().flat_map(|pin| pin.wires));
        Self { wires }
    }

    /// Whether the wire is high, at every input that it reaches. This is not an access.
    pub fn is_driven_high(&self) -> bool {
        let is_high = |wire: &Wire| {
            wire.board.world().chips[wire.chip.index]
                .line(wire.pin)
                .is_high()
        };
        self.wires.iter().all(is_high)
    }
}

impl ErrorType for ControlPin {
    type Error = Error;
}

impl OutputPin for ControlPin {
    fn set_low(&mut self) -> Result<(), Error> {
        write_all(&self.wires, Signal::Level(false))
    }

    fn set_high(&mut self) -> Result<(), Error> {
        write_all(&self.wires, Signal::Level(true))
    }
}
