//! What the simulation asks of a chip model.

use std::any::Any;

use embedded_hal::spi::Mode;

use crate::breach::{Breach, BreachKind};
use crate::names::{ChipId, Pin};
use crate::signal::Signal;
use crate::time::Nanos;
use crate::trace::{EventKind, Trace};

/// A chip's behaviour. Its state changes only on an input or at a deadline that it has named, so
/// idle time costs nothing.
pub(crate) trait Model: Any + Send {
    /// The inputs, with what the board ties them to.
    fn inputs(&self) -> Vec<(Pin, Signal)>;

    /// The outputs, whose levels [`Model::is_high`] gives.
    fn outputs(&self) -> &'static [Pin] {
        &[]
    }

    fn is_high(&self, _output: Pin) -> bool {
        true
    }

    /// Notes a new signal on an input. [`Model::settle`] follows.
    fn drive(&mut self, input: Pin, signal: Signal);

    /// Brings the state in line with the inputs, the faults and the time; returns when it next
    /// has to be called even if nothing else happens.
    fn settle(&mut self, cx: &mut Context<'_>) -> Option<Nanos>;

    fn serial(&mut self) -> Option<&mut dyn Serial> {
        None
    }
}

/// A chip's serial interface.
pub(crate) trait Serial {
    /// Whether CS selects the chip when it is high.
    fn selects_high(&self) -> bool;

    /// Starts a new frame, on either edge of CS.
    fn restart(&mut self);

    /// What MISO carries during `bits`, from the top bit down. Where the chip does not drive it,
    /// that is `idle`.
    fn answer(&self, bits: &Bits, idle: u8) -> u8;

    /// Takes in `bits`; returns whether that may have changed a register.
    fn receive(&mut self, bits: &Bits, cx: &mut Context<'_>) -> bool;
}

/// One to eight clocks on the bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits {
    /// The first bit is the top one, and those beyond `clocks` are zero.
    pub(crate) mosi: u8,
    pub(crate) clocks: u8,
    pub(crate) start: Nanos,
    pub(crate) frequency_hz: u32,
    pub(crate) mode: Mode,
}

/// Records the breach of a rule once for as long as it lasts unchanged.
#[derive(Debug, Default)]
pub(crate) struct Rule {
    broken: Option<BreachKind>,
}

impl Rule {
    pub(crate) fn check(&mut self, broken: Option<BreachKind>, cx: &mut Context<'_>) {
        if std::mem::replace(&mut self.broken, broken) != broken
            && let Some(kind) = broken
        {
            cx.breach(kind);
        }
    }
}

/// A model's view of the simulation.
pub(crate) struct Context<'a> {
    pub(crate) now: Nanos,
    pub(crate) chip: ChipId,
    pub(crate) trace: &'a mut Trace,
    pub(crate) breaches: &'a mut Vec<Breach>,
}

impl Context<'_> {
    pub(crate) fn record(&mut self, kind: EventKind) {
        self.trace.record(self.now, kind);
    }

    pub(crate) fn breach(&mut self, kind: BreachKind) {
        self.breaches.push(Breach::new(self.now, self.chip, kind));
    }
}
