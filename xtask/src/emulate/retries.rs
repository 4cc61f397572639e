//! Expectations of the supervisor's default retry policy.

use std::time::Duration;

use anyhow::{Result, bail, ensure};

use super::board::Gpio;
use super::rig::{Rig, ms};

/// The log of a `fault` that three restarts do not cure, and its `end`.
pub fn three_tries<'a>(fault: &'a str, end: &'a str) -> Vec<&'a str> {
    [[fault, "Restarted"].repeat(3), vec![fault, end]].concat()
}

/// Expects the first three restarts to have waited 100, 200 and 400 ms, for a fault from `start` on.
pub fn expect_growing_waits(rig: &Rig<'_>, enable: Gpio, start: Duration) -> Result<()> {
    // After the first rise: a fall and a rise for each try.
    let &[_, fall1, rise1, fall2, rise2, fall3, _, ..] = rig.edges(enable) else {
        bail!("not three tries: it moved at {:?}", rig.edges(enable));
    };
    let waits = [fall1 - start, fall2 - rise1, fall3 - rise2];
    let patient = waits
        .iter()
        .zip([99, 200, 400])
        .all(|(&wait, least)| wait >= ms(least));
    ensure!(patient, "the waits do not double: {waits:?}");
    Ok(())
}
