//! What the measured programs share. docs/footprint.md gives the method.

#![no_std]

pub mod careful;
pub mod harness;
pub mod naive;
mod port;
pub mod probe;
pub mod stub;
pub mod timed;
pub mod zones;
