//! The terms in which a test speaks of the BD9202.

/// An LED output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Channel {
    /// LED1.
    Led1,
    /// LED2.
    Led2,
    /// LED3.
    Led3,
    /// LED4.
    Led4,
    /// LED5.
    Led5,
    /// LED6.
    Led6,
    /// LED7.
    Led7,
    /// LED8.
    Led8,
}

impl Channel {
    /// All channels, in order.
    pub const ALL: [Self; 8] = [
        Self::Led1,
        Self::Led2,
        Self::Led3,
        Self::Led4,
        Self::Led5,
        Self::Led6,
        Self::Led7,
        Self::Led8,
    ];
}

/// A condition that the chip protects itself against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// VREG is too low. Registers and latches are held in reset; the FAIL pins stay high.
    #[doc(alias = "UVLO")]
    VregUnderVoltage,
    /// The UVLO pin is too low. Acts like [`Fault::VregUnderVoltage`].
    ExtUnderVoltage,
    /// The die is too hot. Acts like [`Fault::VregUnderVoltage`].
    #[doc(alias = "TSD")]
    ThermalShutdown,
    /// After the CP1 time, latches with FAIL1 low and all channels dark.
    #[doc(alias = "OVP")]
    OverVoltage,
    /// After the CP1 time, latches with FAIL1 low; see
    /// [`Config::with_lit_after_over_current`](super::Config::with_lit_after_over_current).
    #[doc(alias = "OCP")]
    OverCurrent,
    /// The string gives no light. Once the channel has been on for the CP2 time, latches with
    /// FAIL2 low and all channels dark.
    LedOpen(Channel),
    /// Some LEDs of the string are bridged. Latches like [`Fault::LedOpen`], but only the time
    /// counts in which a healthy string of the same chip is on too. Alone it lights and trips
    /// nothing.
    LedShort(Channel),
}

/// What the microcontroller gets from CPUDO while the chip is selected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cpudo {
    /// The data bits of a read, and otherwise the bus's idle level.
    #[default]
    Wired,
    /// The bus's idle level.
    Unwired,
    /// Ones.
    StuckHigh,
    /// Zeros.
    StuckLow,
}
