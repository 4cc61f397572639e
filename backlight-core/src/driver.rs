//! What only the author of a driver needs. A product uses none of this.
//!
//! To put a chip of your own under a [`Supervisor`](crate::Supervisor), implement [`Driver`], which
//! notes each [`Request`], and [`Supervised`](crate::Supervised), which carries them out.

use crate::{Brightness, Millis};

/// What a [`Driver`] can be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Request {
    /// Go through the power-up sequence.
    PowerUp,
    /// Go through the shutdown. The brightness is kept.
    PowerDown,
    /// Show this brightness, now or once powered. A board that cannot dim ignores it.
    Brightness(Brightness),
    /// Take over a chip that is lit at this brightness, with no blink.
    Adopt(Brightness),
    /// Write every output again.
    Refresh,
    /// Find and mend what no pin shows, such as a BD9202's lost registers.
    Check,
    /// Restart the chip to clear a latch. The light may stay dim until the next inspection.
    ClearLatch,
    /// Restarts have not helped: keep lit what still works. The next verdicts tell how that went.
    Contain,
    /// Undo what `Contain` did, and restart the chip.
    TryAgain,
}

/// How far a [step](crate::Supervised::step) got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub enum Progress {
    /// The chip is as it was asked.
    Done,
    /// The same, after a [`Request::Check`] that had something to mend.
    Restored,
    /// What was asked cannot show yet, so after a power-up or a restart the chip is dark. Step again after
    /// this time; sooner does no harm.
    Starting(Millis),
    /// The brightness shows, but another wait is under way. Step again after this time; sooner does no harm.
    Busy(Millis),
}

/// What the fault pins [show](crate::Supervised::inspect). `F` is the chip's own account of a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub enum Verdict<F> {
    /// No fault, and the last one would have shown if it were still there. Before the first, any would.
    Healthy,
    /// No fault shows, but at this brightness that one might not.
    Blind,
    /// There is nothing to watch, so there is no need to look again.
    NotObservable,
    /// The chip needs attention.
    Fault(F),
    /// After [`Request::Contain`]: step, wait the settle time, and inspect again.
    Searching,
    /// After [`Request::Contain`]: part of the light may work, and this fault is not reported again.
    Contained(F),
    /// This fault shows, but a restart would be wasted on it: it may still end by itself, or the last
    /// restart has not reached the chip.
    Pending(F),
    /// The fault that was contained has gone, and all of the light works.
    Mended,
}

/// The part of a chip's driver that needs no I/O. [`Supervised`](crate::Supervised) carries its requests out.
pub trait Driver {
    /// Notes a request. One that means nothing for this chip is ignored.
    fn ask(&mut self, request: Request);

    /// Whether power was last asked to be on.
    fn is_on(&self) -> bool;

    /// The brightness last asked for.
    fn brightness(&self) -> Brightness;

    /// The least light that the chip can show.
    fn floor(&self) -> Brightness;

    /// Where a fade before a shutdown ends. That is the floor, unless the chip needs more light to
    /// shut down.
    fn fade_out_level(&self) -> Brightness {
        self.floor()
    }
}

/// What a [`Supervisor`](crate::Supervisor) can be made from: any [`Driver`], or a BD9202 panel.
pub trait IntoDriver {
    /// What the supervisor holds.
    type Driver: Driver;

    /// Converts, without I/O.
    fn into_driver(self) -> Self::Driver;
}

impl<T: Driver> IntoDriver for T {
    type Driver = Self;

    fn into_driver(self) -> Self {
        self
    }
}
