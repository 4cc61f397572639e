//! The bus without chip selects.

use embedded_hal::digital::PinState;
use embedded_hal::spi::{ErrorType, Mode, Operation};

use super::operation;
use crate::access::Error;
use crate::board::Board;
use crate::fifos::OnDrop;
use crate::tasks;
use crate::trace::EventKind;

/// The shared `SpiBus`, blocking and async. Every chip whose CS is active hears it.
///
/// Its settings apply to every [`Device`](crate::Device) too. An async transfer is `Pending`
/// before its first byte and after each.
#[derive(Clone, Debug)]
pub struct Bus {
    board: Board,
}

impl Bus {
    pub(crate) fn new(board: &Board) -> Self {
        Self {
            board: board.clone(),
        }
    }

    /// Sets the clock frequency, which starts at 1 MHz.
    ///
    /// # Panics
    ///
    /// If it is zero.
    pub fn set_frequency_hz(&self, frequency_hz: u32) {
        assert!(frequency_hz > 0, "the frequency must be above zero");
        self.board.world().bus.frequency_hz = frequency_hz;
    }

    /// Sets the SPI mode, which starts at 0.
    pub fn set_mode(&self, mode: Mode) {
        let mut world = self.board.world();
        world.bus.mode = mode;
        world.record(EventKind::BusMode(mode));
    }

    /// Sets whether a byte advances the clock by its eight periods, as it does at the start. An
    /// emulator that keeps the time itself turns this off.
    pub fn set_takes_time(&self, takes_time: bool) {
        self.board.world().bus.takes_time = takes_time;
    }

    /// Sets the level of MISO while no chip drives it, which starts high.
    pub fn set_idle_miso(&self, level: PinState) {
        self.board.world().bus.idle_miso = if level.into() { 0xFF } else { 0x00 };
    }

    /// Sets what becomes of a dropped async transfer, which starts as [`OnDrop::Stop`].
    pub fn set_on_drop(&self, on_drop: OnDrop) {
        self.board.world().bus.on_drop = on_drop;
    }

    /// Sets whether a write of no bytes returns at once, as some HALs' does. At the start it is
    /// like any other write: it waits for a [dropped transfer](OnDrop::KeepShifting) and drains
    /// its answers.
    pub fn set_skips_empty_writes(&self, skips: bool) {
        self.board.world().bus.skips_empty_writes = skips;
    }

    /// Sets whether a dropped [`Device`](crate::Device) transaction releases its chip select, as
    /// on embassy-embedded-hal's shared bus. At the start it does not.
    pub fn set_deselects_on_drop(&self, deselects: bool) {
        self.board.world().bus.deselects_on_drop = deselects;
    }

    fn run(&self, mut operation: Operation<'_, u8>) -> Result<(), Error> {
        self.board.world().bus.selects.note_call();
        let result = self.board.access(None)?;
        operation::run(&self.board, &mut operation);
        result
    }

    async fn run_async(&self, mut operation: Operation<'_, u8>) -> Result<(), Error> {
        self.board.world().bus.selects.note_call();
        tasks::pause(&self.board).await;
        let result = self.board.access(None)?;
        operation::run_async(&self.board, &mut operation).await;
        result
    }
}

/// What a flush does. Unlike an empty write, an empty read leaves a dropped transfer alone.
fn no_clocks() -> Operation<'static, u8> {
    Operation::Read(&mut [])
}

impl ErrorType for Bus {
    type Error = Error;
}

impl embedded_hal::spi::SpiBus for Bus {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Error> {
        self.run(Operation::Read(words))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Error> {
        self.run(Operation::Write(words))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Error> {
        self.run(Operation::Transfer(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Error> {
        self.run(Operation::TransferInPlace(words))
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.run(no_clocks())
    }
}

impl embedded_hal_async::spi::SpiBus for Bus {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), Error> {
        self.run_async(Operation::Read(words)).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), Error> {
        self.run_async(Operation::Write(words)).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Error> {
        self.run_async(Operation::Transfer(read, write)).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Error> {
        self.run_async(Operation::TransferInPlace(words)).await
    }

    async fn flush(&mut self) -> Result<(), Error> {
        self.run_async(no_clocks()).await
    }
}
