//! The terms in which a test speaks of the M62295.

/// A condition that the chip protects itself against. There is no light while one applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// A short with the tube current at its maximum. Latches after the Cscp2 time.
    ShortFullCurrent,
    /// A short with no tube current. Latches after the Cscp2 time.
    ShortNoCurrent,
    /// The lamp is disconnected. Latches after the Cscp1 time at start-up, and after the Cscp2
    /// time once the lamp has struck.
    LampOpen,
    /// The lamp does not strike. Latches after the Cscp1 time, and does not apply to a lamp that
    /// has struck already.
    BlackMode,
    /// VCC is too low. Stops the chip, which then starts afresh.
    #[doc(alias = "UVLO")]
    UnderVoltage,
}

/// What the chip is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// P/C is low.
    Shutdown,
    /// The inverter runs, and the lamp has not struck.
    StartUp,
    /// The lamp has struck.
    Operation,
    /// A protection has stopped the inverter.
    Halted,
}
