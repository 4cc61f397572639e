//! The async drivers. Everything else, from [`Duty`](crate::Duty) to [`FaultPins`](crate::FaultPins),
//! is shared with the blocking ones.

mod driver;
mod enable;
mod fault;
mod panel;

#[doc(no_inline)]
pub use backlight_core::asynch::Backlight;
pub use driver::Bd9202;
pub use enable::EnablePin;
pub use panel::Panel;
