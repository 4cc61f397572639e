//! VSET, which sets the LED current.

use crate::breach::BreachKind;
use crate::model::{Context, Rule};
use crate::time::Nanos;

/// Above this, the current rises no further.
pub(super) const CLAMP_VOLTS: f64 = 2.0;
/// The operating conditions' range. The text allows 0.6 V.
const MIN_VOLTS: f64 = 0.9;
const MAX_VOLTS: f64 = 2.4;
/// Allows for a voltage that was rounded to a step of its output.
const TOLERANCE: f64 = 0.001;
/// How often in each time constant the current follows a filter that is on its way.
const FILTER_STEPS: Nanos = 16;

#[derive(Debug, Default)]
pub(super) struct Vset {
    source: Source,
    /// How far the pin is above its source, at the time `lag_at`.
    lag_volts: f64,
    lag_at: Nanos,
    /// What the source has fallen by since then.
    fall_volts: f64,
    range: Rule,
    rating: Rule,
    /// EN has been low, so the firmware has a reason to take the pin to 0 V.
    is_switched: bool,
    /// The LEDs that are on were turned on while the pin was above 0 V.
    lit_with_a_voltage: bool,
}

/// What the rules for VSET depend on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surroundings {
    pub(super) en: bool,
    pub(super) has_vreg: bool,
    /// Whether the registers light any LED.
    pub(super) is_lit: bool,
    /// Whether they will, once the counter has taken up the duties.
    pub(super) will_be_lit: bool,
}

#[derive(Clone, Copy, Debug, Default)]
enum Source {
    /// The board holds the pin at the clamp voltage.
    #[default]
    Tied,
    /// A test has taken the pin, at 0 V, and the firmware has not acted yet.
    Taken,
    Driven(f64),
}

impl Vset {
    /// The voltage on the pin.
    pub(super) fn volts(&self) -> f64 {
        self.source_volts() + self.lag_volts
    }

    fn source_volts(&self) -> f64 {
        match self.source {
            Source::Tied => CLAMP_VOLTS,
            Source::Taken => 0.0,
            Source::Driven(volts) => volts,
        }
    }

    /// The first voltage is the 0 V at which the pin is taken.
    pub(super) fn drive(&mut self, volts: f64) {
        self.source = match self.source {
            Source::Tied => Source::Taken,
            _ => {
                self.fall_volts += self.source_volts() - volts;
                Source::Driven(volts)
            }
        };
    }

    /// Follows the filter up to `now`, and gives the time at which to do so again.
    pub(super) fn run_filter(&mut self, time_constant: Nanos, now: Nanos) -> Option<Nanos> {
        if time_constant == 0 {
            return None;
        }
        let passed = now - std::mem::replace(&mut self.lag_at, now);
        self.lag_volts *= (-(passed as f64) / time_constant as f64).exp();
        self.lag_volts += std::mem::take(&mut self.fall_volts);
        if self.lag_volts.abs() < TOLERANCE {
            self.lag_volts = 0.0;
            return None;
        }
        Some(now.saturating_add(time_constant.div_ceil(FILTER_STEPS)))
    }

    /// Firmware that raises EN answers for VSET, even if it has never written it.
    pub(super) fn en_rose(&mut self) {
        if let Source::Taken = self.source {
            self.source = Source::Driven(0.0);
        }
    }

    /// 0 V is outside the operating range, but it is the way through an edge of EN. So it is allowed
    /// until the firmware turns an LED on.
    pub(super) fn check(&mut self, around: Surroundings, cx: &mut Context<'_>) {
        self.is_switched |= !around.en;
        let Source::Driven(volts) = self.source else {
            return;
        };
        let is_grounded = volts <= TOLERANCE;
        let is_turned_on = around.is_lit || around.will_be_lit;
        self.lit_with_a_voltage = is_turned_on && (self.lit_with_a_voltage || !is_grounded);
        let is_in_passing =
            is_grounded && self.is_switched && (!around.is_lit || self.lit_with_a_voltage);
        let is_in_range = (MIN_VOLTS - TOLERANCE..=MAX_VOLTS + TOLERANCE).contains(&volts);
        let broken = around.en && !is_in_range && !is_in_passing;
        (self.range).check(broken.then_some(BreachKind::VsetOutOfRange(volts)), cx);
        let broken = !around.has_vreg && !is_grounded;
        (self.rating).check(broken.then_some(BreachKind::VsetAboveVreg(volts)), cx);
    }

    /// The LED current, as a share of that at the clamp voltage.
    pub(super) fn current_share(&self, rset_ohms: u32) -> f64 {
        let volts = self.volts();
        if volts >= CLAMP_VOLTS {
            return 1.0;
        }
        milliamps(volts, rset_ohms) / milliamps(CLAMP_VOLTS, rset_ohms)
    }
}

/// The current of one string.
pub(super) fn milliamps(volts: f64, rset_ohms: u32) -> f64 {
    (volts.min(CLAMP_VOLTS) / (f64::from(rset_ohms) / 1e3 + 20.0) * 7980.0 - 8.0).max(0.0)
}
