//! The work that is pending: what a chip still needs before it holds the request.
//!
//! It is done in this order, and each part is forgotten only once all its frames have been sent.
//!
//! | Part | Frames | Pending after |
//! |---|---|---|
//! | `adoption` | none: it holds back all below | an `adopt` that did not finish |
//! | `link_test` | writes and a read that prove the layout | `init` |
//! | `enter_reset`, `leave_reset` | PWMRST set, then cleared | a new driver, a restart, a start over old duties or one that failed |
//! | `stray_reset` | PWMCNT, one extra time | a dropped transfer |
//! | `pwmcnt`, `leden` | those registers | a change, a rewrite |
//! | `duties` | SETPWM, from LED1 to LED8 | a change, a rewrite |
//!
//! PWMCNT precedes the duties, so that a wipe at any later moment clears PWMEN and can be found.

use backlight_core::Micros;
use bitfield_struct::bitfield;

use crate::led_pins::LedPins;
use crate::registers::{Address, PwmCnt};

/// The parts of the table above.
#[bitfield(u32)]
#[derive(PartialEq, Eq)]
pub(crate) struct Work {
    pub(crate) adoption: bool,
    pub(crate) link_test: bool,
    pub(crate) enter_reset: bool,
    pub(crate) leave_reset: bool,
    /// The bits left by a dropped frame can join the next one's into a stray write that sets PWMRST,
    /// and the frame that clears it sets no other bit. A frame that fails leaves no bits behind.
    pub(crate) stray_reset: bool,
    pub(crate) pwmcnt: bool,
    pub(crate) leden: bool,
    /// `pwmcnt` starts a PWM that had stopped, with the duties that the chip holds now.
    pub(crate) starts_pwm: bool,
    #[bits(24)]
    pub(crate) duties: DutyWrites,
}

impl Work {
    pub(crate) const NONE: Self = Self::new();

    /// This work, less all that comes before the duties.
    pub(crate) const fn only_duties(self) -> Self {
        Self::NONE.with_duties(self.duties())
    }

    /// Whether anything comes before the duties.
    pub(crate) fn has_control(self) -> bool {
        self != self.only_duties()
    }

    pub(crate) const fn add_duties(&mut self, writes: DutyWrites) {
        self.0 |= Self::NONE.with_duties(writes).0;
    }

    /// Asks for every register to be written again, on a chip whose registers are in doubt.
    ///
    /// Its duties may change before that is done. So a PWM that has not surely started needs a reset.
    pub(crate) fn rewrite(&mut self) {
        if self.starts_pwm() {
            *self = self.with_enter_reset(true).with_leave_reset(true);
        }
        *self = self.with_pwmcnt(true).with_leden(true);
        self.add_duties(DutyWrites::ALL);
    }

    /// The same, but trusting that the chip holds its old duties or none. So a duty that is changing
    /// dips no more than it would alone.
    pub(crate) fn refresh(&mut self) {
        *self = self.with_pwmcnt(true).with_leden(true);
        self.add_duties(self.duties().completed());
    }

    /// PWMEN lights whatever SETPWM holds. If that is out of date, a reset clears it in the dark.
    pub(crate) fn before_pwm_starts(&mut self) {
        if self.duties() != DutyWrites::NONE && !self.enter_reset() {
            self.restart();
        }
        self.set_starts_pwm(true);
    }

    /// Asks for a logic reset, and then for every register to be written again.
    pub(crate) fn restart(&mut self) {
        let work = self.with_adoption(false);
        *self = work.with_enter_reset(true).with_leave_reset(true);
        self.rewrite();
    }

    /// Holds back a reset that is pending, since it would darken the chip that is to be adopted.
    pub(crate) fn ask_adoption(&mut self) {
        if self.enter_reset() {
            self.set_adoption(true);
        }
    }

    /// Takes the next write that comes before the duties, for a chip that is to hold `pwmcnt` and `leden`.
    pub(crate) fn next_control_write(
        &mut self,
        pwmcnt: PwmCnt,
        leden: LedPins,
    ) -> Option<(Address, u8)> {
        // PWMRST does not clear itself. Its release gets a frame of its own, since the other bits of
        // PWMCNT are held in reset until then.
        let next = if self.enter_reset() {
            self.set_enter_reset(false);
            PwmCnt::RESET
        } else if self.leave_reset() {
            self.set_leave_reset(false);
            PwmCnt::new()
        } else if self.stray_reset() {
            self.set_stray_reset(false);
            pwmcnt
        } else if self.pwmcnt() {
            self.set_pwmcnt(false);
            pwmcnt
        } else if self.leden() {
            self.set_leden(false);
            return Some((Address::LEDEN, leden.0));
        } else {
            return None;
        };
        Some((Address::PWMCNT, next.into_bits()))
    }
}

/// The writes to one pin's two SETPWM registers, in their order.
///
/// The chip takes a duty up when its counter wraps, which can be between two frames. Writing the
/// high byte first when it falls, and last when it rises, keeps that half-written duty below the
/// brighter of the old and the new one. If both are pending, as after a failed write, the chip's high
/// byte is unknown, and the first write is of 0.
#[bitfield(u32)]
#[derive(PartialEq, Eq)]
pub(crate) struct PinWrites {
    pub(crate) high_first: bool,
    pub(crate) low: bool,
    pub(crate) high_last: bool,
    #[bits(29)]
    __: u32,
}

impl PinWrites {
    pub(crate) const NONE: Self = Self::new();
    /// The number of flags above.
    const WIDTH: usize = 3;

    /// Those that take SETPWM from `old` to `new`.
    #[inline]
    pub(crate) fn between(old: u16, new: u16) -> Self {
        let [low_changes, high_changes] = (old ^ new).to_le_bytes();
        let high = match high_changes {
            0 => Self::NONE,
            _ if new < old => Self::NONE.with_high_first(true),
            _ => Self::NONE.with_high_last(true),
        };
        high.with_low(low_changes != 0)
    }
}

/// The [`PinWrites`] of all eight pins, side by side from LED1 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DutyWrites(u32);

impl DutyWrites {
    pub(crate) const NONE: Self = Self(0);
    /// Both registers of every pin.
    pub(crate) const ALL: Self = Self::each(PinWrites::NONE.with_low(true).with_high_last(true));

    const fn each(writes: PinWrites) -> Self {
        let (mut all, mut pin) = (Self::NONE, 0);
        while pin < 8 {
            all = all.with(pin, writes);
            pin += 1;
        }
        all
    }

    pub(crate) const fn of(pin: usize, writes: PinWrites) -> Self {
        Self(writes.0).moved_up(pin)
    }

    /// These, and `writes` for `pin`.
    pub(crate) const fn with(self, pin: usize, writes: PinWrites) -> Self {
        Self(self.0 | Self::of(pin, writes).0)
    }

    /// These, and one write of each register that they leave out.
    pub(crate) const fn completed(self) -> Self {
        let high_first = self.0 & const { Self::each(PinWrites::NONE.with_high_first(true)).0 };
        let as_high_last =
            high_first << (PinWrites::HIGH_LAST_OFFSET - PinWrites::HIGH_FIRST_OFFSET);
        Self(self.0 | (Self::ALL.0 & !as_high_last))
    }

    /// The same writes, for the pins that are `count` places further up.
    pub(crate) const fn moved_up(self, count: usize) -> Self {
        Self(self.0 << (count % 8 * PinWrites::WIDTH))
    }

    /// The first pin's writes, and those of the others moved down by one place.
    pub(crate) const fn split_first(self) -> (PinWrites, Self) {
        let first = self.0 & ((1 << PinWrites::WIDTH) - 1);
        (PinWrites(first), Self(self.0 >> PinWrites::WIDTH))
    }

    const fn into_bits(self) -> u32 {
        self.0 & ((1 << Work::DUTIES_BITS) - 1)
    }

    const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

/// The wait for the bits of a dropped frame: 16 clocks at 16 kHz.
pub(crate) const LEFTOVER_TIME: Micros = Micros::from_millis(1);

/// What the last transfer left behind. The next call deals with that before any frame.
///
/// ```text
/// Idle --error--> Failed  --an empty transaction-----------------------------------> Idle
/// Idle --drop---> Dropped --a wait, an empty write--> Closed --a read, as a write--> Idle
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
