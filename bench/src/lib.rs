//! What the measured programs share. docs/footprint.md gives the method.

#![no_std]

pub mod careful;
pub mod example;
pub mod harness;
pub mod mastered;
pub mod naive;
mod port;
pub mod probe;
pub mod screen;
pub mod stub;
pub mod supervised;
pub mod timed;
pub mod zones;
