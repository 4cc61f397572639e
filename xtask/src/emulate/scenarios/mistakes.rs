//! Firmware that is wrong on purpose, to show that the rig's checks can fail.

use anyhow::{Result, bail, ensure};
use backlight_sim::bd9202::Config;

use super::{bd9202, tb62771};
use crate::emulate::image::Image;
use crate::emulate::rig::{Rig, ms};

/// Expects a run to have failed, and for the given reason.
pub fn fails(outcome: Result<()>, reason: &str) -> Result<()> {
    let Err(error) = outcome else {
        bail!("  it passed, but should fail with {reason:?}");
    };
    // The firmware's log follows the first line.
    let report = error.to_string();
    let found = report.lines().take(1).any(|line| line.contains(reason));
    ensure!(found, "  it should fail with {reason:?}, but:\n{report}");
    Ok(())
}

fn run_with_one_bd9202(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        bd9202::wire(rig, 0, Config::new())?;
        rig.advance(ms(20))
    })
}

pub fn short_cs_set_up(image: &Image) -> Result<()> {
    fails(run_with_one_bd9202(image), "CS was not set up 50ns")
}

pub fn short_cs_hold(image: &Image) -> Result<()> {
    fails(run_with_one_bd9202(image), "CS was not held for 50ns")
}

pub fn hardware_cs(image: &Image) -> Result<()> {
    let reason = "SPI is on [Gpio(16), Gpio(17), Gpio(18), Gpio(19)]";
    fails(run_with_one_bd9202(image), reason)
}

/// The panel program also drives the EN of a second chip.
pub fn stray_pin(image: &Image) -> Result<()> {
    let reason = format!("the MCU drives {:?}", image.board.bd9202()[1].en);
    fails(run_with_one_bd9202(image), &reason)
}

pub fn wrong_pin(image: &Image) -> Result<()> {
    fails(tb62771::cycles(image), "the MCU drives Gpio(2)")
}

pub fn wrong_polarity(image: &Image) -> Result<()> {
    let reason = "DIM moved before the soft start was over";
    fails(tb62771::cycles(image), reason)
}

pub fn slow_power_up(image: &Image) -> Result<()> {
    let outcome = Rig::run(image, |rig| {
        tb62771::wire(rig)?;
        rig.until("the watchdog runs", ms(20), |rig| {
            rig.watchdog_left().is_some()
        })?;
        // It started within the last millisecond.
        ensure!(rig.advance(ms(18)).is_ok(), "it stopped too early");
        rig.advance(ms(3))
    });
    fails(outcome, "the watchdog fired")
}
