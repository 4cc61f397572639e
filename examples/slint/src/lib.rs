//! Local dimming behind Slint. [`dimming`] is the part to copy; the rest stands for your product.

pub mod board;
pub mod dimming;
pub mod ui;
