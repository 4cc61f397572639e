//! The board around a TB62771, and what its datasheet leaves open.

use std::time::Duration;

use embedded_hal::digital::PinState;

use super::terms::Channel;

/// Board values and assumptions for a [`Tb62771`](super::Tb62771).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Config {
    pub(super) switching_hz: f64,
    pub(super) unused: [bool; 4],
    pub(super) dim: PinState,
    pub(super) short_detection: bool,
    pub(super) soft_start_time: Duration,
    pub(super) dark_soft_start: bool,
    pub(super) latch_clear_time: Duration,
    pub(super) open_detection_time: Duration,
    pub(super) short_detection_time: Duration,
    pub(super) thermal_shutdown_on_flt: bool,
}

impl Config {
    /// The defaults that each setter names.
    pub const fn new() -> Self {
        Self {
            switching_hz: 1e6,
            unused: [false; 4],
            dim: PinState::Low,
            short_detection: true,
            soft_start_time: Duration::from_millis(100),
            dark_soft_start: false,
            latch_clear_time: Duration::from_millis(1),
            open_detection_time: Duration::ZERO,
            short_detection_time: Duration::from_micros(8),
            thermal_shutdown_on_flt: false,
        }
    }

    /// The resistor on RT, which sets the switching frequency. Default: 7.35 kΩ, for 1 MHz.
    ///
    /// # Panics
    ///
    /// If it is zero.
    #[must_use]
    pub const fn with_rt_ohms(mut self, ohms: u32) -> Self {
        assert!(ohms > 0, "RT must be above zero");
        self.switching_hz = 7.35e9 / ohms as f64;
        self
    }

    /// The switching frequency itself, as with an external clock on RT.
    ///
    /// # Panics
    ///
    /// If it is zero.
    #[must_use]
    pub const fn with_switching_hz(mut self, hz: u32) -> Self {
        assert!(hz > 0, "the frequency must be above zero");
        self.switching_hz = hz as f64;
        self
    }

    /// Grounds an output, which then gives no light and has no faults. Default: all are used.
    #[must_use]
    pub const fn with_unused(mut self, channel: Channel) -> Self {
        self.unused[channel as usize] = true;
        self
    }

    setters! {
        /// The level that DIM is tied to if no PWM drives it. Default: low.
        with_dim => dim: PinState;
        /// Whether shorts are detected, which they are not with RSDT tied to VCC. Default: they are.
        with_short_detection => short_detection: bool;
        /// The length of the soft start, which depends on the load. Assumed: its limit, 100 ms.
        with_soft_start_time => soft_start_time: Duration;
        /// Whether the LEDs stay dark for all of the soft start. Assumed: they follow DIM at once.
        with_dark_soft_start => dark_soft_start: bool;
        /// How long EN must be low to clear the latches. Assumed: 1 ms.
        with_latch_clear_time => latch_clear_time: Duration;
        /// How long an open string takes to drive the output up to OVP. Assumed: no time.
        with_open_detection_time => open_detection_time: Duration;
        /// The shortest DIM pulse in which a short is noticed. Assumed: 8 µs, the top of the
        /// datasheet's 6 to 8 µs.
        with_short_detection_time => short_detection_time: Duration;
        /// Whether thermal shutdown pulls /FLT low. The pin table says so and the detection table
        /// does not. Assumed: it does not.
        with_thermal_shutdown_on_flt => thermal_shutdown_on_flt: bool;
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
