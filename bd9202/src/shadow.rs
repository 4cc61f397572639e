//! What the user last asked for, and which writes the chip still needs for it. No I/O.

use backlight_core::{Brightness, Fade, Millis};

use crate::registers::{Address, Contents, Half, PwmCnt, Snapshot};
use crate::wiring::sealed::{Channel as _, Duties as _};
use crate::work::{self, Write, Writes};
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

/// Whether a right PWMCNT vouches for the other registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Witness {
    Sound,
    /// The user wrote PWMCNT alone, which would hide an earlier wipe.
    Overwritten,
}

/// The driver's copy of the registers.
// In this order the zeros of a new one are too few in a row for a call of `memset`.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Shadow {
    duties: [Duty; 8],
    pwmcnt: u8,
    leden: u8,
    light: Light,
    witness: Witness,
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
            duties: [Duty::OFF; 8],
            leden: 0,
            pwmcnt: PWMEN + paradrv::<O>(),
            owed: work::RESET + work::PWMCNT,
            light: Light::Shown,
            witness: Witness::Sound,
        }
    }

    /// What a chip holds.
    pub(crate) fn from_snapshot(registers: &Snapshot) -> Self {
        let [pwmcnt, leden, setpwm @ ..] = *registers;
        let duties = core::array::from_fn(|pin| {
            let pin = pin % 8;
            let duty = Duty::from_bytes(setpwm[2 * pin], setpwm[2 * pin + 1]);
            if leden & (1 << pin) != 0 && duty == Duty::PARKED {
                Duty::FULL
            } else {
                duty
            }
        });
        Self {
            duties,
            leden,
            pwmcnt,
            owed: 0,
            light: Light::Shown,
            witness: Witness::Sound,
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
        let (index, bits) = (channel.index(), leden_bits::<O>(channel.index()));
        let pin = first_pin::<O>(index);
        self.store(pin, duty, work::change(self.stored(pin), duty));
        self.set_leden(if duty.is_full() {
            self.leden | bits
        } else {
            self.leden & !bits
        });
    }

    pub(crate) fn set_all<O: Outputs>(&mut self, duties: &O::Duties) {
        let (mut owed, mut leden) = (0, 0);
        // Backwards, so that each channel's bits can be shifted in from below.
        for (index, &duty) in duties.as_ref().iter().enumerate().rev() {
            let old = core::mem::replace(&mut self.duties[first_pin::<O>(index)], duty);
            owed <<= work::BITS_PER_CHANNEL as usize * O::WIDTH;
            if duty != old {
                owed |= work::change(old, duty);
            }
            leden = leden << O::WIDTH | u8::from(duty.is_full()) * leden_bits::<O>(0);
        }
        self.owed |= owed;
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
        let full = (0..8 / O::WIDTH).filter(|&at| self.stored(first_pin::<O>(at)).is_full());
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
                for (pin, duty) in (0..8).zip(&mut self.duties) {
                    if data & (1 << pin) == 0 {
                        *duty = Duty::PARKED.min(*duty);
                    }
                }
                self.leden = data;
                self.owed |= work::LEDEN;
            }
            Contents::SetPwm(pin, half) => {
                let old = self.stored(pin);
                let new = match half {
                    Half::Low => Duty::from_bytes(data, old.byte(Half::High)),
                    Half::High => Duty::from_bytes(old.byte(Half::Low), data),
                };
                let change = work::change(old, new);
                self.store(
                    pin,
                    new,
                    if change == 0 {
                        work::single(half)
                    } else {
                        change
                    },
                );
            }
        }
    }

    const fn store(&mut self, pin: usize, duty: Duty, writes: u32) {
        let pin = pin % 8;
        self.duties[pin] = duty;
        self.owed |= writes << (work::BITS_PER_CHANNEL as usize * pin);
    }

    fn set_pwmcnt(&mut self, data: u8) {
        let was_held = self.pwmcnt & PWMRST != 0;
        self.pwmcnt = data;
        self.witness = Witness::Overwritten;
        // Leaving the reset writes 0 anyway.
        if !was_held || data != 0 {
            self.owed |= work::PWMCNT;
        }
        if data & PWMRST != 0 {
            (self.duties, self.leden, self.pwmcnt) = ([Duty::OFF; 8], 0, PWMRST);
        } else if was_held {
            self.owed |= work::LEAVE_RESET;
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
            self.owed |= work::LEDEN;
        }
        self.leden = leden;
    }

    /// Asks for every register to be written again.
    pub(crate) fn rewrite(&mut self) {
        self.owed |= work::REGISTERS;
        self.witness = Witness::Sound;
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
            self.stored(pin)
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
    const fn value(&self, address: Address) -> u8 {
        match address.contents() {
            Contents::PwmCnt => self.pwmcnt(),
            Contents::LedEn => self.leden(),
            Contents::SetPwm(pin, half) => self.stored(pin).byte(half),
        }
    }

    pub(crate) const fn pwmcnt(&self) -> u8 {
        match self.light {
            Light::Shown => self.pwmcnt,
            Light::Blanked => self.pwmcnt & !PWMEN,
        }
    }

    pub(crate) const fn leden(&self) -> u8 {
        match self.light {
            Light::Shown => self.leden,
            Light::Blanked => 0,
        }
    }

    /// A pin's duty, whether or not it is forced on.
    pub(crate) const fn stored(&self, pin: usize) -> Duty {
        self.duties[pin % 8]
    }
}

/// Progress on the bus.
impl Shadow {
    pub(crate) const fn has_cut_frame(&self) -> bool {
        self.owed & work::CLOSE_FRAME != 0
    }

    /// The cut frame is closed. Which register it reached is unknown.
    pub(crate) fn cut_frame_closed(&mut self) {
        self.end_frames();
        self.rewrite();
    }

    /// Call before frames that do not come from `writes`.
    pub(crate) const fn begin_frames(&mut self) {
        self.owed |= work::CLOSE_FRAME;
    }

    /// Call once they have all been sent.
    pub(crate) const fn end_frames(&mut self) {
        self.owed &= !work::CLOSE_FRAME;
    }

    /// The writes that bring the chip in line. Follow the last with [`done`](Self::done).
    pub(crate) const fn writes(&mut self) -> Writes<'_> {
        self.begin_frames();
        Writes::new(self, self.owed)
    }

    /// Every write has succeeded.
    pub(crate) const fn done(&mut self) {
        self.owed = 0;
    }
}
