//! The board around a BD9420, and what its datasheet leaves open.

use std::time::Duration;

use embedded_hal::digital::PinState;

use super::terms::Channel;
use crate::time::Nanos;

/// Board values and assumptions for a [`Bd9420`](super::Bd9420).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Config {
    rt_ohms: u32,
    reg75_nanofarads: u32,
    pub(super) unused: [bool; 6],
    pub(super) sel: PinState,
    pub(super) pwm: PinState,
    pub(super) vref_volts: f64,
    pub(super) full_light_volts: Option<f64>,
    pub(super) idle_ovp_volts: f64,
    pub(super) charged_ovp_volts: f64,
    pub(super) dark_soft_start: bool,
    pub(super) latch_clear_time: Duration,
    pub(super) under_voltage_clears_latches: bool,
}

impl Config {
    /// The defaults that each setter names.
    pub const fn new() -> Self {
        Self {
            rt_ohms: 100_000,
            reg75_nanofarads: 1000,
            unused: [false; 6],
            sel: PinState::Low,
            pwm: PinState::Low,
            vref_volts: 0.9,
            full_light_volts: None,
            idle_ovp_volts: 1.5,
            charged_ovp_volts: 2.5,
            dark_soft_start: false,
            latch_clear_time: Duration::from_millis(1),
            under_voltage_clears_latches: false,
        }
    }

    /// The resistor on RT, which sets the clock for every count. Default: 100 kΩ, for 150 kHz.
    ///
    /// # Panics
    ///
    /// If it is zero.
    #[must_use]
    pub const fn with_rt_ohms(mut self, ohms: u32) -> Self {
        assert!(ohms > 0, "RT must be above zero");
        self.rt_ohms = ohms;
        self
    }

    /// The VREF at which a duty of 100 % counts as a light of 1. Default: the voltage that VREF is
    /// tied to, or 3.0 V once [`Bd9420::vref`](super::Bd9420::vref) drives it.
    ///
    /// # Panics
    ///
    /// If it is not above zero.
    #[must_use]
    pub const fn with_full_light_volts(mut self, volts: f64) -> Self {
        assert!(volts > 0.0, "the voltage must be above zero");
        self.full_light_volts = Some(volts);
        self
    }

    /// Marks an output as unused: it gives no light and has no faults. Default: all are used.
    #[must_use]
    pub const fn with_unused(mut self, channel: Channel) -> Self {
        self.unused[channel as usize] = true;
        self
    }

    setters! {
        /// The capacitor on REG75, which gives 0.6286 s of discharge per µF. Default: 1 µF.
        with_reg75_nanofarads => reg75_nanofarads: u32;
        /// The level that SEL is tied to if no pin drives it. Default: low.
        with_sel => sel: PinState;
        /// The level of each PWM input that no PWM drives. Default: low.
        with_pwm => pwm: PinState;
        /// The voltage that VREF is tied to if no output drives it. Default: 0.9 V.
        with_vref_volts => vref_volts: f64;
        /// The OVP pin's voltage with VOUT resting at the supply. Default: 1.5 V.
        with_idle_ovp_volts => idle_ovp_volts: f64;
        /// The OVP pin's voltage with VOUT charged. Default: 2.5 V.
        with_charged_ovp_volts => charged_ovp_volts: f64;
        /// Whether the LEDs stay dark for all of the soft start. Assumed: they follow PWM at once.
        with_dark_soft_start => dark_soft_start: bool;
        /// How long STB must be low to clear the latches. Assumed: 1 ms.
        with_latch_clear_time => latch_clear_time: Duration;
        /// Whether an under-voltage lockout clears the latches. Assumed: it does not.
        with_under_voltage_clears_latches => under_voltage_clears_latches: bool;
    }

    pub(super) fn switching_hz(&self) -> f64 {
        1.5e10 / f64::from(self.rt_ohms)
    }

    /// The length of `count` switching clocks, rounded down.
    pub(super) fn clocks(&self, count: u32) -> Nanos {
        Nanos::from(count) * Nanos::from(self.rt_ohms) / 15
    }

    pub(super) fn discharge_time(&self) -> Nanos {
        Nanos::from(self.reg75_nanofarads) * 628_600
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
