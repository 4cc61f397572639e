//! The dimmer and the screen against floating-point arithmetic that shares nothing with them.

mod compensation;
mod input;
mod levels;
mod master;
mod panel;
mod picture;
mod power;
mod reference;
mod screen;
mod time;
