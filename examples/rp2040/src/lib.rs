//! What the programs in `bin/` share: the glue between embassy and the drivers.

#![no_std]

pub mod clock;
pub mod display;
pub mod pwm;
