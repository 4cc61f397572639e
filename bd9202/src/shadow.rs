//! What the user last asked for, and which writes the chip still needs for it. No I/O.

use backlight_core::{Brightness, Fade, Millis};

use crate::registers::{Address, Contents, PwmCnt, Snapshot};
use crate::wiring::sealed::{Channel as _, Duties as _};
use crate::work::{self, SetPwm, Write};
use crate::{Duty, Outputs};

const PWMEN: u8 = PwmCnt::new().with_pwmen(true).into_bits();
const PARADRV: u8 = PwmCnt::new().with_paradrv(true).into_bits();
pub(crate) const PWMRST: u8 = PwmCnt::new().with_pwmrst(true).into_bits();

/// Whether the light is shown. Blanking clears PWMEN and LEDEN, and leaves the duties alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Light {
    Shown,
    Blanked,
}

#[bitfield_struct::bitfield(u8)]
struct Status {
    blanked: bool,
    /// The user wrote PWMCNT alone, which would hide an earlier wipe.
    witness_overwritten: bool,
    #[bits(6)]
    __: u8,
}

/// The driver's copy of the registers.
// In this order the zeros of a new one are too few in a row for a call of `memset`.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Shadow {
    setpwm: SetPwm,
    pwmcnt: u8,
    leden: u8,
    /// The LEDEN bits that stand for a duty of 1024, and so outlast a force.
    full: u8,
    status: Status,
    /// Bits from [`work`]. None is cleared until all the work is done.
    owed: u32,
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
            setpwm: [[0; 2]; 8],
            leden: 0,
            full: 0,
            pwmcnt: PWMEN + paradrv::<O>(),
            owed: work::RESET + work::PWMCNT,
            status: Status::new(),
        }
    }

    /// What a chip holds.
    pub(crate) fn from_snapshot(registers: &Snapshot) -> Self {
        let [pwmcnt, leden, bytes @ ..] = *registers;
        let (mut setpwm, mut parked) = ([[0; 2]; 8], 0);
        for (pin, (word, &pair)) in (0..8).zip(setpwm.iter_mut().zip(bytes.as_chunks().0)) {
            *word = pair;
            parked |= u8::from(u16::from_le_bytes(pair) == Duty::FULL.setpwm()) << pin;
        }
        Self {
            setpwm,
            full: leden & parked,
            leden,
            pwmcnt,
            owed: 0,
            status: Status::new(),
        }
    }

    /// Starts over, as `new` does.
    pub(crate) const fn clear<O: Outputs>(&mut self) {
        let kept = self.owed & (work::CLOSE_FRAME + work::LINK_TEST);
        *self = Self::new::<O>();
        self.owed |= kept;
    }

    pub(crate) const fn ask_link_test(&mut self) {
        self.owed |= work::LINK_TEST;
    }

    /// Holds back a reset that is owed, since it would darken the chip that is to be adopted.
    pub(crate) const fn ask_adoption(&mut self) {
        if self.owed & work::ENTER_RESET != 0 {
            self.owed |= work::ADOPTION;
        }
    }

    pub(crate) fn set_duty<O: Outputs>(&mut self, channel: O::Channel, duty: Duty) {
        let pin = first_pin::<O>(channel.index());
        let writes = work::change(self.stored(pin), duty.setpwm());
        self.store(pin, duty.setpwm(), writes);
        let bits = leden_bits::<O>(channel.index());
        let full = if duty == Duty::FULL { bits } else { 0 };
        self.full = (self.full & !bits) | full;
        self.set_leden((self.leden & !bits) | full);
    }

    pub(crate) fn set_all<O: Outputs>(&mut self, duties: &O::Duties) {
        // Each channel's bits are shifted in from above, and end up in its place.
        let (mut owed, mut full) = (0_u32, 0_u32);
        let last = 8 - O::WIDTH;
        for index in 0..8 / O::WIDTH {
            let stored = &mut self.setpwm[index * O::WIDTH];
            let (old, new) = (u16::from_le_bytes(*stored), duties.as_ref()[index].setpwm());
            owed >>= work::BITS_PER_CHANNEL * O::WIDTH;
            if new != old {
                *stored = new.to_le_bytes();
                owed |= work::change(old, new) << (work::BITS_PER_CHANNEL * last);
            }
        }
        // A loop of its own, since a Cortex-M0+ has too few registers for both.
        for duty in duties.as_ref() {
            let bits = duty.leden() * u32::from(leden_bits::<O>(0));
            full = (full >> O::WIDTH) | (bits << (32 - O::WIDTH));
        }
        self.owed |= owed;
        self.full = (full >> 24) as u8;
        self.set_leden(self.full);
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
        let bits = channels
            .iter()
            .map(|channel| leden_bits::<O>(channel.index()));
        self.set_leden(bits.fold(self.full, |leden, bits| leden | bits));
    }

    pub(crate) fn set_light(&mut self, light: Light) {
        if light == self.light() {
            return;
        }
        self.status.set_blanked(light == Light::Blanked);
        match light {
            // PWMEN was no witness while it was 0, so the chip may have been wiped unseen.
            Light::Shown => self.rewrite(),
            Light::Blanked if self.leden == 0 => self.owed |= work::PWMCNT,
            Light::Blanked => self.owed |= work::PWMCNT + work::LEDEN,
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
                self.full &= data;
                self.leden = data;
                self.owed |= work::LEDEN;
            }
            Contents::SetPwm(pin, half) => {
                let old = self.stored(pin);
                let mut bytes = old.to_le_bytes();
                bytes[half as usize] = data;
                let new = u16::from_le_bytes(bytes);
                // A channel that was full stays lit, but now as one that is forced on.
                self.full &= !(1 << (pin % 8));
                let writes = match work::change(old, new) {
                    0 => work::single(half),
                    change => change,
                };
                self.store(pin, new, writes);
            }
        }
    }

    const fn store(&mut self, pin: usize, setpwm: u16, writes: u32) {
        let pin = pin % 8;
        self.setpwm[pin] = setpwm.to_le_bytes();
        self.owed |= writes << (work::BITS_PER_CHANNEL * pin);
    }

    fn set_pwmcnt(&mut self, data: u8) {
        let was_held = self.pwmcnt & PWMRST != 0;
        self.pwmcnt = data;
        self.status.set_witness_overwritten(true);
        // Leaving the reset writes 0 anyway.
        if !was_held || data != 0 {
            self.owed |= work::PWMCNT;
        }
        if data & PWMRST != 0 {
            (self.setpwm, self.leden, self.full, self.pwmcnt) = ([[0; 2]; 8], 0, 0, PWMRST);
        } else if was_held {
            self.owed |= work::LEAVE_RESET;
            // The chip ignored whatever it was sent while it was held.
            if self.leden != 0 || self.setpwm != [[0; 2]; 8] {
                self.rewrite();
            }
        }
    }

    const fn set_leden(&mut self, leden: u8) {
        if leden != self.leden && matches!(self.light(), Light::Shown) {
            self.owed |= work::LEDEN;
        }
        self.leden = leden;
    }

    /// Asks for a rewrite if a right witness would not prove that the other registers are intact.
    pub(crate) fn distrust_overwritten_witness(&mut self) {
        if self.status.witness_overwritten() {
            self.status.set_witness_overwritten(false);
            self.rewrite();
        }
    }

    /// Asks for every register to be written again.
    pub(crate) fn rewrite(&mut self) {
        self.owed |= work::REGISTERS;
    }

    /// Asks for a logic reset, and then for every register to be written again.
    pub(crate) fn restart(&mut self) {
        self.owed = (self.owed & !work::ADOPTION) | work::RESET;
        self.rewrite();
    }
}

/// Questions.
impl Shadow {
    /// `FULL` for a channel that is forced on.
    pub(crate) fn duty<O: Outputs>(&self, channel: O::Channel) -> Duty {
        let pin = first_pin::<O>(channel.index());
        if self.leden & (1 << pin) == 0 {
            Duty::saturating(self.stored(pin))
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

    pub(crate) const fn owes_control(&self) -> bool {
        self.owed & work::CONTROL != 0
    }

    pub(crate) const fn owes_link_test(&self) -> bool {
        self.owed & work::LINK_TEST != 0
    }

    pub(crate) const fn owes_adoption(&self) -> bool {
        self.owed & work::ADOPTION != 0
    }

    pub(crate) const fn is_in_step(&self) -> bool {
        self.owed == 0
    }

    /// A register that a wipe would change, and its value: PWMCNT, unless the PWM is stopped.
    pub(crate) fn witness(&self) -> Write {
        let (pwmcnt, leden) = self.control();
        if pwmcnt & !PARADRV != 0 {
            return (Address::PWMCNT, pwmcnt);
        }
        match (0..16)
            .zip(self.setpwm.as_flattened())
            .find(|&(_, &data)| data != 0)
        {
            Some((byte, &data)) => (Address::setpwm_byte(byte), data),
            None => (Address::LEDEN, leden),
        }
    }

    const fn light(&self) -> Light {
        if self.status.blanked() {
            Light::Blanked
        } else {
            Light::Shown
        }
    }

    const fn stored(&self, pin: usize) -> u16 {
        u16::from_le_bytes(self.setpwm[pin % 8])
    }

    /// PWMCNT and LEDEN as the chip should hold them.
    const fn control(&self) -> (u8, u8) {
        if self.status.blanked() {
            (self.pwmcnt & !PWMEN, 0)
        } else {
            (self.pwmcnt, self.leden)
        }
    }
}

/// Progress on the bus.
impl Shadow {
    pub(crate) const fn has_cut_frame(&self) -> bool {
        self.owed & work::CLOSE_FRAME != 0
    }

    /// The cut frame is closed. Which register it reached is unknown.
    pub(crate) fn cut_frame_closed(&mut self) {
        self.rewrite();
        self.end_frames();
    }

    /// Call before any frame, so that a failure or a drop is noticed by the next call.
    pub(crate) const fn begin_frames(&mut self) {
        self.owed |= work::CLOSE_FRAME;
    }

    /// Call once they have all been sent.
    pub(crate) const fn end_frames(&mut self) {
        self.owed &= !work::CLOSE_FRAME;
    }

    /// The first of the writes that bring the chip in line.
    #[inline]
    pub(crate) fn control_writes(&self) -> impl Iterator<Item = Write> {
        let (pwmcnt, leden) = self.control();
        work::control_writes(self.owed, pwmcnt, leden)
    }

    /// The rest of them.
    #[inline]
    pub(crate) fn duty_writes(&self) -> impl Iterator<Item = Write> {
        work::duty_writes(self.owed, &self.setpwm)
    }

    /// Every write has succeeded.
    pub(crate) const fn done(&mut self) {
        self.owed = 0;
    }
}
