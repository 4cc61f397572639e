//! Names for the LED outputs.

/// One of the eight LED outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[allow(missing_docs, reason = "the variants are the pins' names")]
pub enum Channel {
    Led1,
    Led2,
    Led3,
    Led4,
    Led5,
    Led6,
    Led7,
    Led8,
}

impl Channel {
    /// Every channel, in the order that `set_all` uses.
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

/// Two outputs that the board joins, on a [`Paired`](crate::Paired) chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pair {
    /// LED1 and LED2.
    Led12,
    /// LED3 and LED4.
    Led34,
    /// LED5 and LED6.
    Led56,
    /// LED7 and LED8.
    Led78,
}

impl Pair {
    /// Every pair, in the order that `set_all` uses.
    pub const ALL: [Self; 4] = [Self::Led12, Self::Led34, Self::Led56, Self::Led78];
}
