//! Names for a panel's zones and chips.

use crate::led_pins::LedPins;
use crate::wiring::{Outputs, pins_of};

/// A channel of a [`Panel`](crate::Panel), counted from 0 through the first chip's channels, then
/// the second's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Zone(usize);

impl Zone {
    /// The zone with this index.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its index.
    pub const fn get(self) -> usize {
        self.0
    }

    pub(crate) const fn at<O: Outputs>(chip: usize, channel: usize) -> Self {
        Self(chip.wrapping_mul(O::COUNT).wrapping_add(channel))
    }

    /// The index of its chip.
    pub(crate) const fn chip<O: Outputs>(self) -> usize {
        self.0 / O::COUNT
    }

    /// The index of its channel on that chip.
    pub(crate) const fn channel<O: Outputs>(self) -> usize {
        self.0 % O::COUNT
    }

    pub(crate) const fn pins<O: Outputs>(self) -> LedPins {
        pins_of::<O>(self.channel::<O>())
    }
}

/// A chip's place in the array that a [`Panel`](crate::Panel) was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ChipIndex(pub(crate) usize);

impl ChipIndex {
    /// The chip with this index, from 0.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The index, from 0.
    pub const fn get(self) -> usize {
        self.0
    }
}
