//! One scene for each chip. A scene fails if the supervisor or the light contradicts its narration.

pub mod bd9202;
mod bd9420;
mod lamp;
mod m62295;
mod ml4876;
mod steps;
mod tb62771;

use std::fmt::Debug;

use anyhow::{Context, Result, ensure};
use backlight_core::{FilteredPwm, Millivolts};
use backlight_sim::{Analog, AnalogPin, Sim};

use crate::recording::Recording;
use crate::tap::BusLog;

/// The MCU's I/O supply.
const SUPPLY_MV: u32 = 3_300;

pub fn record(sim: &Sim, bus: &BusLog) -> Result<Recording> {
    let (panel, traffic) = bd9202::run(sim, bus).context("the BD9202 scene failed")?;
    let others = vec![
        tb62771::run(sim).context("the TB62771 scene failed")?,
        bd9420::run(sim).context("the BD9420 scene failed")?,
        ml4876::run(sim).context("the ML4876 scene failed")?,
        m62295::run(sim).context("the M62295 scene failed")?,
    ];
    Ok(Recording {
        panel,
        traffic,
        others,
        breaches: sim.breaches(),
    })
}

/// Passes an answer on, if it is the one that the narration describes.
fn expect<T: Debug + PartialEq>(found: T, expected: T) -> Result<T> {
    ensure!(found == expected, "expected {expected:?}, found {found:?}");
    Ok(found)
}

/// A 12-bit filtered PWM on the analog input that `connect` wires up.
fn analog_output(connect: impl FnOnce(Analog) -> AnalogPin) -> FilteredPwm<AnalogPin> {
    let pin = connect(Analog::new(f64::from(SUPPLY_MV) / 1e3, 4_095));
    FilteredPwm::new(pin, Millivolts::new(SUPPLY_MV))
}

/// A channel's name as the datasheet prints it.
fn pin_name(channel: impl Debug) -> String {
    format!("{channel:?}").to_uppercase()
}
