//! One chip's decisions, with no I/O. Nothing here knows of a panel.

pub(crate) mod discharge;
pub(crate) mod enable;
pub(crate) mod fault_pins;
pub(crate) mod health;
pub(crate) mod last_fault;
pub(crate) mod leds;
pub(crate) mod pending;
mod register_writes;
pub(crate) mod requests;
pub(crate) mod shadow;
