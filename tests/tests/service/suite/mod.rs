//! Tests that run against the blocking and against the async drivers.
#![allow(clippy::duplicate_mod, reason = "one suite for both flavours")]

#[allow(dead_code, reason = "the supervisor's tests use the rest")]
#[path = "../../supervisor/suite/boards.rs"]
mod boards;
mod dump;
mod look;
#[allow(dead_code, reason = "the supervisor's tests use the rest")]
#[path = "../../supervisor/suite/wirings.rs"]
mod wirings;

use std::time::Duration;

use backlight_core::{Brightness, Instant, Millis, State};
use backlight_sim::{self as sim, Sim};

use super::*;
use crate::noise::Noisy;
use boards::*;
use wirings::*;

fn now(sim: &Sim) -> Instant {
    Instant::from_millis(sim.now().as_millis() as u32)
}
