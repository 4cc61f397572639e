//! The datasheet's protection table. [`Protection`](crate::Protection) is what can be seen of it.

use backlight_core::const_try;

use crate::{Micros, Ohms, RangeError, board};

/// The longest timer in the table, in switching clocks.
pub(crate) const OVP_CLOCKS: u32 = 1 << 18;

/// A row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// BSx or CLx is below 0.1 V.
    LedOpen,
    /// BSx is above the [threshold](board::short_threshold).
    LedShort,
    /// BSx stays below 0.1 V after its channel was turned off.
    LedGroundShort,
    /// RT is below 90 % of its normal voltage.
    RtGroundShort,
    /// VCC is below 7.2 V.
    VccUvlo,
    /// REG75 is below 4 V.
    Reg75Uvlo,
    /// The OVP pin is above 3 V.
    Ovp,
    /// The OVP pin is below 0.1 V.
    Scp,
    /// CS is above 0.4 V.
    Ocp,
}

/// How a protection ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Release {
    /// It stays until STB is cycled.
    Latch,
    /// The chip restarts when the cause is gone.
    AutoRestart,
    /// It only shortens each switching pulse; the LED drivers keep running.
    PulseByPulse,
}

/// Which channels a protection concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Scope {
    /// Only the faulty one. No pin shows it until every channel has latched.
    OneChannel,
    /// All six.
    AllChannels,
}

impl Fault {
    /// Every row.
    pub const ALL: &[Self] = &[
        Self::LedOpen,
        Self::LedShort,
        Self::LedGroundShort,
        Self::RtGroundShort,
        Self::VccUvlo,
        Self::Reg75Uvlo,
        Self::Ovp,
        Self::Scp,
        Self::Ocp,
    ];

    /// How it ends.
    pub const fn release(self) -> Release {
        match self {
            Self::RtGroundShort | Self::VccUvlo | Self::Reg75Uvlo => Release::AutoRestart,
            Self::Ocp => Release::PulseByPulse,
            _ => Release::Latch,
        }
    }

    /// Which channels it concerns.
    pub const fn scope(self) -> Scope {
        match self {
            Self::LedOpen | Self::LedShort => Scope::OneChannel,
            _ => Scope::AllChannels,
        }
    }

    /// How long it must last to latch, or `None` if it acts at once and never latches.
    ///
    /// # Errors
    /// It has a timer, and RT is outside 18.75 kΩ to 150 kΩ.
    #[inline]
    pub const fn latch_time(self, rt: Ohms) -> Result<Option<Micros>, RangeError> {
        let count = match self {
            Self::LedOpen | Self::LedShort | Self::Scp => 1 << 15,
            Self::LedGroundShort => (1 << 15) + (1 << 7),
            Self::Ovp => OVP_CLOCKS,
            _ => return Ok(None),
        };
        Ok(Some(const_try!(board::clocks(count, rt))))
    }
}
