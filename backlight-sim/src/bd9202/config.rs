//! The board around a BD9202, and what its datasheet leaves open.

use std::time::Duration;

use embedded_hal::digital::PinState;
use embedded_hal::spi::{MODE_0, Mode};

use super::boost::Boost;
use super::layout::Layout;
use super::registers::FULL;
use crate::time::{Nanos, cycles};

/// Board values and assumptions for a [`Bd9202`](super::Bd9202).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Config {
    pub(super) layout: Layout,
    pub(super) spi_mode: Mode,
    pub(super) cs_active: PinState,
    brt_ohms: u32,
    pub(super) rset_ohms: u32,
    pub(super) cp1_picofarads: u32,
    pub(super) cp2_picofarads: u32,
    pub(super) vset_filter: Duration,
    pub(super) start_up_time: Duration,
    pub(super) latch_clear_time: Duration,
    pub(super) pwmrst_clears_latches: bool,
    pub(super) lit_after_over_current: bool,
    pub(super) filter_spans_pulses: bool,
    pub(super) boost: Option<Boost>,
}

impl Config {
    /// The defaults that each setter names.
    pub const fn new() -> Self {
        Self {
            layout: Layout::ALL[0],
            spi_mode: MODE_0,
            cs_active: PinState::Low,
            brt_ohms: 51_000,
            rset_ohms: 130_000,
            cp1_picofarads: 27,
            cp2_picofarads: 27,
            vset_filter: Duration::ZERO,
            start_up_time: Duration::from_millis(1),
            latch_clear_time: Duration::from_millis(1),
            pwmrst_clears_latches: true,
            lit_after_over_current: false,
            filter_spans_pulses: false,
            boost: None,
        }
    }

    /// The resistor on BRT, which sets the PWM clock. Default: 51 kΩ, for a PWM of 582 Hz.
    ///
    /// # Panics
    ///
    /// If it is zero.
    #[must_use]
    pub const fn with_brt_ohms(mut self, ohms: u32) -> Self {
        assert!(ohms > 0, "BRT must be above zero");
        self.brt_ohms = ohms;
        self
    }

    /// The resistor on ISET, which sets the LED current together with
    /// [VSET](super::Bd9202::vset). Default: 130 kΩ.
    ///
    /// # Panics
    ///
    /// If it is 1975 kΩ or more, for which the datasheet's formula gives no current at any VSET.
    #[must_use]
    pub const fn with_rset_ohms(mut self, ohms: u32) -> Self {
        assert!(ohms < 1_975_000, "RSET must be below 1975 kOhm");
        self.rset_ohms = ohms;
        self
    }

    /// Follows the charge on the boost's output, and detects faulty strings from its voltage as the
    /// chip does. An open string then pumps the output up, and until that charge has drained, healthy
    /// strings latch as shorted. By default the output has no capacitor, and only a faulty string trips.
    #[must_use]
    pub const fn with_boost(mut self, boost: Boost) -> Self {
        self.boost = Some(boost);
        self
    }

    setters! {
        /// The capacitor on CP1, which filters FAIL1 by 2 µs per pF. Default: 27 pF.
        with_cp1_picofarads => cp1_picofarads: u32;
        /// The capacitor on CP2, which filters FAIL2 by 2 µs per pF. Default: 27 pF.
        with_cp2_picofarads => cp2_picofarads: u32;
        /// The time constant of an RC filter ahead of VSET. Default: none. The current follows the
        /// filter's output, while breaches are judged at its input, as if a diode protected the pin.
        with_vset_filter => vset_filter: Duration;
        /// The frame layout. Assumed: [`Layout::default`].
        with_layout => layout: Layout;
        /// The only SPI mode that the chip understands. Assumed: mode 0.
        with_spi_mode => spi_mode: Mode;
        /// The level of CPUCS that selects the chip. Assumed: low.
        with_cs_active => cs_active: PinState;
        /// The time from EN rising until the interface works. Assumed: 1 ms.
        with_start_up_time => start_up_time: Duration;
        /// How long EN must be low to clear the latches. Assumed: 1 ms.
        with_latch_clear_time => latch_clear_time: Duration;
        /// Whether PWMRST clears the latches. Assumed: it does.
        with_pwmrst_clears_latches => pwmrst_clears_latches: bool;
        /// Whether the LEDs stay lit once over-current has latched. The protection table keeps the
        /// current sinks running, but the text stops the boost that feeds them. Assumed: dark.
        with_lit_after_over_current => lit_after_over_current: bool;
        /// Whether the CP2 filter runs on between PWM pulses. Assumed: it starts anew with each, so
        /// an LED fault goes unseen while the pulses are shorter than the CP2 time.
        with_filter_spans_pulses => filter_spans_pulses: bool;
    }

    pub(super) fn pwm_period(&self) -> Nanos {
        cycles(FULL.into(), 3.04e10 / f64::from(self.brt_ohms))
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

/// The time that 1 µA takes to charge a filter capacitor to 2 V.
pub(super) fn filter_time(picofarads: u32) -> Nanos {
    Nanos::from(picofarads) * 2000
}
