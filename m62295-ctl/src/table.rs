//! The datasheet's protection table. No pin reports any of it.

/// A cause for which the chip latches off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// It starts into a short, and the tube current is at its maximum.
    StartUpShortMaxCurrent,
    /// It starts into a short, and no tube current flows.
    StartUpShortNoCurrent,
    /// It starts with no lamp connected.
    StartUpOpen,
    /// It starts, and the lamp does not strike in time (the datasheet's "black mode").
    StartUpUnlit,
    /// A short while running, with the tube current at its maximum.
    ShortMaxCurrent,
    /// A short while running, with no tube current.
    ShortNoCurrent,
    /// The lamp is disconnected while running.
    Open,
}

/// What the chip senses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Trigger {
    /// FB is at or below 0.25 V.
    FbLow,
    /// FB is at or above 2.5 V, and Iscp is below 1.25 V.
    FbHighAndNoCurrent,
    /// Iscp is below 1.25 V.
    NoCurrent,
}

/// The capacitor that times the latch; see [`board`](crate::board).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Timer {
    /// Seconds, for a lamp to strike.
    Cscp1,
    /// Milliseconds. The table's wording calls most of these stops instantaneous.
    Cscp2,
}

impl Fault {
    /// Every row that ends in a latch.
    pub const ALL: &[Self] = &[
        Self::StartUpShortMaxCurrent,
        Self::StartUpShortNoCurrent,
        Self::StartUpOpen,
        Self::StartUpUnlit,
        Self::ShortMaxCurrent,
        Self::ShortNoCurrent,
        Self::Open,
    ];

    /// What the chip senses in this case.
    pub const fn trigger(self) -> Trigger {
        match self {
            Self::StartUpShortMaxCurrent | Self::ShortMaxCurrent => Trigger::FbLow,
            Self::StartUpShortNoCurrent | Self::ShortNoCurrent => Trigger::FbHighAndNoCurrent,
            Self::StartUpOpen | Self::StartUpUnlit | Self::Open => Trigger::NoCurrent,
        }
    }

    /// Which timer runs until the latch.
    pub const fn timer(self) -> Timer {
        match self {
            Self::StartUpOpen | Self::StartUpUnlit => Timer::Cscp1,
            _ => Timer::Cscp2,
        }
    }
}
