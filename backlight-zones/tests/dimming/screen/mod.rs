//! `Screen` behind embedded-graphics.

mod buffers;
mod canvas;
mod cluster;
mod lcd;
mod leftovers;
mod memory;
mod mixes;
mod product;
mod stale;
mod toolkit;
mod watch;

// The manual's bounds, in L*.
const PLAIN_BOUND: f64 = 2.4;
const COMPENSATED_BOUND: f64 = 3.5;
const FLASH_BOUND: f64 = 5.0;
