//! The [`Supervisor`]: the loop that every product needs around a driver.
//!
//! `plan` decides what is due. It draws on `dimming` for the brightness, and on `watch` for faults. None of
//! them does I/O; `shell` does, and is compiled as blocking and as async code.

mod alarm;
mod countdown;
mod course;
mod dimming;
mod events;
mod plan;
mod shell;
mod state;
mod steps;
mod strain;
mod watch;
mod wish;

pub use events::Event;
pub use shell::Supervisor;
pub use state::State;

use crate::Supervised;
use crate::internal::blocking as flavour;

#[cfg(feature = "async")]
#[path = "."]
pub(crate) mod asynch {
    #[allow(clippy::duplicate_mod, reason = "one source for both flavours")]
    mod shell;
    mod sleep;

    pub use shell::Supervisor;

    use crate::async_traits::Supervised;
    use crate::internal::asynch as flavour;
}
