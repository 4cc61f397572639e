#![doc = include_str!("../README.md")]
#![no_std]

mod adjust;
#[cfg(feature = "async")]
pub mod asynch;
mod config;
mod control;
mod driver;
mod error;
mod supervised;

pub use adjust::{Adjust, Contrast, OptionalAdjust, VoltageRange};
use backlight_core::internal::blocking as flavour;
#[doc(no_inline)]
pub use backlight_core::{
    AnalogOutput, Backlight, Brightness, Driver, Event, Fade, FilteredPwm, Instant, InvertedPwm,
    Micros, Millis, Millivolts, NoDelay, NoPin, Progress, RangeError, Request, Retry, RetryAction,
    RetryPolicy, State, Supervised, Supervisor, Verdict, checked,
};
pub use config::Config;
pub use control::Mode;
pub use driver::Ml4876;
pub use error::Error;
