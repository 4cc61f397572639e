//! The dimmer against floating-point arithmetic that shares nothing with it.

mod compensation;
mod input;
mod levels;
mod panel;
mod picture;
mod power;
mod reference;
mod time;
