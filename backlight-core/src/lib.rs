#![doc = include_str!("../README.md")]
#![no_std]

mod analog;
#[cfg(feature = "async")]
pub mod asynch;
mod backlight;
mod brightness;
mod cie;
mod error;
mod fade;
mod history;
#[doc(hidden)]
pub mod internal;
mod inverted;
mod pin;
mod retry;
mod units;

pub use analog::{AnalogOutput, FilteredPwm};
pub use backlight::Backlight;
pub use brightness::Brightness;
pub use error::{RangeError, RecoveryError};
pub use fade::Fade;
pub use history::FaultHistory;
pub use inverted::InvertedPwm;
pub use pin::{NoPin, OptionalInput, OptionalOutput, OptionalPwm};
pub use retry::{Retry, RetryAction, RetryPolicy};
pub use units::{
    Hertz, Instant, Microamps, Micros, Milliohms, Millis, Millivolts, Ohms, Picofarads,
};
