//! What has happened, kept until the application asks.

use crate::Instant;

/// Something that a [`Supervisor`](crate::Supervisor) saw or did.
///
/// `F` is the chip's account of a fault, `E` the driver's error and `P` that of the fault pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<F, E, P> {
    /// The pins show a fault.
    Fault(F),
    /// A restart has begun, to clear it. That uses up one try.
    Restarted,
    /// The fault has not come back, or the errors or the derating have ended. A string that is too dim
    /// to be tested may still trip the chip later, and the try stays used up until then.
    Recovered,
    /// A BD9202 had lost its registers to heat or a brown-out. They are back. A chip that is still too
    /// hot to keep them gives `Error` until it has cooled.
    Restored,
    /// The tries are used up, and whatever works goes on without the part that has this fault. The
    /// state follows once that is lit again.
    Degraded(F),
    /// The tries are used up, and the chip is being powered down. The state follows once it is.
    GaveUp,
    /// The bus or an output failed. It is tried again.
    Error(E),
    /// A fault pin could not be read. It is tried again.
    PinError(P),
    /// A BD9202 keeps losing its registers, and its light is halved.
    Derated,
}

const CAPACITY: usize = 8;

/// The newest events, in a ring.
#[derive(Debug)]
pub(crate) struct Events<T> {
    slots: [Option<(Instant, T)>; CAPACITY],
    /// The slot to be filled next. From there on, the filled ones are oldest first.
    next: usize,
}

impl<T> Events<T> {
    pub(crate) const fn new() -> Self {
        Self {
            slots: [const { None }; CAPACITY],
            next: 0,
        }
    }

    fn push(&mut self, now: Instant, event: T) {
        self.slots[self.next % CAPACITY] = Some((now, event));
        self.next = self.next.wrapping_add(1);
    }

    pub(crate) fn pop(&mut self) -> Option<(Instant, T)> {
        (0..CAPACITY).find_map(|age| self.slots[self.next.wrapping_add(age) % CAPACITY].take())
    }
}

/// Where one poll puts its events.
pub(crate) struct Report<'a, F, E, P> {
    pub(crate) events: &'a mut Events<Event<F, E, P>>,
    pub(crate) now: Instant,
}

impl<F, E, P> Report<'_, F, E, P> {
    pub(crate) fn add(&mut self, event: Event<F, E, P>) {
        self.events.push(self.now, event);
    }
}
