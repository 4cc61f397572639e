//! What each LED pin was asked to show. Channels are named by their index in `O::Duties`.

use backlight_core::Brightness;

use super::pending::{DutyWrites, PinWrites};
use crate::duty::Duty;
use crate::led_pins::LedPins;
use crate::registers::Snapshot;
use crate::wiring::sealed::Duties as _;
use crate::wiring::{Outputs, first_pin};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Leds {
    /// By pin. `FULL` stands for SETPWM at 1023 with the LEDEN bit set.
    pub(super) duties: [Duty; 8],
    /// The pins that are full or forced on.
    pub(super) leden: LedPins,
    /// The pins that get zeros, whatever the fields above say.
    pub(super) retired: LedPins,
}

impl Leds {
    pub(super) const DARK: Self = Self {
        duties: [Duty::OFF; 8],
        leden: LedPins::NONE,
        retired: LedPins::NONE,
    };

    pub(crate) fn from_snapshot(&[_, leden, ref setpwm @ ..]: &Snapshot) -> Self {
        let mut leds = Self::DARK;
        leds.leden = LedPins(leden);
        for ((pin, duty), &bytes) in (0..8).zip(&mut leds.duties).zip(setpwm.as_chunks().0) {
            *duty = Duty::saturating(u16::from_le_bytes(bytes));
            if leds.leden.contains(pin) && duty.setpwm() == Duty::FULL.setpwm() {
                *duty = Duty::FULL;
            }
        }
        leds
    }

    /// All dark, with the same pins retired.
    pub(super) const fn cleared(&self) -> Self {
        Self {
            retired: self.retired,
            ..Self::DARK
        }
    }

    /// Returns the writes that the change needs.
    #[inline]
    pub(super) fn store(&mut self, pin: usize, duty: Duty) -> DutyWrites {
        let old = core::mem::replace(&mut self.duties[pin % 8], duty);
        DutyWrites::of(pin, PinWrites::between(old.setpwm(), duty.setpwm()))
    }

    #[inline]
    pub(super) fn store_all<O: Outputs>(&mut self, duties: &O::Duties) -> DutyWrites {
        // From the last channel down, so that what is found for each moves up into its place.
        let mut writes = DutyWrites::NONE;
        for index in (0..O::COUNT).rev() {
            let stored = &mut self.duties[first_pin::<O>(index)];
            let duty = duties.as_ref()[index];
            writes = writes.moved_up(O::WIDTH);
            if duty != *stored {
                writes = writes.with(0, PinWrites::between(stored.setpwm(), duty.setpwm()));
                *stored = duty;
            }
        }
        writes
    }

    /// `FULL` for a channel that is forced on.
    pub(crate) fn duty<O: Outputs>(&self, index: usize) -> Duty {
        let pin = first_pin::<O>(index);
        if self.leden.contains(pin) {
            Duty::FULL
        } else {
            self.duties[pin]
        }
    }

    pub(crate) fn duties<O: Outputs>(&self) -> O::Duties {
        O::Duties::from_fn(|index| self.duty::<O>(index))
    }

    pub(crate) fn brightness<O: Outputs>(&self) -> Brightness {
        let duties = (0..O::COUNT).map(|index| self.duty::<O>(index));
        duties.fold(Duty::OFF, Duty::max).to_brightness()
    }

    pub(crate) const fn retired(&self) -> LedPins {
        self.retired
    }

    /// What a pin's two SETPWM registers are to hold.
    #[inline]
    pub(crate) fn setpwm(&self, pin: usize) -> u16 {
        let setpwm = self.duties[pin % 8].setpwm();
        if self.retired.contains(pin) {
            0
        } else {
            setpwm
        }
    }
}
