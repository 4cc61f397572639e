//! The waits in the power sequence.

use backlight_core::Micros;
use backlight_core::internal::SwitchTiming;

/// The datasheet gives the order of the pins and no times, so both defaults are assumptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config(pub(crate) SwitchTiming);

impl Config {
    /// 10 ms for each wait.
    pub const fn new() -> Self {
        Self(SwitchTiming {
            low: Micros::from_millis(10),
            start_up: Micros::from_millis(10),
        })
    }

    /// How long ON/OFF or L ON is held low before it rises. It resets the lamp-out latch, and the
    /// analog outputs settle during it.
    #[must_use]
    pub const fn with_low_time(mut self, time: Micros) -> Self {
        self.0.low = time;
        self
    }

    /// How long VDD takes to come up after ON/OFF rises.
    #[must_use]
    pub const fn with_start_up_time(mut self, time: Micros) -> Self {
        self.0.start_up = time;
        self
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
