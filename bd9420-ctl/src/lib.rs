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
mod groups;
mod outputs;
mod sense;
mod supervised;
pub mod table;
mod vref;

use backlight_core::internal::blocking as flavour;
#[doc(no_inline)]
pub use backlight_core::{
    AnalogOutput, Backlight, Brightness, Driver, Event, Fade, FaultHistory, FilteredPwm, Hertz,
    Instant, InvertedPwm, Microamps, Micros, Milliohms, Millis, Millivolts, NoDelay, NoPin, Ohms,
    OptionalInput, OptionalOutput, Picofarads, Progress, RangeError, RecoveryError, Request, Retry,
    RetryAction, RetryPolicy, State, Supervised, Supervisor, Verdict, checked,
};
pub use config::Config;
pub use control::Discharge;
pub use driver::Bd9420;
pub use error::Error;
pub use fault::{FaultPinError, FaultPins, Protection};
pub use groups::{
    AllChannels, GroupError, Grouping, OneGroup, Pair, ThreeGroups, Triple, TwoGroups,
};
pub use sense::OvpSense;
pub use vref::{AnalogVref, HybridVref, Vref, VrefSource};
