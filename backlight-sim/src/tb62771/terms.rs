//! The terms in which a test speaks of the TB62771.

/// An LED output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Channel {
    /// OUT1.
    Out1,
    /// OUT2.
    Out2,
    /// OUT3.
    Out3,
    /// OUT4.
    Out4,
}

impl Channel {
    /// All channels, in order.
    pub const ALL: [Self; 4] = [Self::Out1, Self::Out2, Self::Out3, Self::Out4];
}

/// A condition that the chip protects itself against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// VIN is too low. Stops the chip, which then starts afresh with its latches clear.
    #[doc(alias = "UVLO1")]
    VinUnderVoltage,
    /// VCC is too low. Acts like [`Fault::VinUnderVoltage`].
    #[doc(alias = "UVLO2")]
    VccUnderVoltage,
    /// The die is too hot. Acts like [`Fault::VinUnderVoltage`]; see also
    /// [`Config::with_thermal_shutdown_on_flt`](super::Config::with_thermal_shutdown_on_flt).
    #[doc(alias = "TSD")]
    ThermalShutdown,
    /// Pauses the boost. The light and /FLT do not change.
    #[doc(alias = "OVP")]
    OverVoltage,
    /// Over-current for fewer than five cycles at a time. The light and /FLT do not change.
    CurrentLimit,
    /// After five switching clocks with DIM running, latches with /FLT low and all channels dark.
    #[doc(alias = "OCP")]
    OverCurrent,
    /// The string gives no light. If [detected](super::Tb62771::detects_open), latches that channel
    /// off with /FLT low.
    LedOpen(Channel),
    /// Some LEDs of the string are bridged. If [detected](super::Tb62771::detects_short), the
    /// channel is off and /FLT low until the same detection finds the short gone.
    LedShort(Channel),
}

/// What the chip is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// EN is low.
    #[default]
    Shutdown,
    /// The boost is coming up.
    SoftStart,
    /// DIM is steadily low.
    Standby,
    /// DIM is high or pulsing.
    Operation,
    /// A protection has stopped every channel.
    Halted,
}

/// What the boost regulates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ControlMode {
    /// The OVP pin: from the start, and after a DIM pulse under five switching clocks.
    #[default]
    Ovp,
    /// The lowest OUT pin: after a DIM pulse of six switching clocks or more.
    MinimumOut,
}
