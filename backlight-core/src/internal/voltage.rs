//! Analog outputs: whether they serve, their rounding, and what they may be holding.

use core::ops::RangeInclusive;

use super::sent::Sent;
use crate::{AnalogOutput, Millivolts};

/// Whether `output` reaches `top_mv`, in steps no wider than `span_mv`.
pub fn covers(output: &impl AnalogOutput, top_mv: u32, span_mv: u16) -> bool {
    let widest = u32::from(output.steps()) * u32::from(span_mv);
    (top_mv..=widest).contains(&output.max_voltage().get())
}

/// The request nearest to `millivolts` that `output`'s rounding cannot take out of `range`. The
/// output must [cover](covers) that range.
pub fn inside(
    output: &impl AnalogOutput,
    millivolts: u16,
    range: RangeInclusive<u16>,
) -> Millivolts {
    let steps = u32::from(output.steps()).max(1);
    let max = output.max_voltage().get().max(1);
    let first_step = (u32::from(*range.start()) * steps).div_ceil(max);
    let last_step = u32::from(*range.end()) * steps / max;
    // A whole millivolt near each of those steps, and never nearer to the step beyond it.
    let millivolts_at = |half_steps: u32| half_steps.wrapping_mul(max) / (2 * steps);
    let (first, last) = (first_step.wrapping_mul(2), last_step.wrapping_mul(2));
    let lowest = millivolts_at(first).max(millivolts_at(first.saturating_sub(1)).saturating_add(1));
    let highest = millivolts_at(last);
    Millivolts::new(u32::from(millivolts).min(highest).max(lowest))
}

/// What is known of a voltage that sets an LED current, in millivolts.
///
/// To show no flash, a current must fall before the duties change and rise after. A write that
/// failed leaves the voltage anywhere between the old value and the new, so both bounds are kept.
#[derive(Clone, Copy, Debug)]
pub struct HeldVoltage {
    sent: Sent,
    at_least: u16,
    at_most: u16,
}

impl HeldVoltage {
    /// Nothing was written yet, so any voltage counts as a fall.
    pub const UNKNOWN: Self = Self::adopted(u16::MAX);

    /// For an output that somebody else has left at `millivolts`. It is still to be written.
    pub const fn adopted(millivolts: u16) -> Self {
        Self {
            sent: Sent::UNKNOWN,
            at_least: millivolts,
            at_most: millivolts,
        }
    }

    /// The nearest voltage to `target` that is surely no rise.
    pub fn without_rising(&self, target: u16) -> u16 {
        target.min(self.at_least)
    }

    /// Whether going to `target` may be a fall.
    pub const fn may_fall_to(&self, target: u16) -> bool {
        target < self.at_most
    }

    /// Has the next voltage written even if it is the same.
    pub const fn forget(&mut self) {
        self.sent = Sent::UNKNOWN;
    }

    /// Calls `write`, unless the output is known to hold `target`.
    pub fn update<E>(
        &mut self,
        target: u16,
        write: impl FnOnce(u16) -> Result<(), E>,
    ) -> Result<(), E> {
        self.at_least = self.at_least.min(target);
        self.at_most = self.at_most.max(target);
        self.sent.update(target, write)?;
        (self.at_least, self.at_most) = (target, target);
        Ok(())
    }
}
