//! The time after STB falls, in which the LEDs can empty VOUT.

use std::time::Duration;

use crate::breach::BreachKind;
use crate::model::Context;
use crate::time::Nanos;

#[derive(Clone, Copy, Debug)]
pub(super) struct Discharge {
    start: Nanos,
    pub(super) end: Nanos,
    /// Whether PWM was running when STB fell, and has not been reported as stopped.
    owed: bool,
    /// Whether PWM has run for all of the time so far.
    unbroken: bool,
}

impl Discharge {
    pub(super) fn new(pwm_running: bool, length: Nanos, now: Nanos) -> Self {
        Self {
            start: now,
            end: now.saturating_add(length),
            owed: pwm_running,
            unbroken: pwm_running,
        }
    }

    /// Once the discharge is over, returns whether it has emptied VOUT.
    pub(super) fn run(&mut self, pwm_running: bool, cx: &mut Context<'_>) -> Option<bool> {
        if cx.now >= self.end {
            return Some(self.unbroken);
        }
        self.unbroken = pwm_running && (self.unbroken || cx.now == self.start);
        if !pwm_running && std::mem::take(&mut self.owed) {
            let left = Duration::from_nanos(self.end - cx.now);
            cx.breach(BreachKind::DischargeCutShort(left));
        }
        None
    }
}
