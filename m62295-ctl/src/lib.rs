#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "async")]
pub mod asynch;
pub mod board;
mod config;
mod control;
mod driver;
mod error;
mod supervised;
pub mod table;

use backlight_core::internal::blocking as flavour;
#[doc(no_inline)]
pub use backlight_core::{
    AnalogOutput, Backlight, Brightness, Driver, Event, Fade, FilteredPwm, Hertz, Instant,
    InvertedPwm, Micros, Millis, Millivolts, NoDelay, NoPin, Ohms, Picofarads, Progress,
    RangeError, Request, Retry, RetryAction, RetryPolicy, State, Supervised, Supervisor, Verdict,
    checked,
};
pub use config::Config;
pub use driver::M62295;
pub use error::Error;
