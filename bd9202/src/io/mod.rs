//! Everything that waits or uses the bus. It is written as async code and compiled twice: once with
//! the awaits removed, for the crate's root, and once as it stands, for `asynch`.

#![allow(
    clippy::type_complexity,
    reason = "each part of a panel has its own error"
)]

mod chip;
mod driver;
mod enable;
mod frames;
mod panel;
mod panel_calls;
mod panel_faults;
mod panel_frames;
mod supervised;
mod supervised_panel;

pub use chip::Bd9202;
pub use enable::EnablePin;
pub use panel::Panel;
pub use supervised_panel::SupervisedPanel;

use super::{Backlight, Supervised, flavour};
