//! Facts about the board, as types.

use core::fmt::Debug;

use crate::channel::{Channel, Pair};
use crate::duty::Duty;
use crate::led_pins::LedPins;
use crate::registers::PwmCnt;

pub(crate) mod sealed {
    use super::Duty;

    pub trait Outputs {
        /// The LED pins in one channel.
        const WIDTH: usize;
        /// The channels of one chip.
        const COUNT: usize = 8 / Self::WIDTH;
    }

    pub trait Channel {
        /// Its place in an array of duties.
        fn index(self) -> usize;
    }

    pub trait Duties {
        fn from_fn(duty: impl FnMut(usize) -> Duty) -> Self;
    }

    pub trait Cpudo {
        const WIRED: bool;
    }
}

/// How the LED pins are wired: [`Independent`] or [`Paired`].
pub trait Outputs: sealed::Outputs {
    /// What names one channel.
    type Channel: sealed::Channel + Copy + Debug + Eq;
    /// An array with a [`Duty`] for each channel.
    type Duties: sealed::Duties + Copy + Debug + Default + Eq + AsRef<[Duty]> + AsMut<[Duty]>;
}

/// Eight channels.
#[derive(Debug)]
pub enum Independent {}

/// Four channels of two joined pins each. See [`Bd9202::paired`](crate::Bd9202::paired).
#[derive(Debug)]
#[doc(alias = "PARADRV")]
pub enum Paired {}

impl Outputs for Independent {
    type Channel = Channel;
    type Duties = [Duty; 8];
}

impl sealed::Outputs for Independent {
    const WIDTH: usize = 1;
}

impl Outputs for Paired {
    type Channel = Pair;
    type Duties = [Duty; 4];
}

impl sealed::Outputs for Paired {
    const WIDTH: usize = 2;
}

impl sealed::Channel for Channel {
    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

impl sealed::Channel for Pair {
    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

impl<const N: usize> sealed::Duties for [Duty; N] {
    fn from_fn(duty: impl FnMut(usize) -> Duty) -> Self {
        core::array::from_fn(duty)
    }
}

/// The pin whose SETPWM registers the channel at `index` uses.
pub(crate) const fn first_pin<O: Outputs>(index: usize) -> usize {
    index.wrapping_mul(O::WIDTH) % 8
}

/// All of that channel's pins. A pair gets both its LEDEN bits, which is right whether or not PARADRV
/// covers LEDEN.
pub(crate) const fn pins_of<O: Outputs>(index: usize) -> LedPins {
    LedPins((if O::WIDTH == 1 { 0b01 } else { 0b11 }) << first_pin::<O>(index))
}

/// PWMCNT of a chip that runs.
pub(crate) const fn running<O: Outputs>() -> PwmCnt {
    PwmCnt::new().with_pwmen(true).with_paradrv(O::WIDTH == 2)
}

/// Whether CPUDO reaches the MCU: [`ReadBack`] or [`WriteOnly`].
pub trait Cpudo: sealed::Cpudo {}

/// CPUDO is wired.
#[derive(Debug)]
pub enum ReadBack {}

/// CPUDO is not wired. See [`Bd9202::write_only`](crate::Bd9202::write_only).
#[derive(Debug)]
pub enum WriteOnly {}

impl Cpudo for ReadBack {}

impl sealed::Cpudo for ReadBack {
    const WIRED: bool = true;
}

impl Cpudo for WriteOnly {}

impl sealed::Cpudo for WriteOnly {
    const WIRED: bool = false;
}
