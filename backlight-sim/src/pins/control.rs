//! Logic inputs of a chip.

use embedded_hal::digital::{ErrorType, OutputPin};

use super::wire::Wire;
use crate::access::Error;
use crate::signal::Signal;

/// An `OutputPin` wired to a logic input of a chip. It starts low, unless it is a chip select.
///
/// Asking a chip for the same pin again, or cloning it, leaves the level as it is.
#[derive(Clone, Debug)]
pub struct ControlPin {
    wire: Wire,
}

impl ControlPin {
    pub(crate) fn new(wire: Wire) -> Self {
        wire.take(Signal::Level(false));
        Self { wire }
    }

    /// Leaves the level alone: a chip select idles inactive, and a `Device` may be driving it.
    pub(crate) fn chip_select(wire: Wire) -> Self {
        Self { wire }
    }

    /// Whether the wire is high. This is not an access.
    pub fn is_driven_high(&self) -> bool {
        let Wire { board, chip, pin } = &self.wire;
        board.world().chips[chip.index].line(*pin).signal == Signal::Level(true)
    }
}

impl ErrorType for ControlPin {
    type Error = Error;
}

impl OutputPin for ControlPin {
    fn set_low(&mut self) -> Result<(), Error> {
        self.wire.write(Signal::Level(false))
    }

    fn set_high(&mut self) -> Result<(), Error> {
        self.wire.write(Signal::Level(true))
    }
}
