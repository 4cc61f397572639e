//! The [`Supervisor`]: the loop that every product needs around a driver.
//!
//! `plan` decides what is due, from the brightness over time in `course` and the handling of faults
//! in `watch`. None of them does I/O; `shell` does, and is compiled as blocking and as async code.

mod countdown;
mod course;
mod events;
mod plan;
mod shell;
mod watch;

pub use events::Event;
pub use plan::State;
pub use shell::Supervisor;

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
