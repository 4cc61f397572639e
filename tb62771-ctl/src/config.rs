//! The board's frequencies, and the times that follow from them.

use backlight_core::const_try;
use backlight_core::internal::{Pulse, SwitchTiming, within};

use crate::fault::Blind;
use crate::{Hertz, Micros, Ohms, RangeError, board};

/// The widths of a DIM pulse at which the chip's behaviour changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Pulses {
    pub(crate) least: Pulse,
    pub(crate) five_clocks: Pulse,
    pub(crate) six_clocks: Pulse,
    pub(crate) short_detection: Pulse,
}

/// What the driver must know about the board. Make it a `const` with [`checked!`](crate::checked).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config {
    pub(crate) timing: SwitchTiming,
    pub(crate) pulses: Pulses,
    pub(crate) always_blind: Option<Blind>,
}

impl Config {
    /// For a chip with `rt` on its RT pin, and a PWM on DIM that you have set to `dim`.
    ///
    /// # Errors
    /// `dim` is outside 100 Hz to 30 kHz, or `rt` gives a frequency outside 200 kHz to 2 MHz.
    #[inline]
    pub const fn new(rt: Ohms, dim: Hertz) -> Result<Self, RangeError> {
        // The oscillator is ±7 %, and the slowest is blind at the longest pulses.
        let slowest = const_try!(board::switching_frequency(rt))
            .get()
            .wrapping_mul(93)
            / 100;
        Self::with_slowest_clock(Hertz::new(slowest), dim)
    }

    /// For a chip whose switching follows an external `clock`. The datasheet wants it at least 1.1
    /// times the frequency that RT sets.
    ///
    /// # Errors
    /// `dim` is outside 100 Hz to 30 kHz, or `clock` outside 200 kHz to 2 MHz.
    #[inline]
    pub const fn synchronized(clock: Hertz, dim: Hertz) -> Result<Self, RangeError> {
        const_try!(board::switching_range(clock.get() as u64));
        Self::with_slowest_clock(clock, dim)
    }

    #[inline]
    const fn with_slowest_clock(clock: Hertz, dim: Hertz) -> Result<Self, RangeError> {
        const_try!(within(
            dim.get() as u64,
            100..=30_000,
            "DIM must be 100 Hz to 30 kHz"
        ));
        Ok(Self::from_frequencies(clock, dim))
    }

    /// For a board that ties DIM high, where no frequency matters.
    pub const fn dim_tied_high() -> Self {
        // The worst case of both ranges, so that it does no harm if a PWM is used after all.
        const { Self::from_frequencies(Hertz::from_kilohertz(186), Hertz::from_kilohertz(30)) }
    }

    /// How long EN is held low before it rises, to clear a latch. The datasheet does not say; the
    /// default is an assumed 10 ms.
    #[must_use]
    pub const fn with_low_time(mut self, time: Micros) -> Self {
        self.timing.low = time;
        self
    }

    /// How long DIM stays low after EN rises, for the soft start. The default is 100 ms, which the
    /// datasheet calls the maximum in one place and typical in another.
    #[must_use]
    pub const fn with_start_up_time(mut self, time: Micros) -> Self {
        self.timing.start_up = time;
        self
    }

    /// For a board that ties RSDT to VCC, which turns short detection off.
    #[must_use]
    pub const fn without_short_detection(mut self) -> Self {
        self.always_blind = Some(Blind::Short);
        self
    }

    #[inline]
    const fn from_frequencies(clock: Hertz, dim: Hertz) -> Self {
        const NANOSECONDS: Hertz = Hertz::new(1_000_000_000);
        Self {
            timing: SwitchTiming {
                low: Micros::from_millis(10),
                start_up: Micros::from_millis(100),
            },
            pulses: Pulses {
                least: Pulse::new(330, NANOSECONDS, dim),
                five_clocks: Pulse::new(5, clock, dim),
                six_clocks: Pulse::new(6, clock, dim),
                // Detection starts 6 µs into a pulse, and must see the short for 2 µs.
                short_detection: Pulse::new(8_000, NANOSECONDS, dim),
            },
            always_blind: None,
        }
    }
}
