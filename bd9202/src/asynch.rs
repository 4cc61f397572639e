//! The async drivers. Everything else, from [`Duty`](crate::Duty) to [`FaultPins`](crate::FaultPins),
//! is shared with the blocking ones.
//!
//! # Dropping a future
//!
//! A future may be dropped at any await. Its request is kept from its first poll, and the next call
//! waits 1 ms for the bits that are still shifting, closes the cut frame, empties the HAL's FIFOs and
//! writes every register again, so its `Ok` is true. Until then the chip select may still be
//! asserted, so make that call before another device uses the bus.
//!
//! Two things cannot be mended from here:
//!
//! - embassy-nrf lets EasyDMA go on using a dropped future's buffer, which may be other data by
//!   then. On that HAL, let every call and every `poll` finish.
//! - A call with no EN, no delay and no supervisor can wait only by an empty write. embassy-rp honours
//!   that; embassy-nrf, embassy-stm32 and esp-hal skip it. There, wait 1 ms yourself after a drop, or
//!   the bits can make a stray write, even to an address that the datasheet forbids.

#[path = "io/fail_wait.rs"]
mod fail_wait;
#[allow(clippy::duplicate_mod, reason = "one source for both flavours")]
#[path = "io/mod.rs"]
mod io;

#[doc(no_inline)]
pub use backlight_core::asynch::{Backlight, FaultSignal, OptionalWait, Supervised, Supervisor};
use backlight_core::internal::asynch as flavour;
pub use io::{Bd9202, EnablePin, Panel, SupervisedPanel};
