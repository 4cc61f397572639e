//! The async twins of what waits or uses a bus.

pub use crate::async_traits::{Backlight, Supervised};
pub use crate::signal::{FaultSignal, OptionalWait};
pub use crate::supervisor::asynch::Supervisor;
