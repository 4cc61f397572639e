//! The async drivers. Everything else, from [`Duty`](crate::Duty) to [`FaultPins`](crate::FaultPins),
//! is shared with the blocking ones.
//!
//! ```
//! use bd9202::asynch::Bd9202;
//! use bd9202::{Channel, Duty};
//!
//! # let sim = backlight_sim::Sim::new();
//! # let model = backlight_sim::bd9202::Bd9202::new(&sim, Default::default());
//! # let spi = model.spi();
//! # embassy_futures::block_on(async {
//! let mut chip = Bd9202::new(spi);
//! chip.init().await?;
//! chip.set_duty(Channel::Led3, Duty::FULL).await
//! # }).unwrap();
//! ```

mod driver;
mod enable;
mod fault;
mod panel;

#[doc(no_inline)]
pub use backlight_core::asynch::Backlight;
pub use driver::Bd9202;
pub use enable::EnablePin;
pub use panel::Panel;
