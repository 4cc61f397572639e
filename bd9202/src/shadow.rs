//! What the user last asked for, and which writes the chip still needs for it. No I/O.

use backlight_core::{Brightness, Fade, Millis};

use crate::registers::{Address, Contents, PwmCnt, Snapshot};
use crate::slot::Slot;
use crate::wiring::sealed::{Channel as _, Duties as _};
use crate::{Duty, Outputs};

/// One register write.
pub(crate) type Write = (Address, u8);

const PWMEN: u8 = PwmCnt::new().with_pwmen(true).into_bits();
const PARADRV: u8 = PwmCnt::new().with_paradrv(true).into_bits();
const PWMRST: u8 = PwmCnt::new().with_pwmrst(true).into_bits();

/// PWMRST does not clear itself. The release gets a frame of its own, since the other bits of
/// PWMCNT are held in reset until then.
pub(crate) const RESET_PULSE: [Write; 2] = [(Address::PWMCNT, PWMRST), (Address::PWMCNT, 0)];

/// The work that is owed to the chip, in the order in which it is done.
///
/// PWMCNT precedes the duties so that PWMEN is a true witness: a wipe at any later moment clears
/// it. LEDEN comes last, so that it changes over a SETPWM that is already right.
mod owed {
    /// Set while frames are sent. Found set, a call failed or was dropped, perhaps in mid-frame.
    pub(super) const CLOSE_FRAME: u8 = 1 << 0;
    pub(super) const ENTER_RESET: u8 = 1 << 1;
    pub(super) const LEAVE_RESET: u8 = 1 << 2;
    pub(super) const PWMCNT: u8 = 1 << 3;
    pub(super) const DUTIES: u8 = 1 << 4;
    pub(super) const LEDEN: u8 = 1 << 5;
    /// These two stand in the way of all writes, until they have succeeded.
    pub(super) const LINK_TEST: u8 = 1 << 6;
    pub(super) const ADOPTION: u8 = 1 << 7;

    pub(super) const RESET: u8 = ENTER_RESET + LEAVE_RESET;
    pub(super) const CONTROL: u8 = RESET + PWMCNT;
    pub(super) const REGISTERS: u8 = PWMCNT + DUTIES + LEDEN;
}

/// Whether the light is shown. Blanking clears PWMEN and LEDEN, and leaves the duties alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Light {
    Shown,
    Blanked,
}

/// Whether a right PWMCNT vouches for the other registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Witness {
    Sound,
    /// The user wrote PWMCNT alone, which would hide an earlier wipe.
    Overwritten,
}

/// The driver's copy of the registers.
#[derive(Debug)]
pub(crate) struct Shadow {
    slots: [Slot; 8],
    leden: u8,
    pwmcnt: u8,
    owed: u8,
    light: Light,
    witness: Witness,
}

/// The LEDEN bits of a channel. A pair gets both of its own, which is right whether or not
/// PARADRV covers LEDEN.
const fn leden_bits<O: Outputs>(index: usize) -> u8 {
    (if O::WIDTH == 1 { 0b01 } else { 0b11 }) << first_pin::<O>(index)
}

const fn first_pin<O: Outputs>(index: usize) -> usize {
    index.wrapping_mul(O::WIDTH) % 8
}

const fn paradrv<O: Outputs>() -> u8 {
    if O::WIDTH == 1 { 0 } else { PARADRV }
}

/// Requests.
impl Shadow {
    /// All dark with PWM on, by way of a reset, since nothing is known about the chip.
    pub(crate) const fn new<O: Outputs>() -> Self {
        Self {
            slots: [Slot::DARK; 8],
            leden: 0,
            pwmcnt: PWMEN + paradrv::<O>(),
            owed: owed::CONTROL,
            light: Light::Shown,
            witness: Witness::Sound,
        }
    }

    /// What a chip holds.
    pub(crate) fn from_snapshot(registers: &Snapshot) -> Self {
        let [pwmcnt, leden, setpwm @ ..] = *registers;
        let slots = core::array::from_fn(|pin| {
            let pin = pin % 8;
            let duty = Duty(u16::from_le_bytes([setpwm[2 * pin], setpwm[2 * pin + 1]]));
            let full = leden & (1 << pin) != 0 && duty.get() == Duty::FULL.get() - 1;
            Slot::adopted(if full { Duty::FULL } else { duty })
        });
        Self {
            slots,
            leden,
            pwmcnt,
            owed: 0,
            light: Light::Shown,
            witness: Witness::Sound,
        }
    }

    /// Starts over, as `new` does.
    pub(crate) const fn clear<O: Outputs>(&mut self) {
        let kept = self.owed & (owed::CLOSE_FRAME + owed::LINK_TEST);
        *self = Self::new::<O>();
        self.owed |= kept;
    }

    pub(crate) const fn ask_link_test(&mut self) {
        self.owed |= owed::LINK_TEST;
    }

    /// Holds back a reset that is owed, since it would darken the chip that is to be adopted.
    pub(crate) const fn ask_adoption(&mut self) {
        if self.owed & owed::ENTER_RESET != 0 {
            self.owed |= owed::ADOPTION;
        }
    }

    pub(crate) fn set_duty<O: Outputs>(&mut self, channel: O::Channel, duty: Duty) {
        let (index, bits) = (channel.index(), leden_bits::<O>(channel.index()));
        self.slots[first_pin::<O>(index)].set(duty);
        self.owed |= owed::DUTIES;
        self.set_leden(if duty.is_full() {
            self.leden | bits
        } else {
            self.leden & !bits
        });
    }

    pub(crate) fn set_all<O: Outputs>(&mut self, duties: &O::Duties) {
        let mut leden = 0;
        for (index, &duty) in duties.as_ref().iter().enumerate() {
            let slot = &mut self.slots[first_pin::<O>(index)];
            if slot.duty() != duty {
                slot.set(duty);
                self.owed |= owed::DUTIES;
            }
            if duty.is_full() {
                leden |= leden_bits::<O>(index);
            }
        }
        self.set_leden(leden);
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
            *duty = Fade::new(duty.to_brightness(), target, duration)
                .at(elapsed)
                .into();
        }
        self.set_all::<O>(&duties);
    }

    pub(crate) fn force_on<O: Outputs>(&mut self, channels: &[O::Channel]) {
        let full = (0..8 / O::WIDTH).filter(|&at| self.slots[first_pin::<O>(at)].duty().is_full());
        let lit = full.chain(channels.iter().map(|channel| channel.index()));
        self.set_leden(lit.fold(0, |leden, index| leden | leden_bits::<O>(index)));
    }

    pub(crate) fn set_light(&mut self, light: Light) {
        if light == self.light {
            return;
        }
        self.light = light;
        match light {
            // PWMEN was no witness while it was 0, so the chip may have been wiped unseen.
            Light::Shown => self.rewrite(),
            Light::Blanked if self.leden == 0 => self.owed |= owed::PWMCNT,
            Light::Blanked => self.owed |= owed::PWMCNT + owed::LEDEN,
        }
    }

    /// Whether writing `data` to `address` would set PARADRV otherwise than the board is wired.
    pub(crate) fn contradicts<O: Outputs>(address: Address, data: u8) -> bool {
        address == Address::PWMCNT && data & PWMRST == 0 && data & PARADRV != paradrv::<O>()
    }

    /// Asks for one register to be written, changed or not.
    pub(crate) fn set_register(&mut self, address: Address, data: u8) {
        let data = address.used_bits(data);
        match address.contents() {
            Contents::PwmCnt => self.set_pwmcnt(data),
            Contents::LedEn => {
                for (pin, slot) in (0..8).zip(&mut self.slots) {
                    if data & (1 << pin) == 0 {
                        slot.leave_full();
                    }
                }
                self.leden = data;
                self.owed |= owed::LEDEN;
            }
            Contents::SetPwm(pin, half) => {
                self.slots[pin].set_byte(half, data);
                self.owed |= owed::DUTIES;
            }
        }
    }

    fn set_pwmcnt(&mut self, data: u8) {
        let was_held = self.pwmcnt & PWMRST != 0;
        self.pwmcnt = data;
        self.witness = Witness::Overwritten;
        // Leaving the reset writes 0 anyway.
        if !was_held || data != 0 {
            self.owed |= owed::PWMCNT;
        }
        if data & PWMRST != 0 {
            (self.slots, self.leden, self.pwmcnt) = ([Slot::DARK; 8], 0, PWMRST);
        } else if was_held {
            self.owed |= owed::LEAVE_RESET;
            // The chip ignored whatever it was sent while it was held.
            if Address::all()
                .skip(1)
                .any(|address| self.value(address) != 0)
            {
                self.rewrite();
            }
        }
    }

    const fn set_leden(&mut self, leden: u8) {
        if leden != self.leden && matches!(self.light, Light::Shown) {
            self.owed |= owed::LEDEN;
        }
        self.leden = leden;
    }

    /// Asks for every register to be written again.
    pub(crate) fn rewrite(&mut self) {
        self.slots.iter_mut().for_each(Slot::resend);
        self.owed |= owed::REGISTERS;
        self.witness = Witness::Sound;
    }

    /// Asks for a logic reset, and then for every register to be written again.
    pub(crate) fn restart(&mut self) {
        self.owed = (self.owed & !owed::ADOPTION) | owed::RESET;
        self.rewrite();
    }
}

/// Questions.
impl Shadow {
    /// `FULL` for a channel that is forced on.
    pub(crate) fn duty<O: Outputs>(&self, channel: O::Channel) -> Duty {
        let pin = first_pin::<O>(channel.index());
        if self.leden & (1 << pin) == 0 {
            self.slots[pin].duty()
        } else {
            Duty::FULL
        }
    }

    pub(crate) fn duties<O: Outputs>(&self) -> O::Duties {
        let mut duties = O::Duties::filled(Duty::OFF);
        for (index, duty) in duties.as_mut().iter_mut().enumerate() {
            *duty = self.duty::<O>(O::Channel::from_index(index));
        }
        duties
    }

    pub(crate) fn brightness<O: Outputs>(&self) -> Brightness {
        let brightest = self
            .duties::<O>()
            .as_ref()
            .iter()
            .copied()
            .fold(Duty::OFF, Duty::max);
        brightest.to_brightness()
    }

    /// Whether PWM runs, with the outputs paired as `O` says.
    pub(crate) const fn is_running<O: Outputs>(&self) -> bool {
        self.pwmcnt == PWMEN + paradrv::<O>()
    }

    pub(crate) const fn owes_link_test(&self) -> bool {
        self.owed & owed::LINK_TEST != 0
    }

    pub(crate) const fn owes_adoption(&self) -> bool {
        self.owed & owed::ADOPTION != 0
    }

    pub(crate) const fn is_in_step(&self) -> bool {
        self.owed == 0
    }

    /// A register that a wipe would change, and its value: PWMCNT, unless the PWM is stopped.
    pub(crate) fn witness(&self) -> Write {
        Address::all()
            .map(|address| (address, self.value(address)))
            .find(|&found| found.1 != 0 && found != (Address::PWMCNT, PARADRV))
            .unwrap_or((Address::LEDEN, 0))
    }

    /// Whether a right witness proves that no other register was lost.
    pub(crate) fn witness_is_sound(&self) -> bool {
        self.witness == Witness::Sound
    }

    /// What the register should hold.
    fn value(&self, address: Address) -> u8 {
        match (address.contents(), self.light) {
            (Contents::PwmCnt, Light::Shown) => self.pwmcnt,
            (Contents::PwmCnt, Light::Blanked) => self.pwmcnt & !PWMEN,
            (Contents::LedEn, Light::Shown) => self.leden,
            (Contents::LedEn, Light::Blanked) => 0,
            (Contents::SetPwm(pin, half), _) => self.slots[pin].byte(half),
        }
    }
}

/// Progress on the bus.
impl Shadow {
    pub(crate) const fn has_cut_frame(&self) -> bool {
        self.owed & owed::CLOSE_FRAME != 0
    }

    /// The cut frame is closed. Which register it reached is unknown.
    pub(crate) fn cut_frame_closed(&mut self) {
        self.end_frames();
        self.rewrite();
    }

    /// Call before frames that do not come from `writes`.
    pub(crate) const fn begin_frames(&mut self) {
        self.owed |= owed::CLOSE_FRAME;
    }

    /// Call once they have all been sent.
    pub(crate) const fn end_frames(&mut self) {
        self.owed &= !owed::CLOSE_FRAME;
    }

    /// The writes that bring the chip in line. Asking for the next one says that the last one
    /// succeeded, and nothing counts as done until the end is reached.
    pub(crate) fn writes(&mut self) -> Writes<'_> {
        let left = self.owed;
        self.begin_frames();
        Writes {
            pin: if left & owed::DUTIES == 0 { 8 } else { 0 },
            left,
            shadow: self,
        }
    }
}

/// See [`Shadow::writes`].
pub(crate) struct Writes<'a> {
    shadow: &'a mut Shadow,
    left: u8,
    pin: usize,
}

impl Writes<'_> {
    fn take(&mut self, work: u8) -> bool {
        let was_left = self.left & work != 0;
        self.left &= !work;
        was_left
    }
}

impl Iterator for Writes<'_> {
    type Item = Write;

    #[inline]
    fn next(&mut self) -> Option<Write> {
        if self.take(owed::ENTER_RESET) {
            return Some(RESET_PULSE[0]);
        }
        if self.take(owed::LEAVE_RESET) {
            return Some(RESET_PULSE[1]);
        }
        if self.take(owed::PWMCNT) {
            return Some((Address::PWMCNT, self.shadow.value(Address::PWMCNT)));
        }
        while let Some(slot) = self.shadow.slots.get_mut(self.pin) {
            if let Some(half) = slot.next_unsent() {
                return Some((Address::setpwm(self.pin, half), slot.byte(half)));
            }
            self.pin += 1;
        }
        if self.take(owed::LEDEN) {
            return Some((Address::LEDEN, self.shadow.value(Address::LEDEN)));
        }
        self.shadow.owed = 0;
        None
    }
}
