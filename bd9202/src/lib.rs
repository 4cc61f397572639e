#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "async")]
pub mod asynch;
pub mod board;
mod channel;
#[path = "io/channel_pwm.rs"]
mod channel_pwm;
mod chip;
mod duty;
mod error;
mod fault;
mod io;
pub mod layout;
mod led_pins;
mod link;
mod panel;
pub mod registers;
mod wiring;

use backlight_core::internal::blocking as flavour;
#[doc(no_inline)]
pub use backlight_core::{
    AnalogOutput, Backlight, Brightness, Driver, Event, Fade, FaultHistory, FilteredPwm, Hertz,
    Instant, InvertedPwm, Microamps, Micros, Millis, Millivolts, NoDelay, NoPin, Ohms,
    OptionalInput, Picofarads, Progress, RangeError, RecoveryError, Request, Retry, RetryAction,
    RetryPolicy, State, Supervised, Supervisor, Verdict, checked,
};
pub use channel::{Channel, Pair};
pub use channel_pwm::{ChannelPwm, PwmError};
pub use chip::enable::{Config, Enable};
pub use chip::fault_pins::FaultPins;
pub use duty::Duty;
pub use error::{Error, LinkFault};
pub use fault::{FaultPinError, Health, Protection};
pub use io::{Bd9202, EnablePin, Panel, SupervisedPanel};
pub use panel::error::PanelError;
pub use panel::fail_lines::{PanelFault, PanelPins};
pub use panel::master::{Master, NoMaster};
pub use panel::search::Finding;
pub use panel::vset::{Vset, VsetRange};
pub use panel::zone::{ChipIndex, Zone};
pub use wiring::{Cpudo, Independent, Outputs, Paired, ReadBack, WriteOnly};
