//! The board's parts, and the times that follow from them.

use backlight_core::const_try;
use backlight_core::internal::{Pulse, ratio, within};

use crate::table::OVP_CLOCKS;
use crate::{Brightness, Hertz, Micros, Ohms, Picofarads, RangeError, board};

/// What the driver must know about the board. Make it a `const` with [`checked!`](crate::checked).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config {
    pub(crate) low_time: Micros,
    pub(crate) start_up_time: Micros,
    pub(crate) discharge_time: Micros,
    pub(crate) vref_settle_time: Micros,
    pub(crate) longest_latch_time: Micros,
    /// The shortest pulse in which every chip tests its strings.
    pub(crate) detection: Pulse,
    /// The least time for which a PWM is low in each period.
    pub(crate) gap: Pulse,
    pub(crate) fade_out_level: Brightness,
    pwm: Hertz,
}

impl Config {
    /// For a chip with `rt` on its RT pin and `reg75` on REG75, and PWMs that you have set to `pwm`.
    ///
    /// # Errors
    /// `rt` is outside 18.75 kΩ to 150 kΩ, `reg75` outside 1 µF to 10 µF, or `pwm` is zero.
    #[inline]
    pub const fn new(rt: Ohms, reg75: Picofarads, pwm: Hertz) -> Result<Self, RangeError> {
        let rule = "the PWM frequency must be above 0 Hz";
        let period = ratio(
            1_000_000,
            const_try!(within(pwm.get() as u64, 1..=u32::MAX, rule)) as u64,
        );
        let clock = const_try!(board::switching_frequency(rt));
        let slowest_clock = Hertz::new(clock.get().wrapping_mul(95) / 100);
        Ok(Self {
            low_time: Micros::from_millis(10),
            vref_settle_time: Micros::from_millis(10),
            // The count starts with the first pulse, which may be a whole period away.
            start_up_time: at_slowest(const_try!(board::soft_start_time(rt)), period),
            discharge_time: longest_discharge(const_try!(board::discharge_time(reg75))),
            longest_latch_time: at_slowest(const_try!(board::clocks(OVP_CLOCKS, rt)), 0),
            detection: Pulse::longer_than(4, slowest_clock, pwm),
            gap: Pulse::NONE,
            fade_out_level: Brightness::linear(u16::MAX / 8),
            pwm,
        })
    }

    /// How long STB is held low before it rises, to clear a latch. The datasheet does not say; the
    /// default is an assumed 10 ms. VREF settles during this time.
    #[must_use]
    pub const fn with_low_time(mut self, time: Micros) -> Self {
        self.low_time = time;
        self
    }

    /// How long the call that first lights the chip waits. The default is the soft-start time of
    /// the slowest oscillator that the datasheet allows, plus one PWM period.
    #[must_use]
    pub const fn with_start_up_time(mut self, time: Micros) -> Self {
        self.start_up_time = time;
        self
    }

    /// How long PWM keeps running after STB falls. The default is the longest that the electrical
    /// table allows, 1.0 s for each µF; [`discharge_time`](board::discharge_time) is the typical.
    #[must_use]
    pub const fn with_discharge_time(mut self, time: Micros) -> Self {
        self.discharge_time = time;
        self
    }

    /// Where a supervisor's `fade_out` ends, so that the LEDs still draw enough to drain the output in
    /// the discharge time. That depends on your output capacitor; the default is an assumed eighth of
    /// full light. A light that is dimmer already is not raised.
    #[must_use]
    pub const fn with_fade_out_level(mut self, level: Brightness) -> Self {
        self.fade_out_level = level;
        self
    }

    /// For [`HybridVref`](crate::HybridVref): how long VREF or a duty takes to reach a lower value,
    /// so at least the output filter's settling time and one PWM period. The default is an assumed
    /// 10 ms.
    #[must_use]
    pub const fn with_vref_settle_time(mut self, time: Micros) -> Self {
        self.vref_settle_time = time;
        self
    }

    /// Keeps each PWM low for at least `gap` in every period, at the cost of that much of the full
    /// light. By default there is no gap.
    ///
    /// At 100 % duty the chip latches only the first faulty string; each later one needs a PWM edge.
    /// [`HybridVref`](crate::HybridVref) holds 100 % over most of its range, so it needs a gap most.
    /// The datasheet does not say how short a gap the chip notices; start with two switching clocks.
    #[must_use]
    #[inline]
    pub const fn with_pwm_gap(mut self, gap: Micros) -> Self {
        self.gap = Pulse::new(gap.get(), Hertz::new(1_000_000), self.pwm);
        self
    }
}

/// A counted `time` with the oscillator 5 % slow, plus `extra_us`.
#[inline]
const fn at_slowest(time: Micros, extra_us: u64) -> Micros {
    Micros::new(ratio(time.get() as u64 * 100, 95).saturating_add(extra_us) as u32)
}

/// The discharge at the table's limits, 1.35 MΩ × ln(7.575 V / 3.6 V) or 1.0043 s/µF, from the
/// `typical` one of 0.6286 s/µF.
#[inline]
const fn longest_discharge(typical: Micros) -> Micros {
    Micros::new(ratio(typical.get() as u64 * 10_043, 6_286) as u32)
}
