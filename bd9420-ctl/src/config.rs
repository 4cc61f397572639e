//! The board's parts, and the times that follow from them.

use backlight_core::const_try;
use backlight_core::internal::{Pulse, ratio, within};

use crate::table::OVP_CLOCKS;
use crate::{Hertz, Micros, Ohms, Picofarads, RangeError, board};

/// What the driver must know about the board. Make it a `const` with [`checked!`](crate::checked).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config {
    pub(crate) low_time: Micros,
    pub(crate) start_up_time: Micros,
    pub(crate) discharge_time: Micros,
    pub(crate) vref_settle_time: Micros,
    pub(crate) longest_latch_time: Micros,
    pub(crate) four_clocks: Pulse,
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
        Ok(Self {
            low_time: Micros::from_millis(10),
            vref_settle_time: Micros::from_millis(10),
            // The count starts with the first pulse, which may be a whole period away.
            start_up_time: at_slowest(const_try!(board::soft_start_time(rt)), period),
            discharge_time: const_try!(board::discharge_time(reg75)),
            longest_latch_time: at_slowest(const_try!(board::clocks(OVP_CLOCKS, rt)), 0),
            four_clocks: Pulse::new(4, const_try!(board::switching_frequency(rt)), pwm),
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

    /// How long PWM keeps running after STB falls. The default is the typical
    /// [`discharge_time`](board::discharge_time); at the limits of the electrical table the chip
    /// can run for 1.0 s for each µF.
    #[must_use]
    pub const fn with_discharge_time(mut self, time: Micros) -> Self {
        self.discharge_time = time;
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
}

/// A counted `time` with the oscillator 5 % slow, plus `extra_us`.
#[inline]
const fn at_slowest(time: Micros, extra_us: u64) -> Micros {
    Micros::new(ratio(time.get() as u64 * 100, 95).saturating_add(extra_us) as u32)
}
