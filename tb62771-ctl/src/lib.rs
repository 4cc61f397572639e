#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "async")]
pub mod asynch;
pub mod board;
mod config;
mod control;
mod diagnosis;
mod driver;
mod error;
mod fault;
mod supervised;

use backlight_core::internal::blocking as flavour;
#[doc(no_inline)]
pub use backlight_core::{
    Backlight, Brightness, Driver, Event, Fade, FaultHistory, Hertz, Instant, InvertedPwm,
    Microamps, Micros, Millis, Millivolts, NoDelay, NoPin, Ohms, OptionalInput, OptionalPwm,
    Progress, RangeError, RecoveryError, Request, Retry, RetryAction, RetryPolicy, State,
    Supervised, Supervisor, Verdict, checked,
};
pub use config::Config;
pub use control::{ControlMode, Mode};
pub use driver::Tb62771;
pub use error::Error;
pub use fault::{Blind, FaultPinError, FaultPins, Protection};
