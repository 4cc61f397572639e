//! The bus together with one chip select.

use embedded_hal::spi::{ErrorType, Operation};

use super::operation;
use crate::access::Error;
use crate::board::Board;
use crate::names::{ChipId, Pin};
use crate::signal::Signal;
use crate::tasks;

/// One chip's `SpiDevice`, blocking and async. It drives CS with the chip's own polarity.
///
/// An async transaction is `Pending` before and after each edge of CS and after each byte. If it
/// is dropped between the edges, CS stays active, as with embedded-hal-bus's `ExclusiveDevice`,
/// unless [`Bus::set_deselects_on_drop`](crate::Bus::set_deselects_on_drop) says otherwise.
#[derive(Clone, Debug)]
pub struct Device {
    board: Board,
    chip: ChipId,
    selects_high: bool,
}

impl Device {
    pub(crate) fn new(board: &Board, chip: ChipId, selects_high: bool) -> Self {
        Self {
            board: board.clone(),
            chip,
            selects_high,
        }
    }

    fn select(&self, selected: bool) {
        let level = Signal::Level(selected == self.selects_high);
        let mut world = self.board.world();
        world.drive(self.chip, Pin::Cs, level);
        if selected {
            world.bus.selects.note_call();
        }
    }
}

/// Is dropped only with a transaction that is between its edges of CS.
struct Unfinished<'a>(&'a Device);

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        if self.0.board.world().bus.deselects_on_drop {
            self.0.select(false);
        }
    }
}

impl ErrorType for Device {
    type Error = Error;
}

impl embedded_hal::spi::SpiDevice for Device {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        let result = self.board.access([(self.chip, Pin::Cs)])?;
        self.select(true);
        for operation in operations {
            operation::run(&self.board, operation);
        }
        self.select(false);
        result
    }
}

impl embedded_hal_async::spi::SpiDevice for Device {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        tasks::pause(&self.board).await;
        let result = self.board.access([(self.chip, Pin::Cs)])?;
        self.select(true);
        let unfinished = Unfinished(self);
        tasks::pause(&self.board).await;
        for operation in operations {
            operation::run_async(&self.board, operation).await;
        }
        std::mem::forget(unfinished);
        self.select(false);
        tasks::pause(&self.board).await;
        result
    }
}
