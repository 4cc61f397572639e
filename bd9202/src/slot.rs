//! One channel's duty, and the order in which its two bytes reach the chip.
//!
//! The chip takes a duty up when its counter wraps, which can be between the two frames. Writing
//! the high byte first when it falls, and last otherwise, keeps that half-written duty below the
//! brighter of the old and the new one.

use crate::Duty;
use crate::registers::Half;

const LOW_BYTE: u16 = 0x00FF;
const HIGH_BYTE: u16 = 0x0300;
const DUTY: u16 = Duty::FULL.0;
/// The greatest high byte that the chip may hold. After a failed frame it is only a bound.
const CEILING: u16 = HIGH_BYTE << 3;
const LOW_UNSENT: u16 = 1 << 14;
const HIGH_UNSENT: u16 = 1 << 15;

/// A [`Duty`], with its progress in the five bits that it leaves free.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot(u16);

impl Slot {
    /// Dark, and so is the chip's register.
    pub(crate) const DARK: Self = Self(0);

    /// What a running chip was found to hold.
    pub(crate) const fn adopted(duty: Duty) -> Self {
        Self(duty.0 | ((duty.0 & HIGH_BYTE) << 3))
    }

    pub(crate) const fn duty(self) -> Duty {
        Duty(self.0 & DUTY)
    }

    pub(crate) const fn byte(self, half: Half) -> u8 {
        match half {
            Half::Low => self.0 as u8,
            Half::High => ((self.0 & HIGH_BYTE) >> 8) as u8,
        }
    }

    /// Asks for `duty`, and notes which bytes that changes.
    pub(crate) const fn set(&mut self, duty: Duty) {
        let changed = (self.0 ^ duty.0) & DUTY;
        self.0 ^= changed;
        if changed & LOW_BYTE != 0 {
            self.0 |= LOW_UNSENT;
        }
        if changed & HIGH_BYTE != 0 {
            self.0 |= HIGH_UNSENT;
        }
    }

    /// Asks for one byte, changed or not. The duty is then SETPWM alone, and no longer `FULL`.
    pub(crate) const fn set_byte(&mut self, half: Half, data: u8) {
        let (kept, byte, unsent) = match half {
            Half::Low => (HIGH_BYTE, data as u16, LOW_UNSENT),
            Half::High => (LOW_BYTE, (data as u16) << 8, HIGH_UNSENT),
        };
        self.set(Duty((self.0 & kept) + byte));
        self.0 |= unsent;
    }

    /// Turns `FULL` into the 1023 that is left when its LEDEN bit is cleared.
    pub(crate) const fn leave_full(&mut self) {
        self.set(Duty(self.0 & (HIGH_BYTE + LOW_BYTE)));
    }

    pub(crate) const fn resend(&mut self) {
        self.0 |= LOW_UNSENT + HIGH_UNSENT;
    }

    /// The next byte to write. Calling again says that the write succeeded.
    pub(crate) const fn next_unsent(&mut self) -> Option<Half> {
        let high = (self.0 & HIGH_BYTE) << 3;
        let falls = self.0 & CEILING > high;
        if self.0 & HIGH_UNSENT == 0 || !falls {
            self.0 = (self.0 & !CEILING) + high;
            if self.take(LOW_UNSENT) {
                return Some(Half::Low);
            }
        }
        if self.take(HIGH_UNSENT) {
            Some(Half::High)
        } else {
            None
        }
    }

    const fn take(&mut self, flag: u16) -> bool {
        let was_set = self.0 & flag != 0;
        self.0 &= !flag;
        was_set
    }
}
