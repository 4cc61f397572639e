//! What a wire carries.

/// What a pin carries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Signal {
    Level(bool),
    Pwm(Pulses),
    Volts(f64),
}

/// A PWM waveform. A steady level has a duty of 0 or 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pulses {
    pub(crate) frequency_hz: f64,
    pub(crate) duty: f64,
}

impl Pulses {
    pub(crate) const fn steady(high: bool) -> Self {
        Self {
            frequency_hz: 0.0,
            duty: if high { 1.0 } else { 0.0 },
        }
    }

    pub(crate) fn is_running(self) -> bool {
        self.duty > 0.0
    }

    pub(crate) fn is_toggling(self) -> bool {
        self.duty > 0.0 && self.duty < 1.0
    }

    /// The length of a high pulse in cycles of `clock_hz`, to a millionth of one, so that float
    /// rounding cannot take a pulse across a limit that it meets exactly.
    pub(crate) fn width(self, clock_hz: f64) -> f64 {
        match self.duty {
            0.0 => 0.0,
            1.0 => f64::INFINITY,
            duty => (duty * clock_hz / self.frequency_hz * 1e6).round() / 1e6,
        }
    }
}
