//! Expectations of a PWM pin's edges.

use std::time::Duration;

use anyhow::{Result, ensure};
use embedded_hal::digital::PinState;

use super::board::Gpio;
use super::rig::{Rig, ms};

/// The period of every PWM in the examples.
const PERIOD: Duration = ms(1);
/// One tick of the fastest counter.
const TOLERANCE: Duration = Duration::from_nanos(16);

/// Expects the pin to have pulsed at 1 kHz, without a break, for the better part of a fade.
pub fn expect_pulses(rig: &Rig<'_>, gpio: Gpio) -> Result<()> {
    let rises: Vec<_> = rig.edges(gpio).iter().step_by(2).collect();
    ensure!(rises.len() > 900, "{gpio:?} gave {} pulses", rises.len());
    for pair in rises.windows(2) {
        let period = *pair[1] - *pair[0];
        let exact = period.abs_diff(PERIOD) < TOLERANCE;
        ensure!(exact, "{gpio:?} has a period of {period:?}");
    }
    Ok(())
}

/// Runs for `span`, and expects the pin to be high without a single edge.
pub fn expect_steady_high(rig: &mut Rig<'_>, gpio: Gpio, span: Duration) -> Result<()> {
    let edges = rig.edges(gpio).len();
    rig.hold(&format!("{gpio:?} is steadily high"), span, |rig| {
        rig.level(gpio) == PinState::High && rig.edges(gpio).len() == edges
    })
}
