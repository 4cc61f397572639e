//! The handle to a simulation.

use std::sync::MutexGuard;
use std::time::Duration;
use std::{fmt, io};

use crate::access::{Failure, Plan};
use crate::board::Board;
use crate::breach::Breach;
use crate::delay::Delay;
use crate::names::{ChipId, Pin};
use crate::spi::Bus;
use crate::time::nanos;
use crate::trace::Event;
use crate::waveform;
use crate::world::World;

/// A board: any number of chips, one SPI bus and a virtual clock.
///
/// Clones are handles to the same board.
#[derive(Clone)]
pub struct Sim {
    board: Board,
}

impl Sim {
    /// An empty board at time zero, with the trace switched on.
    pub fn new() -> Self {
        Self {
            board: Board::new(),
        }
    }

    /// The virtual time.
    pub fn now(&self) -> Duration {
        Duration::from_nanos(self.world().now)
    }

    /// Lets time pass. The cost does not depend on the span.
    pub fn advance(&self, span: Duration) {
        self.world().advance(nanos(span));
    }

    /// A `DelayNs` on the virtual clock.
    pub fn delay(&self) -> Delay {
        Delay::new(&self.board)
    }

    /// The SPI bus, to which every BD9202 is connected.
    pub fn bus(&self) -> Bus {
        Bus::new(&self.board)
    }

    /// Every rule broken so far, oldest first.
    pub fn breaches(&self) -> Vec<Breach> {
        let world = self.world();
        let mut breaches = world.breaches.clone();
        breaches.extend(world.bus.selects.breaches());
        breaches.sort_by_key(Breach::time);
        breaches
    }

    /// Forgets the breaches so far.
    pub fn clear_breaches(&self) {
        let mut world = self.world();
        world.breaches.clear();
        world.bus.selects.clear_breaches();
    }

    /// Every event so far, oldest first.
    pub fn trace(&self) -> Vec<Event> {
        self.world().trace.events.clone()
    }

    /// Forgets the events so far.
    pub fn clear_trace(&self) {
        self.world().clear_trace();
    }

    /// Stops the trace, so that a long run takes no memory, or starts a new one after a stop.
    /// Breaches are recorded either way.
    pub fn set_tracing(&self, on: bool) {
        let mut world = self.world();
        if on && world.trace.off {
            world.clear_trace();
        }
        world.trace.off = !on;
    }

    /// Writes the trace as a Value Change Dump, for PulseView, sigrok-cli or GTKWave.
    ///
    /// The signals are `sck`, `mosi`, `miso`, and each pin with its chip's
    /// [index](crate::ChipId::index): `cs_0`, `fail1_0` and so on. PWM duties and voltages are real
    /// variables, which sigrok skips. Edges that fall on one instant are spread out, in order.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_vcd(&self, out: impl io::Write) -> io::Result<()> {
        waveform::write(&self.world(), out)
    }

    /// How many accesses there have been.
    ///
    /// An access is one call that can return an [`Error`](crate::Error): a write, read or wait on a
    /// pin, a transaction on a [`Device`](crate::Device), or a transfer or flush on the [`Bus`].
    pub fn access_count(&self) -> u64 {
        self.world().accesses.count
    }

    /// Lets `skip` accesses pass, then fails one.
    pub fn fail_access(&self, skip: u64, failure: Failure) {
        self.world().accesses.add(skip, Plan::Fail(failure));
    }

    /// Makes every write to one of a chip's inputs fail without effect, or work again, as when the
    /// expander or DAC that drives it dies. For [`Pin::Cs`] that includes the chip's transactions.
    ///
    /// # Panics
    ///
    /// If this simulation has no such chip.
    pub fn set_failing(&self, chip: ChipId, pin: Pin, failing: bool) {
        let pins = &mut self.world().chips[chip.index].failing;
        if failing {
            pins.insert(pin);
        } else {
            pins.remove(&pin);
        }
    }

    /// Lets `skip` accesses pass, then runs `hook` just ahead of the next.
    pub fn before_access(&self, skip: u64, hook: impl FnOnce() + Send + 'static) {
        self.world().accesses.add(skip, Plan::Run(Box::new(hook)));
    }

    /// Lets `skip` frames begin, then runs `hook` just ahead of the first clock of the next.
    /// Frames to all chips count; selects without clocks do not.
    pub fn before_frame(&self, skip: u64, hook: impl FnOnce() + Send + 'static) {
        self.world().bus.frames.add(skip, Box::new(hook));
    }

    /// Cancels the failures and hooks that are still to come.
    pub fn clear_schedule(&self) {
        let mut world = self.world();
        let cancelled = (world.accesses.take_all(), world.bus.frames.take_all());
        // What a hook has captured may use the simulation as it is dropped.
        drop(world);
        drop(cancelled);
    }

    pub(crate) fn board(&self) -> &Board {
        &self.board
    }

    pub(crate) fn world(&self) -> MutexGuard<'_, World> {
        self.board.world()
    }
}

impl Default for Sim {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Sim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let now = self.now();
        f.debug_struct("Sim")
            .field("now", &now)
            .finish_non_exhaustive()
    }
}
