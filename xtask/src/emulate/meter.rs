//! Measures a PWM from its edges.

use std::time::Duration;

use embedded_hal::digital::PinState;

/// A pin that has not moved for this long is at a steady level.
const STEADY: Duration = Duration::from_micros(2_500);

/// What a pin carries. A steady level has no frequency, and a duty of 0 or 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Waveform {
    pub hertz: f64,
    pub duty: f64,
}

impl Waveform {
    pub const LOW: Self = Self {
        hertz: 0.0,
        duty: 0.0,
    };
    pub const HIGH: Self = Self {
        hertz: 0.0,
        duty: 1.0,
    };
}

/// Reads each period as it ends, at the next rising edge. The pin starts low.
#[derive(Debug, Default)]
pub struct Meter {
    reading: Waveform,
    rose: Option<Duration>,
    fell: Option<Duration>,
}

impl Meter {
    pub fn edge(&mut self, time: Duration, level: PinState) {
        self.advance(time);
        if level == PinState::Low {
            self.fell = Some(time);
            return;
        }
        if let (Some(rose), Some(fell)) = (self.rose, self.fell) {
            let period = (time - rose).as_nanos() as f64;
            self.reading = Waveform {
                hertz: 1e9 / period,
                duty: (fell - rose).as_nanos() as f64 / period,
            };
        }
        (self.rose, self.fell) = (Some(time), None);
    }

    /// Notes that there was no edge up to `now`.
    pub fn advance(&mut self, now: Duration) {
        if self
            .fell
            .or(self.rose)
            .is_some_and(|last| now - last > STEADY)
        {
            self.reading = match self.fell {
                Some(_) => Waveform::LOW,
                None => Waveform::HIGH,
            };
            (self.rose, self.fell) = (None, None);
        }
    }

    pub fn reading(&self) -> Waveform {
        self.reading
    }
}
