#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "async")]
pub mod asynch;
pub mod board;
mod channel;
mod containment;
mod duty;
mod enable;
mod error;
mod fault;
mod io;
pub mod layout;
mod link;
mod master;
mod panel_error;
mod panel_pins;
mod pending;
mod pins;
mod pwm;
pub mod registers;
mod requests;
mod search;
mod shadow;
mod vset;
#[cfg(feature = "async")]
mod wait;
mod wiring;
mod zone;

use backlight_core::internal::blocking as flavour;
#[doc(no_inline)]
pub use backlight_core::{
    AnalogOutput, Backlight, Brightness, Driver, Event, Fade, FaultHistory, FilteredPwm, Hertz,
    Instant, InvertedPwm, Microamps, Micros, Millis, Millivolts, NoDelay, NoPin, Ohms,
    OptionalInput, Picofarads, Progress, RangeError, RecoveryError, Request, Retry, RetryAction,
    RetryPolicy, State, Supervised, Supervisor, Verdict, checked,
};
pub use channel::{Channel, Pair};
pub use duty::Duty;
pub use enable::{Config, Enable};
pub use error::{Error, LinkFault};
pub use fault::{FaultPinError, FaultPins, Health, Protection};
pub use io::{Bd9202, EnablePin, Panel, SupervisedPanel};
pub use master::{Master, NoMaster};
pub use panel_error::PanelError;
pub use panel_pins::{PanelFault, PanelPins};
pub use pwm::{ChannelPwm, PwmError};
pub use search::Finding;
pub use vset::{Vset, VsetRange};
pub use wiring::{Cpudo, Independent, Outputs, Paired, ReadBack, WriteOnly};
pub use zone::{ChipIndex, Zone};
