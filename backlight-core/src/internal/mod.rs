//! Shared by this workspace's drivers, which pin core's exact version. Not public API.

mod arithmetic;
mod clock;
mod confirm;
mod glitch;
mod pace;
mod pulse;
mod sent;
mod sequence;
mod stepped;
mod stopwatch;
mod switch;
mod voltage;

pub use arithmetic::{divider_input, ratio, scale, share_of, within};
pub use clock::Clock;
pub use confirm::confirmed;
pub use glitch::twice;
pub use pace::Pace;
pub use pulse::{Pulse, least_light};
pub use sent::Sent;
pub use sequence::{Sequence, next_wait, start_up_progress, step};
pub use stepped::{Stage, Stepped};
pub use stopwatch::Stopwatch;
pub(crate) use stopwatch::whole_millis;
pub use switch::{Power, Switch, SwitchTiming, SwitchWait};
pub use voltage::{HeldVoltage, covers, inside};

/// What a source file needs to be compiled as blocking code.
///
/// Code that waits or uses a bus is written once, as async code, in a file that takes these names
/// from `super::flavour`. Each crate includes that file twice, with `flavour` standing for this
/// module and for `asynch`. The public traits come from `super` itself: listed here too, they would
/// look sealed to `cargo semver-checks`.
#[path = "."]
pub mod blocking {
    pub use embedded_hal::{delay::DelayNs, spi::SpiDevice};
    /// Removes every `async` and `.await`.
    pub use maybe_async::must_be_sync as maybe_async;

    pub use crate::blocking_fade_delay as fade_delay;
    pub use waiting::{fade, finish, pause};

    /// Whether a call can be abandoned part-way.
    pub const CAN_BE_DROPPED: bool = false;

    mod waiting;
}

/// The names of [`blocking`], for async code.
#[cfg(feature = "async")]
#[path = "."]
pub mod asynch {
    pub use embedded_hal_async::{delay::DelayNs, spi::SpiDevice};
    /// Leaves the code as it is. On a trait's implementation it needs the argument `AFIT`.
    pub use maybe_async::must_be_async as maybe_async;

    pub use crate::async_fade_delay as fade_delay;
    pub use waiting::{fade, finish, pause};

    /// Whether a call can be abandoned part-way.
    pub const CAN_BE_DROPPED: bool = true;

    #[allow(clippy::duplicate_mod, reason = "one source for both flavours")]
    mod waiting;
}

/// The type of the delay in the blocking `Backlight::fade_to`.
#[doc(hidden)]
#[macro_export]
macro_rules! blocking_fade_delay {
    () => { dyn $crate::internal::blocking::DelayNs };
}

/// The type of the delay in the async `Backlight::fade_to`.
#[doc(hidden)]
#[macro_export]
macro_rules! async_fade_delay {
    () => { impl $crate::internal::asynch::DelayNs };
}

/// `?` for a `const fn`.
#[doc(hidden)]
#[macro_export]
macro_rules! const_try {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}
