//! The board around an M62295, and what its datasheet leaves open.

use std::time::Duration;

/// The Adj2 voltage from which the duty is at its minimum.
pub(super) const DIMMEST_VOLTS: f64 = 2.4;

/// Board values and assumptions for an [`M62295`](super::M62295).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Config {
    pub(super) cscp1_time: Duration,
    pub(super) cscp2_time: Duration,
    pub(super) adj2_volts: f64,
    pub(super) full_light_volts: f64,
    pub(super) instant_stop: bool,
    pub(super) latch_clear_time: Duration,
    pub(super) under_voltage_clears_latches: bool,
}

impl Config {
    /// The defaults that each setter names.
    pub const fn new() -> Self {
        Self {
            cscp1_time: charge_time(1000, 2500),
            cscp2_time: charge_time(100, 1250),
            adj2_volts: 0.0,
            full_light_volts: 0.0,
            instant_stop: false,
            latch_clear_time: Duration::from_millis(1),
            under_voltage_clears_latches: false,
        }
    }

    /// The capacitor on Cscp1, which times a failure to strike. Default: 1 µF, for 1.92 s.
    #[must_use]
    pub const fn with_cscp1_nanofarads(mut self, nanofarads: u32) -> Self {
        self.cscp1_time = charge_time(nanofarads, 2500);
        self
    }

    /// The capacitor on Cscp2, which times the other faults. Default: 0.1 µF, for 96 ms.
    #[must_use]
    pub const fn with_cscp2_nanofarads(self, nanofarads: u32) -> Self {
        self.with_cscp2_time(charge_time(nanofarads, 1250))
    }

    /// The Adj2 voltage at and below which the light is full. The formula makes it 0 V, the text
    /// 0.1 V and the electrical table 0.2 V. Assumed: 0 V.
    ///
    /// # Panics
    ///
    /// Unless it is below 2.4 V.
    #[must_use]
    pub const fn with_full_light_volts(mut self, volts: f64) -> Self {
        assert!(volts < DIMMEST_VOLTS, "the voltage must be below 2.4 V");
        self.full_light_volts = volts;
        self
    }

    setters! {
        /// The Cscp2 time itself. For 0.1 µF the formula gives 96 ms and the protection table
        /// 10 ms. Assumed: the formula.
        with_cscp2_time => cscp2_time: Duration;
        /// The voltage that Adj2 is tied to if no output drives it. Default: 0 V.
        with_adj2_volts => adj2_volts: f64;
        /// Whether a fault in operation, or a short without current at start-up, latches at once.
        /// The protection table calls these immediate, yet gives them the Cscp2 time. Assumed: they
        /// take that time.
        with_instant_stop => instant_stop: bool;
        /// How long P/C must be low to clear the latch. Assumed: 1 ms.
        with_latch_clear_time => latch_clear_time: Duration;
        /// Whether an under-voltage lockout clears the latch. Assumed: it does not.
        with_under_voltage_clears_latches => under_voltage_clears_latches: bool;
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

/// The time that 1.3 µA takes to charge a capacitor to a threshold.
const fn charge_time(nanofarads: u32, millivolts: u64) -> Duration {
    Duration::from_nanos(nanofarads as u64 * millivolts * 10_000 / 13)
}
