//! What the user last asked of one chip, and which writes it still needs for that. No I/O.

use backlight_core::{Brightness, Fade, Millis};
use bitfield_struct::bitfield;

use crate::duty::Duty;
use crate::pending::{Bus, ControlWork, DutyWrites};
use crate::pins::LedPins;
use crate::registers::{Address, Contents, Half, PwmCnt, Snapshot};
use crate::wiring::sealed::Duties as _;
use crate::wiring::{Cpudo, Outputs, first_pin, pins_of, running};

/// Whether the light is shown. Blanking clears PWMEN and LEDEN, and leaves the duties alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Light {
    Shown,
    Blanked,
}

#[bitfield(u8)]
pub(crate) struct Status {
    #[bits(2)]
    pub(crate) bus: Bus,
    blanked: bool,
    /// The user wrote PWMCNT alone, which would hide an earlier wipe from the [`Shadow::witness`].
    pub(crate) witness_overwritten: bool,
    /// The last check restored the chip.
    pub(crate) restored: bool,
    /// A supervisor has asked for a check.
    pub(crate) check_is_due: bool,
    #[bits(2)]
    __: u8,
}

/// The driver's copy of the registers. Channels are named by their index in `O::Duties`.
#[derive(Debug)]
pub struct Shadow {
    /// By pin. `FULL` stands for SETPWM at 1023 with the LEDEN bit set.
    duties: [Duty; 8],
    pwmcnt: PwmCnt,
    /// The pins that are full or forced on.
    leden: LedPins,
    /// The pins that get zeros, whatever the fields above say.
    retired: LedPins,
    pub(crate) status: Status,
    pub(crate) control_work: ControlWork,
    pub(crate) duty_writes: DutyWrites,
}

const START: ControlWork = ControlWork::new()
    .with_enter_reset(true)
    .with_leave_reset(true)
    .with_pwmcnt(true);

/// Requests for light.
impl Shadow {
    /// All dark with PWM on, by way of a reset, since nothing is known about the chip.
    pub(crate) const fn new<O: Outputs>() -> Self {
        Self {
            duties: [Duty::OFF; 8],
            pwmcnt: running::<O>(),
            leden: LedPins::NONE,
            retired: LedPins::NONE,
            status: Status::new(),
            control_work: START,
            duty_writes: DutyWrites::NONE,
        }
    }

    /// What a chip holds.
    pub(crate) fn from_snapshot(registers: &Snapshot) -> Self {
        let [pwmcnt, leden, ref setpwm @ ..] = *registers;
        let mut duties = [Duty::OFF; 8];
        for ((pin, duty), &bytes) in (0..8).zip(&mut duties).zip(setpwm.as_chunks().0) {
            *duty = Duty::saturating(u16::from_le_bytes(bytes));
            if LedPins(leden).contains(pin) && duty.setpwm() == Duty::FULL.setpwm() {
                *duty = Duty::FULL;
            }
        }
        Self {
            duties,
            pwmcnt: PwmCnt::from_bits(pwmcnt),
            leden: LedPins(leden),
            retired: LedPins::NONE,
            status: Status::new(),
            control_work: ControlWork::new(),
            duty_writes: DutyWrites::NONE,
        }
    }

    /// Starts over, as `new` does. Retired pins stay so, and a link test stays pending.
    pub(crate) fn clear<O: Outputs>(&mut self) {
        *self = Self {
            retired: self.retired,
            status: Status::new().with_bus(self.status.bus()),
            control_work: START.with_link_test(self.control_work.link_test()),
            ..Self::new::<O>()
        };
    }

    /// Starts over, with a link test first where CPUDO is wired.
    pub(crate) fn ask_init<O: Outputs, R: Cpudo>(&mut self) {
        self.clear::<O>();
        self.control_work.set_link_test(R::WIRED);
    }

    /// Makes what the chip was `found` to hold the request. Retired pins stay so.
    pub(crate) fn take_over(&mut self, found: Self) {
        let retired = self.retired;
        *self = found;
        self.set_retired(retired);
    }

    pub(crate) fn set_duty<O: Outputs>(&mut self, index: usize, duty: Duty) {
        self.store(first_pin::<O>(index), duty);
        let pins = pins_of::<O>(index);
        self.set_leden(match duty {
            Duty::FULL => self.leden | pins,
            _ => self.leden & !pins,
        });
    }

    pub(crate) fn set_all<O: Outputs>(&mut self, duties: &O::Duties) {
        let mut full = LedPins::NONE;
        for (index, &duty) in duties.as_ref().iter().enumerate() {
            self.store(first_pin::<O>(index), duty);
            if duty == Duty::FULL {
                full |= pins_of::<O>(index);
            }
        }
        self.set_leden(full);
    }

    pub(crate) fn set_brightness<O: Outputs>(&mut self, brightness: Brightness) {
        self.set_all::<O>(&O::Duties::filled(brightness.into()));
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
            if self.duties[first_pin::<O>(index)] == Duty::FULL {
                pins |= pins_of::<O>(index);
            }
        }
        self.set_leden(pins);
    }

    pub(crate) fn set_light(&mut self, light: Light) {
        if light == self.light() {
            return;
        }
        self.status.set_blanked(light == Light::Blanked);
        match light {
            // PWMEN could show no wipe while it was 0.
            Light::Shown => self.rewrite(),
            Light::Blanked => {
                self.control_work.set_pwmcnt(true);
                if self.leden != LedPins::NONE {
                    self.control_work.set_leden(true);
                }
            }
        }
    }

    pub(crate) fn set_retired(&mut self, retired: LedPins) {
        let (setpwm, leden) = (
            core::array::from_fn::<_, 8, _>(|pin| self.setpwm(pin)),
            self.leden(),
        );
        self.retired = retired;
        for (pin, old) in (0..8).zip(setpwm) {
            let new = self.setpwm(pin);
            self.duty_writes.add_change(LedPins::one(pin), old, new);
        }
        if self.leden() != leden {
            self.control_work.set_leden(true);
        }
    }

    #[inline]
    fn store(&mut self, pin: usize, duty: Duty) {
        let old = self.duties[pin % 8];
        if duty != old {
            self.duties[pin % 8] = duty;
            self.duty_writes
                .add_change(LedPins::one(pin), old.setpwm(), duty.setpwm());
        }
    }

    fn set_leden(&mut self, leden: LedPins) {
        if leden != self.leden && self.light() == Light::Shown {
            self.control_work.set_leden(true);
        }
        self.leden = leden;
    }
}

/// Requests for single registers.
impl Shadow {
    /// Asks for one register to be written, changed or not.
    pub(crate) fn set_register(&mut self, address: Address, data: u8) {
        let data = address.used_bits(data);
        match address.contents() {
            Contents::PwmCnt => self.set_pwmcnt(PwmCnt::from_bits(data)),
            Contents::LedEn => {
                self.leden = LedPins(data);
                self.control_work.set_leden(true);
                for (pin, duty) in (0..8).zip(&mut self.duties) {
                    if !self.leden.contains(pin) {
                        *duty = Duty::saturating(duty.setpwm());
                    }
                }
            }
            Contents::SetPwm(pin, half) => {
                let old = self.duties[pin % 8].setpwm();
                let mut bytes = old.to_le_bytes();
                bytes[half as usize] = data;
                let new = u16::from_le_bytes(bytes);
                // A channel that was full stays lit, but now as one that is forced on.
                self.store(pin, Duty::saturating(new));
                if new == old {
                    self.duty_writes.add(LedPins::one(pin), half);
                }
            }
        }
    }

    fn set_pwmcnt(&mut self, pwmcnt: PwmCnt) {
        let was_held = self.pwmcnt.pwmrst();
        self.pwmcnt = pwmcnt;
        self.status.set_witness_overwritten(true);
        // Leaving the reset writes 0 anyway.
        if !was_held || pwmcnt != PwmCnt::new() {
            self.control_work.set_pwmcnt(true);
        }
        if pwmcnt.pwmrst() {
            self.pwmcnt = PwmCnt::RESET;
            (self.duties, self.leden) = ([Duty::OFF; 8], LedPins::NONE);
        } else if was_held {
            self.control_work.set_leave_reset(true);
            // The chip ignored whatever it was sent while it was held.
            if self.leden != LedPins::NONE || self.duties != [Duty::OFF; 8] {
                self.rewrite();
            }
        }
    }
}

/// Requests that keep the light as it was asked.
impl Shadow {
    /// Asks for every register to be written again.
    pub(crate) fn rewrite(&mut self) {
        self.control_work = self.control_work.with_pwmcnt(true).with_leden(true);
        self.duty_writes.add(LedPins::ALL, Half::Low);
        self.duty_writes.add(LedPins::ALL, Half::High);
    }

    /// Asks for a logic reset, and then for every register to be written again.
    pub(crate) fn restart(&mut self) {
        let work = self.control_work.with_adoption(false);
        self.control_work = work.with_enter_reset(true).with_leave_reset(true);
        self.rewrite();
    }

    /// Holds back a reset that is pending, since it would darken the chip that is to be adopted.
    pub(crate) fn ask_adoption(&mut self) {
        if self.control_work.enter_reset() {
            self.control_work.set_adoption(true);
        }
    }

    /// Notes that a transfer on this chip's bus was dropped, and that its select is released.
    pub(crate) fn closed_after_drop(&mut self) {
        self.status.set_bus(Bus::Closed);
        self.control_work.set_stray_reset(true);
        self.rewrite();
    }
}

/// What was asked.
impl Shadow {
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

    /// Whether PWM runs, with the outputs paired as `O` says.
    pub(crate) fn is_running<O: Outputs>(&self) -> bool {
        self.pwmcnt() == running::<O>()
    }

    pub(crate) fn light(&self) -> Light {
        if self.status.blanked() {
            Light::Blanked
        } else {
            Light::Shown
        }
    }
}

/// What the chip is to hold, with blanking and retired pins taken into account.
impl Shadow {
    pub(crate) fn pwmcnt(&self) -> PwmCnt {
        match self.light() {
            Light::Shown => self.pwmcnt,
            Light::Blanked => self.pwmcnt.with_pwmen(false),
        }
    }

    pub(crate) fn leden(&self) -> LedPins {
        match self.light() {
            Light::Shown => self.leden & !self.retired,
            Light::Blanked => LedPins::NONE,
        }
    }

    #[inline]
    pub(crate) fn setpwm(&self, pin: usize) -> u16 {
        if self.retired.contains(pin) {
            0
        } else {
            self.duties[pin % 8].setpwm()
        }
    }

    /// Takes the next write out of `work`, in the order of [`pending`](crate::pending).
    pub(crate) fn next_control_write(&self, work: &mut ControlWork) -> Option<(Address, u8)> {
        // PWMRST does not clear itself. Its release gets a frame of its own, since the other bits of
        // PWMCNT are held in reset until then.
        let pwmcnt = if work.enter_reset() {
            work.set_enter_reset(false);
            PwmCnt::RESET
        } else if work.leave_reset() {
            work.set_leave_reset(false);
            PwmCnt::new()
        } else if work.stray_reset() {
            work.set_stray_reset(false);
            self.pwmcnt()
        } else if work.pwmcnt() {
            work.set_pwmcnt(false);
            self.pwmcnt()
        } else if work.leden() {
            work.set_leden(false);
            return Some((Address::LEDEN, self.leden().0));
        } else {
            return None;
        };
        Some((Address::PWMCNT, pwmcnt.into_bits()))
    }

    /// Whether it holds all that already.
    pub(crate) fn is_in_step(&self) -> bool {
        self.status.bus() == Bus::Idle
            && self.control_work == ControlWork::new()
            && self.duty_writes == DutyWrites::NONE
    }

    /// The witness is a register that a wipe would change, so that one read tells whether there was
    /// one. It is PWMCNT, unless the PWM is stopped. This gives its address and value.
    pub(crate) fn witness(&self) -> (Address, u8) {
        let pwmcnt = self.pwmcnt();
        if pwmcnt.pwmen() || pwmcnt.pwmrst() {
            return (Address::PWMCNT, pwmcnt.into_bits());
        }
        for pin in 0..8 {
            match self.setpwm(pin).to_le_bytes() {
                [0, 0] => {}
                [0, high] => return (Address::setpwm(pin, Half::High), high),
                [low, _] => return (Address::setpwm(pin, Half::Low), low),
            }
        }
        (Address::LEDEN, self.leden().0)
    }

    /// The duty that a channel is known to show.
    pub(crate) fn shown<O: Outputs>(&self, index: usize) -> Duty {
        let pin = first_pin::<O>(index);
        if !self.is_in_step() || self.pwmcnt.pwmrst() {
            Duty::OFF
        } else if self.leden().contains(pin) {
            Duty::FULL
        } else if self.pwmcnt().pwmen() {
            Duty::saturating(self.setpwm(pin))
        } else {
            Duty::OFF
        }
    }

    /// Whether a fault of a channel's string may go unseen: its pulse is shorter than `least`, or no
    /// other channel has such a pulse, beside which a short would show.
    pub(crate) fn is_blind<O: Outputs>(&self, index: usize, least: Duty) -> bool {
        let is_tested = |index| self.shown::<O>(index) >= least;
        !is_tested(index) || !(0..O::COUNT).any(|other| other != index && is_tested(other))
    }
}
