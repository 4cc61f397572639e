//! The assumptions that a board may need to change, and the Adj2 law.

use backlight_core::const_try;
use backlight_core::internal::within;

use crate::{Brightness, Micros, Millivolts, RangeError};

/// The Adj2 voltage from which the duty stays at its 10 % floor.
pub(crate) const FLOOR_MV: u16 = 2_400;

/// What the datasheet leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config {
    pub(crate) low_time: Micros,
    full_mv: u16,
    /// How far Adj2 would rise from full light to none, if there were no floor.
    span_mv: u16,
}

impl Config {
    /// A 10 ms low time, and the datasheet's formula for Adj2.
    pub const fn new() -> Self {
        Self {
            low_time: Micros::from_millis(10),
            full_mv: 0,
            span_mv: const { span(0) },
        }
    }

    /// How long P/C is held low before it rises. That a P/C cycle clears the timer latch is an
    /// assumption, and so is the default of 10 ms. Adj2 settles during this time.
    #[must_use]
    pub const fn with_low_time(mut self, time: Micros) -> Self {
        self.low_time = time;
        self
    }

    /// The Adj2 voltage at which the duty reaches 100 %.
    ///
    /// The default is the formula's 0 V, which is full light by every reading; the text says 0.1 V
    /// and the table 0.2 V.
    ///
    /// # Errors
    /// It is above the table's maximum of 0.3 V.
    #[inline]
    pub const fn with_full_voltage(mut self, voltage: Millivolts) -> Result<Self, RangeError> {
        let rule = "Adj2 at full light must be 0 V to 0.3 V";
        self.full_mv = const_try!(within(voltage.get() as u64, 0..=300, rule)) as u16;
        self.span_mv = span(self.full_mv);
        Ok(self)
    }

    /// The datasheet's duty = 90 % × (2.4 V − Adj2) / 2.4 V + 10 %, solved for Adj2.
    pub(crate) fn adj2_mv(&self, brightness: Brightness) -> u16 {
        let darkness = Brightness::linear(u16::MAX - brightness.to_linear());
        let voltage = self
            .full_mv
            .saturating_add(darkness.to_duty(self.span_mv, 0));
        voltage.min(FLOOR_MV)
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

const fn span(full_mv: u16) -> u16 {
    (FLOOR_MV.saturating_sub(full_mv) * 10).div_ceil(9)
}
