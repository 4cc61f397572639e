//! The terms in which a test speaks of the BD9420.

/// An LED output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Channel {
    /// CH1, on PWMA.
    Ch1,
    /// CH2, on PWMA.
    Ch2,
    /// CH3, on PWMB with SEL high and on PWMA with SEL low.
    Ch3,
    /// CH4, on PWMB with SEL high and on PWMC with SEL low.
    Ch4,
    /// CH5, on PWMC.
    Ch5,
    /// CH6, on PWMC.
    Ch6,
}

impl Channel {
    /// All channels, in order.
    pub const ALL: [Self; 6] = [
        Self::Ch1,
        Self::Ch2,
        Self::Ch3,
        Self::Ch4,
        Self::Ch5,
        Self::Ch6,
    ];
}

/// A condition that the chip protects itself against.
///
/// The three LED faults are seen only after the soft start, in PWM pulses of more than four
/// switching clocks, and they share one counter. A fault that begins more than four clocks into
/// another's count waits its turn, and on a channel at 100 % duty goes unseen until PWM pulses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The string gives no light. Latches that channel off after 2^15 clocks, and the chip once
    /// no channel is left.
    LedOpen(Channel),
    /// Some LEDs of the string are bridged. Latches like [`Fault::LedOpen`].
    LedShort(Channel),
    /// The string's lower end is grounded. Latches the chip off after 2^15 + 2^7 clocks.
    LedGroundShort(Channel),
    /// RT is grounded, and so reads low. Stops the chip for as long as it lasts.
    RtGroundShort,
    /// VCC is too low. Stops the chip, which then begins a new soft start.
    #[doc(alias = "UVLO")]
    VccUnderVoltage,
    /// REG75 is too low. Acts like [`Fault::VccUnderVoltage`].
    Reg75UnderVoltage,
    /// The die is too hot. Acts like [`Fault::VccUnderVoltage`].
    #[doc(alias = "TSD")]
    ThermalShutdown,
    /// The OVP pin is at 3.2 V. Stops the boost, and latches the chip off after 2^18 clocks.
    #[doc(alias = "OVP")]
    OverVoltage,
    /// VOUT and the OVP pin are at 0 V, so there is no light. Latches the chip off after 2^15
    /// clocks.
    #[doc(alias = "SCP")]
    OutputShort,
    /// Limits each switching pulse. The light and RT do not change.
    #[doc(alias = "OCP")]
    OverCurrent,
}

/// What the chip is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// STB is low and REG75 has run down.
    Shutdown,
    /// STB is high, and no PWM has been high since.
    Standby,
    /// The boost is coming up, and LED faults are masked.
    SoftStart,
    /// The soft start is over.
    Operation,
    /// A protection has stopped every channel.
    Halted,
    /// STB is low, and the LED drivers still work on what is left in REG75.
    Discharge,
}
