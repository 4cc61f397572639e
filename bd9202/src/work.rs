//! The work that is owed to the chip, as bits, and the order in which it is done.

use crate::Duty;
use crate::registers::{Address, Half};
use crate::shadow::Shadow;

/// One register write.
pub(crate) type Write = (Address, u8);

// Bits 0 to 23 are three writes for each channel, in their order and with LED1's lowest.
//
// The chip takes a duty up when its counter wraps, which can be between two frames. Writing the
// high byte first when it falls, and last when it rises, keeps that half-written duty below the
// brighter of the old and the new one. If both are owed, as after a failed write, the chip's high
// byte is unknown, and the first write is of 0.
const HIGH_FIRST: u32 = 1 << 0;
const LOW: u32 = 1 << 1;
const HIGH_LAST: u32 = 1 << 2;
pub(crate) const BITS_PER_CHANNEL: u32 = 3;
/// Repeats one channel's bits for all eight.
const EVERY_CHANNEL: u32 = 0o1111_1111;

// These precede the duties, so that PWMEN is a true witness: a wipe at any later moment clears it.
pub(crate) const ENTER_RESET: u32 = 1 << 24;
pub(crate) const LEAVE_RESET: u32 = 1 << 25;
pub(crate) const PWMCNT: u32 = 1 << 26;
pub(crate) const LEDEN: u32 = 1 << 27;

// These stand in the way of all writes.
pub(crate) const LINK_TEST: u32 = 1 << 29;
pub(crate) const ADOPTION: u32 = 1 << 30;
/// Set while frames are sent. Found set, a call failed or was dropped, perhaps in mid-frame.
pub(crate) const CLOSE_FRAME: u32 = 1 << 31;

pub(crate) const RESET: u32 = ENTER_RESET + LEAVE_RESET;
pub(crate) const REGISTERS: u32 = PWMCNT + LEDEN + (LOW + HIGH_LAST) * EVERY_CHANNEL;
const WRITES: u32 = 2 * LEDEN - 1;

/// PWMRST does not clear itself. The release gets a frame of its own, since the other bits of
/// PWMCNT are held in reset until then.
pub(crate) const RESET_PULSE: [Write; 2] = [
    (Address::PWMCNT, crate::shadow::PWMRST),
    (Address::PWMCNT, 0),
];

/// The writes that take a channel from `old` to `new`, as LED1's bits.
#[inline]
pub(crate) const fn change(old: Duty, new: Duty) -> u32 {
    let low = if old.byte(Half::Low) == new.byte(Half::Low) {
        0
    } else {
        LOW
    };
    let (old, new) = (old.byte(Half::High), new.byte(Half::High));
    if new < old {
        low + HIGH_FIRST
    } else if new > old {
        low + HIGH_LAST
    } else {
        low
    }
}

/// One write of `half`, changed or not, as LED1's bits.
pub(crate) const fn single(half: Half) -> u32 {
    match half {
        Half::Low => LOW,
        Half::High => HIGH_LAST,
    }
}

/// The writes that bring the chip in line.
pub(crate) struct Writes<'a> {
    shadow: &'a Shadow,
    left: u32,
    /// The channel whose bits are now the lowest of `left`.
    pin: usize,
}

impl<'a> Writes<'a> {
    pub(crate) const fn new(shadow: &'a Shadow, owed: u32) -> Self {
        Self {
            shadow,
            left: owed & WRITES,
            pin: 0,
        }
    }

    const fn take(&mut self, work: u32) -> bool {
        let was_left = self.left & work != 0;
        if was_left {
            self.left -= work;
        }
        was_left
    }

    #[inline]
    fn next_control(&mut self) -> Write {
        if self.take(ENTER_RESET) {
            RESET_PULSE[0]
        } else if self.take(LEAVE_RESET) {
            RESET_PULSE[1]
        } else if self.take(PWMCNT) {
            (Address::PWMCNT, self.shadow.pwmcnt())
        } else {
            self.take(LEDEN);
            (Address::LEDEN, self.shadow.leden())
        }
    }
}

impl Iterator for Writes<'_> {
    type Item = Write;

    #[inline]
    fn next(&mut self) -> Option<Write> {
        if self.left >= ENTER_RESET {
            return Some(self.next_control());
        }
        while self.left & (HIGH_FIRST + LOW + HIGH_LAST) == 0 {
            if self.left == 0 {
                return None;
            }
            self.left >>= BITS_PER_CHANNEL;
            self.pin = self.pin.wrapping_add(1);
        }
        let duty = self.shadow.stored(self.pin);
        let (half, data) = if self.take(HIGH_FIRST) {
            let known = self.left & HIGH_LAST == 0;
            (Half::High, if known { duty.byte(Half::High) } else { 0 })
        } else if self.take(LOW) {
            (Half::Low, duty.byte(Half::Low))
        } else {
            self.take(HIGH_LAST);
            (Half::High, duty.byte(Half::High))
        };
        Some((Address::setpwm(self.pin, half), data))
    }
}
