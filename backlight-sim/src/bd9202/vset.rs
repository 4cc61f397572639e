//! VSET, which sets the LED current.

use crate::breach::BreachKind;
use crate::model::{Context, Rule};

/// Above this, the current rises no further.
pub(super) const CLAMP_VOLTS: f64 = 2.0;
/// The operating conditions' range. The text allows 0.6 V.
const MIN_VOLTS: f64 = 0.9;
const MAX_VOLTS: f64 = 2.4;
/// Allows for a voltage that was rounded to a step of its output.
const TOLERANCE: f64 = 0.001;

#[derive(Debug, Default)]
pub(super) struct Vset {
    source: Source,
    rule: Rule,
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
    pub(super) fn volts(&self) -> f64 {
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
            _ => Source::Driven(volts),
        };
    }

    /// Firmware that raises EN answers for VSET, even if it has never written it.
    pub(super) fn en_rose(&mut self) {
        if let Source::Taken = self.source {
            self.source = Source::Driven(0.0);
        }
    }

    pub(super) fn check(&mut self, en: bool, cx: &mut Context<'_>) {
        if let Source::Driven(volts) = self.source {
            let broken = en && !(MIN_VOLTS - TOLERANCE..=MAX_VOLTS + TOLERANCE).contains(&volts);
            self.rule
                .check(broken.then_some(BreachKind::VsetOutOfRange(volts)), cx);
        }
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
