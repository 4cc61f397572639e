//! What a supervisor says that it is doing.

use core::fmt;

/// What a [`Supervisor`](crate::Supervisor) is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum State {
    /// Powered down.
    Off,
    /// The power-up sequence is under way, or a dark lamp is being lit.
    Starting,
    /// Powered, with no fault in sight. The brightness may be off.
    On,
    /// It is dealing with a fault, or trying a failed access again.
    Recovering,
    /// The tries are used up. Whatever still works is lit, and follows the requests. A pin that stays
    /// low cannot tell how much that is, and it may be nothing: offer the user a way to
    /// [`try_again`](crate::Supervisor::try_again).
    Degraded,
    /// The tries are used up. It stays dark until [`try_again`](crate::Supervisor::try_again).
    GaveUp,
    /// It is fading out or shutting down.
    Stopping,
    /// A BD9202 keeps losing its registers to heat or a weak supply, so it is given half of the light
    /// that is asked for, or less. This ends by itself after a quiet time.
    Derated,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Off => "off",
            Self::Starting => "starting",
            Self::On => "on",
            Self::Recovering => "recovering",
            Self::Degraded => "degraded",
            Self::GaveUp => "given up",
            Self::Stopping => "stopping",
            Self::Derated => "derated",
        })
    }
}
