//! Whole numbers that carry their unit.

use core::fmt;

/// Declares a unit. A multiple takes a narrower integer, so that scaling it cannot overflow.
macro_rules! unit {
    ($(#[$doc:meta])* $name:ident, $symbol:literal $(, $multiple:ident($int:ty) = $factor:literal $of:literal)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(u32);

        impl $name {
            #[doc = concat!("`value` ", $symbol, ".")]
            pub const fn new(value: u32) -> Self {
                Self(value)
            }

            $(
                #[doc = concat!("`value` ", $of, ".")]
                pub const fn $multiple(value: $int) -> Self {
                    Self(value as u32 * $factor)
                }
            )*

            #[doc = concat!("The value in ", $symbol, ".")]
            pub const fn get(self) -> u32 {
                self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{} {}", self.0, $symbol)
            }
        }
    };
}

unit!(
    /// A resistance.
    Ohms, "Ω", from_kilohms(u16) = 1_000 "kΩ"
);
unit!(
    /// A small resistance, such as a current-sense resistor.
    Milliohms, "mΩ"
);
unit!(
    /// A capacitance.
    Picofarads, "pF", from_nanofarads(u16) = 1_000 "nF", from_microfarads(u8) = 1_000_000 "µF"
);
unit!(
    /// A voltage.
    Millivolts, "mV"
);
unit!(
    /// A current.
    Microamps, "µA"
);
unit!(
    /// A frequency.
    Hertz, "Hz", from_kilohertz(u16) = 1_000 "kHz"
);
unit!(
    /// A time that a chip needs or takes, up to 71 minutes.
    Micros, "µs", from_millis(u16) = 1_000 "ms"
);
unit!(
    /// A span of the application's millisecond clock.
    Millis, "ms", from_secs(u16) = 1_000 "s"
);

/// A reading of the application's millisecond counter, which may wrap at any value.
///
/// Truncate a wider clock with `as u32`. Instants have no order: only the time between two of
/// them has a meaning. Whatever takes one counts a step back as no time, so no wait is shortened.
/// Read the counter at least three times between two wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Instant(u32);

impl Instant {
    /// The moment at which the clock reads `millis`.
    pub const fn from_millis(millis: u32) -> Self {
        Self(millis)
    }

    /// What the clock read.
    pub const fn as_millis(self) -> u32 {
        self.0
    }

    /// The time from `earlier` to this instant, across a wrap of the clock if there was one.
    pub const fn since(self, earlier: Self) -> Millis {
        Millis(self.0.wrapping_sub(earlier.0))
    }

    /// [`since`](Self::since), but zero if the clock has stepped back: it wraps early, or was reset, or
    /// another task read it first. `since` would take that for up to 49 days.
    ///
    /// A lower reading is a step back, unless it is within a minute across the wrap of all 32 bits. So
    /// is one that seems more than 24 days ahead.
    pub const fn saturating_since(self, earlier: Self) -> Millis {
        let longest = if self.0 < earlier.0 {
            Millis::from_secs(60).0
        } else {
            u32::MAX / 2
        };
        match self.since(earlier) {
            time if time.0 <= longest => time,
            _ => Millis(0),
        }
    }
}
