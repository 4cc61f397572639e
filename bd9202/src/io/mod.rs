//! What awaits, and the public types that carry it. It is written as async code and compiled twice:
//! with the awaits removed for the crate's root, and as it stands for `asynch`.

mod chip;
mod panel;
mod restart;

pub use chip::{enable::EnablePin, wiring::Bd9202};
pub use panel::{supervised::SupervisedPanel, wiring::Panel};

use super::{Backlight, Supervised, flavour};
