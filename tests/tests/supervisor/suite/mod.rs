//! Tests that run against the blocking and against the async supervisor.

/// Runs a generic test on the boards with LEDs.
macro_rules! on_led_boards {
    ($test:ident) => {
        $test::<OneBd9202>();
        $test::<Monitor>();
        $test::<Tb62771Board>();
        $test::<Bd9420Board>();
    };
}

/// Runs a generic test on all five chips and on a panel.
macro_rules! on_every_board {
    ($test:ident) => {
        on_led_boards!($test);
        $test::<Ml4876Board>();
        $test::<M62295Board>();
    };
}

/// Runs a generic test on every way to wire the LED chips.
macro_rules! on_every_led_wiring {
    ($test:ident) => {
        on_led_boards!($test);
        $test::<NoEnBd9202>();
        $test::<WriteOnlyBd9202>();
        $test::<SeparateLines>();
        $test::<SeparateEn>();
        $test::<NoEnMonitor>();
        $test::<VsetMonitor>();
        $test::<HybridBd9420>();
        $test::<OvpOnlyBd9420>();
    };
}

/// Runs a generic test on those, and on the lamps.
macro_rules! on_every_wiring {
    ($test:ident) => {
        on_every_led_wiring!($test);
        $test::<Ml4876Board>();
        $test::<M62295Board>();
    };
}

pub mod boards;
mod ceiling;
mod clocks;
mod dead_outputs;
mod dimming;
mod errors;
mod excuses;
mod faults;
mod glitches;
mod instrument;
mod lost_chips;
mod mixes;
mod panel;
pub mod product;
mod repeats;
mod requests;
mod status;
mod steps;
mod time;
mod viewer;
mod way;
mod wipes;
mod wirings;
mod wrong_readings;

use backlight_core::{Brightness, Event, Instant, Millis, State};
use backlight_sim as sim;
use backlight_tests::assert_near;

use super::*;
use crate::noise::{self, Misreading, Noisy};
use boards::*;
use product::Product;
use wirings::*;

const HALF: Brightness = Brightness::linear(32_768);

const fn ms(millis: u32) -> Millis {
    Millis::new(millis)
}

fn percent(light: u8) -> Brightness {
    Brightness::linear_percent(light).unwrap()
}
