//! The eighteen registers, for [`read_register`](crate::Bd9202::read_register) and
//! [`write_register`](crate::Bd9202::write_register).
//!
//! A register takes only its own kind of value:
//!
//! ```compile_fail,E0308
//! use bd9202::registers::{LedEn, PWMCNT};
//! fn wrong(chip: &mut bd9202::Bd9202<impl embedded_hal::spi::SpiDevice>) {
//!     chip.write_register(PWMCNT, LedEn::new());
//! }
//! ```

use core::marker::PhantomData;

use bitfield_struct::bitfield;

use crate::channel::Channel;

/// A register's address: 00h to 11h. The datasheet forbids the others, and none can be made.
///
/// ```compile_fail,E0603
/// let forbidden = bd9202::registers::Address(0x12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address(u8);

/// Which of a channel's two SETPWM registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Half {
    Low,
    High,
}

/// What an address holds.
pub(crate) enum Contents {
    PwmCnt,
    LedEn,
    SetPwm(usize, Half),
}

/// Every register's value, by address.
pub(crate) type Snapshot = [u8; 18];

impl Address {
    pub(crate) const PWMCNT: Self = Self(0x00);
    pub(crate) const LEDEN: Self = Self(0x01);

    /// The address as a number.
    pub const fn get(self) -> u8 {
        self.0
    }

    pub(crate) const fn setpwm(channel: usize, half: Half) -> Self {
        Self((2 + 2 * (channel % 8) + half as usize) as u8)
    }

    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        (0..0x12).map(Self)
    }

    pub(crate) const fn contents(self) -> Contents {
        let half = if self.0 & 1 == 0 {
            Half::Low
        } else {
            Half::High
        };
        match (self.0 as usize / 2).checked_sub(1) {
            Some(channel) => Contents::SetPwm(channel % 8, half),
            None if self.0 == 0 => Contents::PwmCnt,
            None => Contents::LedEn,
        }
    }

    /// `data` without this register's unused bits, for which no read value is promised.
    pub(crate) const fn used_bits(self, data: u8) -> u8 {
        data & match self.contents() {
            Contents::PwmCnt => 0x83,
            Contents::SetPwm(_, Half::High) => 0x03,
            Contents::LedEn | Contents::SetPwm(_, Half::Low) => 0xFF,
        }
    }
}

/// A register that holds a `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Register<T>(Address, PhantomData<T>);

impl<T> Register<T> {
    /// Where it is.
    pub const fn address(&self) -> Address {
        self.0
    }
}

/// The PWM control register, 00h.
pub const PWMCNT: Register<PwmCnt> = Register(Address::PWMCNT, PhantomData);
/// The force-on register, 01h.
pub const LEDEN: Register<LedEn> = Register(Address::LEDEN, PhantomData);

/// The register with the low eight bits of `channel`'s duty.
pub const fn setpwm1(channel: Channel) -> Register<SetPwm1> {
    Register(Address::setpwm(channel as usize, Half::Low), PhantomData)
}

/// The register with the high two bits of `channel`'s duty.
pub const fn setpwm2(channel: Channel) -> Register<SetPwm2> {
    Register(Address::setpwm(channel as usize, Half::High), PhantomData)
}

macro_rules! setpwm_registers {
    ($($low:ident, $high:ident = $channel:ident;)*) => {$(
        #[doc = concat!("The low eight bits of [`Channel::", stringify!($channel), "`]'s duty.")]
        pub const $low: Register<SetPwm1> = setpwm1(Channel::$channel);
        #[doc = concat!("The high two bits of [`Channel::", stringify!($channel), "`]'s duty.")]
        pub const $high: Register<SetPwm2> = setpwm2(Channel::$channel);
    )*};
}

setpwm_registers! {
    SETPWM11, SETPWM12 = Led1;
    SETPWM21, SETPWM22 = Led2;
    SETPWM31, SETPWM32 = Led3;
    SETPWM41, SETPWM42 = Led4;
    SETPWM51, SETPWM52 = Led5;
    SETPWM61, SETPWM62 = Led6;
    SETPWM71, SETPWM72 = Led7;
    SETPWM81, SETPWM82 = Led8;
}

/// The value of [`PWMCNT`].
#[bitfield(u8, defmt = cfg(feature = "defmt"), hash = true)]
#[derive(PartialEq, Eq)]
pub struct PwmCnt {
    /// Runs the PWM.
    pub pwmen: bool,
    /// Makes each even channel follow the odd one before it.
    pub paradrv: bool,
    #[bits(5)]
    __: u8,
    /// Holds every other register at zero. It does not clear itself.
    pub pwmrst: bool,
}

impl PwmCnt {
    pub(crate) const RESET: Self = Self::new().with_pwmrst(true);
}

/// The value of [`LEDEN`]. Not an enable: a set bit overrides the PWM, which needs it clear.
#[bitfield(u8, defmt = cfg(feature = "defmt"), hash = true)]
#[derive(PartialEq, Eq)]
pub struct LedEn {
    /// Forces LED1 on.
    pub led1en: bool,
    /// Forces LED2 on.
    pub led2en: bool,
    /// Forces LED3 on.
    pub led3en: bool,
    /// Forces LED4 on.
    pub led4en: bool,
    /// Forces LED5 on.
    pub led5en: bool,
    /// Forces LED6 on.
    pub led6en: bool,
    /// Forces LED7 on.
    pub led7en: bool,
    /// Forces LED8 on.
    pub led8en: bool,
}

/// The value of a channel's first SETPWM register.
#[bitfield(u8, defmt = cfg(feature = "defmt"), hash = true)]
#[derive(PartialEq, Eq)]
pub struct SetPwm1 {
    /// Bits 7 to 0 of the duty.
    pub low: u8,
}

/// The value of a channel's second SETPWM register.
// Two flags, because the setter of a two-bit number would panic on a larger one.
#[bitfield(u8, defmt = cfg(feature = "defmt"), hash = true)]
#[derive(PartialEq, Eq)]
pub struct SetPwm2 {
    /// Bit 8 of the duty.
    pub bit8: bool,
    /// Bit 9 of the duty.
    pub bit9: bool,
    #[bits(6)]
    __: u8,
}
