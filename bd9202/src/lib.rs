#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "async")]
pub mod asynch;
pub mod board;
mod channel;
mod chip;
mod driver;
mod duty;
mod enable;
mod error;
mod fault;
pub mod layout;
mod link;
mod panel;
mod pwm;
pub mod registers;
mod shadow;

mod wiring;
mod work;

#[doc(no_inline)]
pub use backlight_core::{
    Backlight, Brightness, Fade, FaultHistory, Hertz, Instant, Microamps, Micros, Millis,
    Millivolts, NoPin, Ohms, OptionalInput, Picofarads, RangeError, RecoveryError, Retry,
    RetryAction, RetryPolicy, checked,
};
pub use channel::{Channel, Pair};
pub use chip::Bd9202;
pub use driver::Health;
pub use duty::Duty;
pub use enable::{Config, Enable, EnablePin};
pub use error::{Error, LinkFault};
pub use fault::{FaultPinError, FaultPins, Protection};
pub use panel::{ChipIndex, Panel, PanelError, Zone};
pub use pwm::{ChannelPwm, PwmError};
pub use wiring::{Cpudo, Independent, Outputs, Paired, ReadBack, WriteOnly};
