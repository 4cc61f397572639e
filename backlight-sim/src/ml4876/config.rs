//! The board around an ML4876, and what its datasheet leaves open.

use std::time::Duration;

/// Board values and assumptions for an [`Ml4876`](super::Ml4876).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Config {
    pub(super) brightness_range: (f64, f64),
    pub(super) contrast_range: (f64, f64),
    pub(super) dimmest_light: f64,
    pub(super) brightness_volts: f64,
    pub(super) contrast_volts: f64,
    pub(super) latch_clear_time: Duration,
    pub(super) under_voltage_clears_latches: bool,
}

impl Config {
    /// The defaults that each setter names.
    pub const fn new() -> Self {
        Self {
            brightness_range: (0.0, 2.5),
            contrast_range: (0.0, 2.5),
            dimmest_light: 0.0,
            brightness_volts: 0.0,
            contrast_volts: 0.0,
            latch_clear_time: Duration::from_millis(1),
            under_voltage_clears_latches: false,
        }
    }

    /// The voltages for the most light and for the least. Default: 0 V and 2.5 V.
    ///
    /// # Panics
    ///
    /// Unless the first is below the second.
    #[must_use]
    pub const fn with_brightness_range(mut self, brightest_volts: f64, dimmest_volts: f64) -> Self {
        assert!(
            brightest_volts < dimmest_volts,
            "more voltage is less light"
        );
        self.brightness_range = (brightest_volts, dimmest_volts);
        self
    }

    /// The voltages for the least contrast and for the most, in either order of size. Default: 0 V
    /// and 2.5 V.
    ///
    /// # Panics
    ///
    /// If they are equal.
    #[must_use]
    pub const fn with_contrast_range(mut self, least_volts: f64, most_volts: f64) -> Self {
        assert!((most_volts - least_volts).abs() > 0.0, "the range is empty");
        self.contrast_range = (least_volts, most_volts);
        self
    }

    /// The light at the dim end of the range. Default: 0.
    ///
    /// # Panics
    ///
    /// If it is outside `0.0..=1.0`.
    #[must_use]
    pub const fn with_dimmest_light(mut self, light: f64) -> Self {
        assert!(0.0 <= light && light <= 1.0, "the light is outside 0..=1");
        self.dimmest_light = light;
        self
    }

    setters! {
        /// The brightness voltage if no output drives it. Default: 0 V.
        with_brightness_volts => brightness_volts: f64;
        /// The contrast voltage if no output drives it. Default: 0 V.
        with_contrast_volts => contrast_volts: f64;
        /// How long L ON must be low to clear the latch. Assumed: 1 ms.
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
