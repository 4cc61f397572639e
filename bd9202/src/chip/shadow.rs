//! What the user last asked of one chip, and which writes it still needs for that.

use backlight_core::{Brightness, Fade, Millis};
use bitfield_struct::bitfield;

use super::leds::Leds;
use super::pending::{Bus, DutyWrites, PinWrites, Work};
use crate::duty::Duty;
use crate::led_pins::LedPins;
use crate::registers::PwmCnt;
use crate::wiring::sealed::Duties as _;
use crate::wiring::{Cpudo, Outputs, first_pin, pins_of, running};

#[bitfield(u8)]
pub(crate) struct Status {
    #[bits(2)]
    pub(crate) bus: Bus,
    /// Blanking clears PWMEN and LEDEN, and leaves the duties alone.
    pub(crate) blanked: bool,
    /// The user wrote PWMCNT alone, which would hide an earlier wipe from the witness.
    pub(crate) witness_overwritten: bool,
    /// The last check restored the chip.
    pub(crate) restored: bool,
    /// A supervisor has asked for a check.
    pub(crate) check_is_due: bool,
    /// Every register is to be written again.
    refresh_is_due: bool,
    /// That refresh ends blanking.
    pub(super) is_starting: bool,
}

/// The driver's copy of the registers.
#[derive(Debug)]
#[repr(C)] // With the duties first, `set_all` takes 4 % fewer cycles.
pub struct Shadow {
    pub(crate) leds: Leds,
    /// PWMCNT as it was asked.
    pub(super) mode: PwmCnt,
    pub(crate) status: Status,
    pub(crate) work: Work,
}

const START: Work = Work::NONE
    .with_enter_reset(true)
    .with_leave_reset(true)
    .with_pwmcnt(true);

impl Shadow {
    /// All dark with PWM on, by way of a reset, since nothing is known about the chip.
    pub(crate) const fn new<O: Outputs>() -> Self {
        Self {
            leds: Leds::DARK,
            mode: running::<O>(),
            status: Status::new(),
            work: START,
        }
    }

    /// Starts over, as `new` does. Retired pins stay so, and a link test stays pending.
    pub(crate) fn clear<O: Outputs>(&mut self) {
        *self = Self {
            leds: self.leds.cleared(),
            status: Status::new().with_bus(self.status.bus()),
            work: START.with_link_test(self.work.link_test()),
            ..Self::new::<O>()
        };
    }

    /// Starts over, with a link test first where CPUDO is wired.
    pub(crate) fn ask_init<O: Outputs, R: Cpudo>(&mut self) {
        self.clear::<O>();
        self.work.set_link_test(R::WIRED);
    }

    /// Makes what a running chip was `found` to hold the request. Retired pins stay so.
    pub(crate) fn take_over<O: Outputs>(&mut self, found: Leds) {
        let retired = self.leds.retired;
        (self.leds, self.mode) = (found, running::<O>());
        (self.status, self.work) = (Status::new(), Work::NONE);
        self.set_retired(retired);
    }

    pub(crate) fn set_duty<O: Outputs>(&mut self, index: usize, duty: Duty) {
        let writes = self.leds.store(first_pin::<O>(index), duty);
        self.work.add_duties(writes);
        let pins = pins_of::<O>(index);
        self.set_leden(match duty {
            Duty::FULL => self.leds.leden | pins,
            _ => self.leds.leden & !pins,
        });
    }

    pub(crate) fn set_all<O: Outputs>(&mut self, duties: &O::Duties) {
        self.work.add_duties(self.leds.store_all::<O>(duties));
        let mut full = LedPins::NONE;
        for duty in duties.as_ref().iter().rev() {
            full = full.moved_up(O::WIDTH);
            if duty.is_full() {
                full |= pins_of::<O>(0);
            }
        }
        self.set_leden(full);
    }

    pub(crate) fn set_brightness<O: Outputs>(&mut self, brightness: Brightness) {
        let duty = brightness.into();
        self.set_all::<O>(&O::Duties::from_fn(|_| duty));
    }

    /// Asks for each channel's place in its own fade from `from` to `target`.
    pub(crate) fn set_faded<O: Outputs>(
        &mut self,
        from: &O::Duties,
        target: Brightness,
        duration: Millis,
        elapsed: Millis,
    ) {
        let mut duties = *from;
        for duty in duties.as_mut() {
            let fade = Fade::new(duty.to_brightness(), target, duration);
            *duty = fade.at(elapsed).into();
        }
        self.set_all::<O>(&duties);
    }

    /// Forces `pins` on, and ends every other force.
    pub(crate) fn force_on<O: Outputs>(&mut self, mut pins: LedPins) {
        for index in 0..O::COUNT {
            if self.leds.duties[first_pin::<O>(index)] == Duty::FULL {
                pins |= pins_of::<O>(index);
            }
        }
        self.set_leden(pins);
    }

    pub(crate) fn blank(&mut self) {
        if !self.status.blanked() {
            self.status.set_blanked(true);
            let leden = self.work.leden() || self.leds.leden != LedPins::NONE;
            self.work = self.work.with_pwmcnt(true).with_leden(leden);
        }
    }

    /// Everything is written again, since PWMEN could show no wipe while it was 0.
    pub(crate) fn unblank(&mut self) {
        if self.status.blanked() {
            self.status.set_blanked(false);
            self.status.set_is_starting(true);
            self.refresh();
        }
    }

    /// Asks for a [`Work::refresh`], which [`complete_work`](Self::complete_work) then adds.
    pub(crate) fn refresh(&mut self) {
        self.work.set_pwmcnt(true);
        self.status.set_refresh_is_due(true);
    }

    /// Adds the work that depends on which duties change. A supervisor or a master level may ask for
    /// duties last, so this comes just before the frames.
    pub(crate) fn complete_work(&mut self) {
        if self.status.refresh_is_due() {
            if self.status.is_starting() {
                self.work.before_pwm_starts();
            }
            self.work.refresh();
            self.status.set_is_starting(false);
            self.status.set_refresh_is_due(false);
        }
    }

    pub(crate) fn set_retired(&mut self, retired: LedPins) {
        let (old, leden) = (self.leds, self.leden());
        self.leds.retired = retired;
        for pin in 0..8 {
            let writes = PinWrites::between(old.setpwm(pin), self.leds.setpwm(pin));
            self.work.add_duties(DutyWrites::of(pin, writes));
        }
        if self.leden() != leden {
            self.work.set_leden(true);
        }
    }

    fn set_leden(&mut self, leden: LedPins) {
        if leden != self.leds.leden && !self.status.blanked() {
            self.work.set_leden(true);
        }
        self.leds.leden = leden;
    }

    /// Notes that a transfer on this chip's bus was dropped, and that its select is released.
    pub(crate) fn closed_after_drop(&mut self) {
        self.status.set_bus(Bus::Closed);
        self.work.set_stray_reset(true);
        self.work.rewrite();
    }

    /// What the chip is to hold, after blanking.
    pub(crate) fn pwmcnt(&self) -> PwmCnt {
        let runs = self.mode.pwmen() && !self.status.blanked();
        self.mode.with_pwmen(runs)
    }

    /// What the chip is to hold, after blanking and retired pins.
    pub(crate) fn leden(&self) -> LedPins {
        if self.status.blanked() {
            return LedPins::NONE;
        }
        self.leds.leden & !self.leds.retired
    }

    /// Whether blanking has reached the chip.
    pub(crate) fn is_blank(&self) -> bool {
        self.status.blanked() && self.is_in_step()
    }

    /// Whether the chip holds all that was asked.
    pub(crate) fn is_in_step(&self) -> bool {
        self.status.bus() == Bus::Idle && self.work == Work::NONE
    }
}
