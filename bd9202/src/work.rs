//! The work that is owed to the chip, as bits, and the order in which it is done.

use crate::registers::{Address, Half};
use crate::shadow::PWMRST;

/// The sixteen SETPWM registers, by channel and low byte first.
pub(crate) type SetPwm = [[u8; 2]; 8];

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
pub(crate) const BITS_PER_CHANNEL: usize = 3;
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
pub(crate) const CONTROL: u32 = RESET + PWMCNT + LEDEN;
pub(crate) const REGISTERS: u32 = PWMCNT + LEDEN + (LOW + HIGH_LAST) * EVERY_CHANNEL;

/// The writes that take SETPWM from `old` to `new`, as LED1's bits.
#[inline]
pub(crate) const fn change(old: u16, new: u16) -> u32 {
    let changed = old ^ new;
    let mut writes = 0;
    if changed > 0xFF {
        writes = if new < old { HIGH_FIRST } else { HIGH_LAST };
    }
    if changed as u8 != 0 {
        writes += LOW;
    }
    writes
}

/// One write of `half`, changed or not, as LED1's bits.
pub(crate) const fn single(half: Half) -> u32 {
    match half {
        Half::Low => LOW,
        Half::High => HIGH_LAST,
    }
}

/// The writes to PWMCNT and LEDEN that are among `owed`.
#[inline]
pub(crate) fn control_writes(owed: u32, pwmcnt: u8, leden: u8) -> impl Iterator<Item = Write> {
    // PWMRST does not clear itself. Its release gets a frame of its own, since the other bits of
    // PWMCNT are held in reset until then.
    let mut data = u32::from_le_bytes([PWMRST, 0, pwmcnt, leden]);
    // The four bits, below a 1 that marks their end.
    let mut left = 0b1_0000 + (owed & CONTROL) / ENTER_RESET;
    core::iter::from_fn(move || {
        while left > 1 {
            let (is_owed, byte) = (left & 1 != 0, data as u8);
            (left, data) = (left >> 1, data >> 8);
            if is_owed {
                return Some((
                    if left == 1 {
                        Address::LEDEN
                    } else {
                        Address::PWMCNT
                    },
                    byte,
                ));
            }
        }
        None
    })
}

/// The writes to SETPWM that are among `owed`.
#[inline]
pub(crate) fn duty_writes(owed: u32, setpwm: &SetPwm) -> impl Iterator<Item = Write> {
    let mut left = owed % ENTER_RESET;
    // The channel whose bits are now the lowest of `left`.
    let mut pin = 0_usize;
    core::iter::from_fn(move || {
        while left & (HIGH_FIRST + LOW + HIGH_LAST) == 0 {
            if left == 0 {
                return None;
            }
            (left, pin) = (left >> BITS_PER_CHANNEL, pin.wrapping_add(1));
        }
        let [low_byte, high_byte] = setpwm[pin % 8];
        let high = Address::setpwm(pin, Half::High);
        Some(if left & HIGH_FIRST != 0 {
            left -= HIGH_FIRST;
            (high, if left & HIGH_LAST == 0 { high_byte } else { 0 })
        } else if left & LOW != 0 {
            left -= LOW;
            (Address::setpwm(pin, Half::Low), low_byte)
        } else {
            left = left.wrapping_sub(HIGH_LAST);
            (high, high_byte)
        })
    })
}
