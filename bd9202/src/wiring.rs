//! Facts about the board, as types.

use core::fmt::Debug;

use crate::{Channel, Duty, Pair};

pub(crate) mod sealed {
    use crate::Duty;

    pub trait Outputs {
        /// The LED pins in one channel.
        const WIDTH: usize;
    }

    pub trait Channel {
        /// Its place in an array of duties.
        fn index(self) -> usize;
        fn from_index(index: usize) -> Self;
    }

    pub trait Duties {
        fn filled(duty: Duty) -> Self;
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

    #[inline]
    fn from_index(index: usize) -> Self {
        Self::ALL[index % 8]
    }
}

impl sealed::Channel for Pair {
    #[inline]
    fn index(self) -> usize {
        self as usize
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        Self::ALL[index % 4]
    }
}

impl<const N: usize> sealed::Duties for [Duty; N] {
    fn filled(duty: Duty) -> Self {
        [duty; N]
    }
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
