//! The work that is pending: what a chip still needs before it holds the request.
//!
//! It is done in this order, and each part is forgotten only once all its frames have been sent.
//!
//! | Part | Frames | Pending after |
//! |---|---|---|
//! | `adoption` | none: it holds back all below | an `adopt` that did not finish |
//! | `link_test` | writes and a read that prove the layout | `init` |
//! | `enter_reset`, `leave_reset` | PWMRST set, then cleared | a new driver, a restart |
//! | `stray_reset` | PWMCNT, one extra time | a dropped transfer |
//! | `pwmcnt`, `leden` | those registers | a change, a rewrite |
//! | [`DutyWrites`] | SETPWM, from LED1 to LED8 | a change, a rewrite |
//!
//! PWMCNT precedes the duties, so that a wipe at any later moment clears PWMEN and can be found.

use bitfield_struct::bitfield;

use crate::pins::LedPins;
use crate::registers::Half;

/// The work that comes before the duties.
#[bitfield(u8)]
#[derive(PartialEq, Eq)]
pub(crate) struct ControlWork {
    pub(crate) adoption: bool,
    pub(crate) link_test: bool,
    pub(crate) enter_reset: bool,
    pub(crate) leave_reset: bool,
    /// A stray write may have set PWMRST, and the frame that clears it sets no other bit.
    pub(crate) stray_reset: bool,
    pub(crate) pwmcnt: bool,
    pub(crate) leden: bool,
    __: bool,
}

/// The pins whose SETPWM registers are to be written, in each pin's order.
///
/// The chip takes a duty up when its counter wraps, which can be between two frames. Writing the
/// high byte first when it falls, and last when it rises, keeps that half-written duty below the
/// brighter of the old and the new one. If both are pending, as after a failed write, the chip's high
/// byte is unknown, and the first write is of 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DutyWrites {
    pub(crate) high_first: LedPins,
    pub(crate) low: LedPins,
    pub(crate) high_last: LedPins,
}

impl DutyWrites {
    pub(crate) const NONE: Self = Self {
        high_first: LedPins::NONE,
        low: LedPins::NONE,
        high_last: LedPins::NONE,
    };

    /// The pins with any write.
    pub(crate) fn pins(self) -> LedPins {
        self.high_first | self.low | self.high_last
    }

    /// Adds the writes that take `pin`'s SETPWM from `old` to `new`.
    #[inline]
    pub(crate) fn add_change(&mut self, pin: LedPins, old: u16, new: u16) {
        let ([old_low, old_high], [new_low, new_high]) = (old.to_le_bytes(), new.to_le_bytes());
        if new_high < old_high {
            self.high_first |= pin;
        } else if new_high > old_high {
            self.high_last |= pin;
        }
        if new_low != old_low {
            self.low |= pin;
        }
    }

    /// Adds a write of one register of each of `pins`, changed or not.
    pub(crate) fn add(&mut self, pins: LedPins, half: Half) {
        match half {
            Half::Low => self.low |= pins,
            Half::High => self.high_last |= pins,
        }
    }
}

/// What the last transfer left behind. The next call deals with that before anything else.
///
/// ```text
/// Idle --error--> Failed  --an empty transaction---------------------------> Idle
/// Idle --drop---> Dropped --an empty write--> Closed --a read, as a write--> Idle
/// ```
///
/// The empty transaction or write releases a chip select that was left asserted. Which register the
/// cut frame reached is unknown, so a rewrite of all of them follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bus {
    Idle,
    Failed,
    /// Bits may still be shifting. An async transfer is in this state until it returns.
    Dropped,
    /// Answers to the dropped frame may be left in the HAL's FIFO, and would make every read late.
    Closed,
}

impl Bus {
    pub(crate) const fn into_bits(self) -> u8 {
        self as u8
    }

    pub(crate) const fn from_bits(bits: u8) -> Self {
        match bits {
            0 => Self::Idle,
            1 => Self::Failed,
            2 => Self::Dropped,
            _ => Self::Closed,
        }
    }
}
