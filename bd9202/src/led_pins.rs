//! Sets of LED pins.

use core::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// Some of the pins LED1 to LED8, which are counted from 0 here. Its bits are those of LEDEN.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LedPins(pub(crate) u8);

impl LedPins {
    pub(crate) const NONE: Self = Self(0);

    /// The pins that are `count` places further up.
    pub(crate) const fn moved_up(self, count: usize) -> Self {
        Self(self.0 << (count % 8))
    }

    pub(crate) fn contains(self, pin: usize) -> bool {
        (u32::from(self.0) >> (pin % 8)) & 1 == 1
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }
}

impl BitOr for LedPins {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for LedPins {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for LedPins {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for LedPins {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
