#![doc = include_str!("../README.md")]
#![no_std]

mod adjust;
#[cfg(feature = "async")]
pub mod asynch;
mod config;
mod control;
mod driver;
mod error;

pub use adjust::{Adjust, Contrast, OptionalAdjust, VoltageRange};
use backlight_core::internal::blocking as flavour;
#[doc(no_inline)]
pub use backlight_core::{
    AnalogOutput, Backlight, Brightness, Fade, FilteredPwm, Instant, InvertedPwm, Micros, Millis,
    Millivolts, NoPin, RangeError, Retry, RetryAction, RetryPolicy, checked,
};
pub use config::Config;
pub use control::Mode;
pub use driver::Ml4876;
pub use error::Error;
