//! What the measured programs share. bench/README.md gives the method.

#![no_std]

pub mod harness;
pub mod lines;
pub mod mastered;
mod port;
pub mod probe;
pub mod screen;
pub mod stub;
pub mod supervised;
pub mod timed;
pub mod zones;
