#![allow(clippy::type_complexity, reason = "each part has its own error")]

mod calls;
mod dump;
mod faults;
mod frames;
mod step;
pub(super) mod supervised;
pub(super) mod wiring;
