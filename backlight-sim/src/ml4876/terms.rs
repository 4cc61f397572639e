//! The terms in which a test speaks of the ML4876.

/// A condition that the chip protects itself against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The lamp is missing or badly connected. Latches the lamp driver off as soon as that runs.
    LampOut,
    /// VDD is too low. Stops the lamp and the contrast supply for as long as it lasts.
    UnderVoltage,
}

/// What the chip is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// ON/OFF is low.
    Shutdown,
    /// ON/OFF is high and L ON is low.
    ContrastOnly,
    /// The lamp is lit.
    Operation,
    /// A protection has stopped the lamp or the whole chip.
    Halted,
}
