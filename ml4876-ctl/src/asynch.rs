//! The async driver. Every other type is shared with the blocking one.
//!
//! A future may be dropped at any await. Its request is kept from its first poll, and the next call
//! carries it out, starting any cut wait afresh.

#[allow(clippy::duplicate_mod, reason = "one source for both flavours")]
#[path = "driver.rs"]
mod driver;
#[allow(clippy::duplicate_mod, reason = "one source for both flavours")]
#[path = "supervised.rs"]
mod supervised;

#[doc(no_inline)]
pub use backlight_core::asynch::{Backlight, FaultSignal, Supervised, Supervisor};
use backlight_core::internal::asynch as flavour;
pub use driver::Ml4876;
