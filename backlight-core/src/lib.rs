#![doc = include_str!("../README.md")]
#![no_std]

mod analog;
#[cfg(feature = "async")]
mod async_traits;
#[cfg(feature = "async")]
pub mod asynch;
mod backlight;
mod brightness;
mod cie;
pub mod driver;
mod error;
mod fade;
mod history;
#[doc(hidden)]
pub mod internal;
mod inverted;
mod pin;
mod retry;
#[cfg(feature = "async")]
mod signal;
mod supervised;
mod supervisor;
mod units;

pub use analog::{AnalogOutput, FilteredPwm};
pub use backlight::Backlight;
pub use brightness::Brightness;
#[doc(no_inline)]
pub use driver::{Driver, IntoDriver, Progress, Request, Verdict};
pub use error::{RangeError, RecoveryError};
pub use fade::Fade;
pub use history::FaultHistory;
pub use inverted::InvertedPwm;
pub use pin::{NoPin, OptionalInput, OptionalOutput, OptionalPwm};
pub use retry::{Retry, RetryAction, RetryPolicy};
pub use supervised::{NoDelay, Supervised};
pub use supervisor::{Event, State, Supervisor};
pub use units::{
    Hertz, Instant, Microamps, Micros, Milliohms, Millis, Millivolts, Ohms, Picofarads,
};
