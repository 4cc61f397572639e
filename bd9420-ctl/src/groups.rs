//! SEL and the PWM inputs: which input dims which channels.

use core::convert::Infallible;
use core::fmt;

use backlight_core::OptionalOutput;
use embedded_hal::digital::PinState;
use embedded_hal::pwm::SetDutyCycle;

/// A group of [`ThreeGroups`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pair {
    /// Channels 1 and 2, on PWMA.
    Ch12,
    /// Channels 3 and 4, on PWMB.
    Ch34,
    /// Channels 5 and 6, on PWMC.
    Ch56,
}

impl Pair {
    /// Every group.
    pub const ALL: [Self; 3] = [Self::Ch12, Self::Ch34, Self::Ch56];
}

/// A group of [`TwoGroups`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Triple {
    /// Channels 1 to 3, on PWMA.
    Ch123,
    /// Channels 4 to 6, on PWMC.
    Ch456,
}

impl Triple {
    /// Every group.
    pub const ALL: [Self; 2] = [Self::Ch123, Self::Ch456];
}

/// The group of [`OneGroup`]: channels 1 to 6.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AllChannels;

/// SEL high: three PWMs dim two channels each.
#[derive(Debug)]
pub struct ThreeGroups<SEL, A, B, C>(SEL, A, B, C);

impl<SEL, A, B, C> ThreeGroups<SEL, A, B, C> {
    /// Takes the pins, without I/O. `sel` is [`NoPin`](crate::NoPin) if the board straps it high.
    pub const fn new(sel: SEL, pwma: A, pwmb: B, pwmc: C) -> Self {
        Self(sel, pwma, pwmb, pwmc)
    }

    /// Hands the pins back.
    pub fn release(self) -> (SEL, A, B, C) {
        (self.0, self.1, self.2, self.3)
    }
}

/// SEL low: two PWMs dim three channels each, and PWMB is unused.
#[derive(Debug)]
pub struct TwoGroups<SEL, A, C>(SEL, A, C);

impl<SEL, A, C> TwoGroups<SEL, A, C> {
    /// Takes the pins, without I/O. `sel` is [`NoPin`](crate::NoPin) if the board straps it low.
    pub const fn new(sel: SEL, pwma: A, pwmc: C) -> Self {
        Self(sel, pwma, pwmc)
    }

    /// Hands the pins back.
    pub fn release(self) -> (SEL, A, C) {
        (self.0, self.1, self.2)
    }
}

/// One PWM, tied to every PWM input that the board's strap on SEL uses, dims all six channels. Its
/// error is [`GroupError::PwmA`].
#[derive(Debug)]
pub struct OneGroup<P>(P);

impl<P> OneGroup<P> {
    /// Takes the pin, without I/O.
    pub const fn new(pwm: P) -> Self {
        Self(pwm)
    }

    /// Hands the pin back.
    pub fn release(self) -> P {
        self.0
    }
}

/// Which pin of a [`Grouping`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum GroupError<SEL, A, B, C> {
    /// The error of SEL.
    Sel(SEL),
    /// The error of PWMA.
    PwmA(A),
    /// The error of PWMB.
    PwmB(B),
    /// The error of PWMC.
    PwmC(C),
}

impl<SEL: fmt::Debug, A: fmt::Debug, B: fmt::Debug, C: fmt::Debug> fmt::Display
    for GroupError<SEL, A, B, C>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sel(error) => write!(f, "SEL failed: {error:?}"),
            Self::PwmA(error) => write!(f, "PWMA failed: {error:?}"),
            Self::PwmB(error) => write!(f, "PWMB failed: {error:?}"),
            Self::PwmC(error) => write!(f, "PWMC failed: {error:?}"),
        }
    }
}

impl<SEL: fmt::Debug, A: fmt::Debug, B: fmt::Debug, C: fmt::Debug> core::error::Error
    for GroupError<SEL, A, B, C>
{
}

/// [`ThreeGroups`], [`TwoGroups`] or [`OneGroup`]. Its error is a [`GroupError`].
pub trait Grouping: sealed::Pins {
    /// What names one group: [`Pair`], [`Triple`] or [`AllChannels`].
    type Group: sealed::Group + Copy + fmt::Debug + Eq;
}

pub(crate) mod sealed {
    pub trait Group {
        fn index(self) -> usize;
    }

    pub trait Pins {
        type Error: core::fmt::Debug;
        const COUNT: usize;

        fn select(&mut self) -> Result<(), Self::Error>;
        fn top(&self, index: usize) -> u16;
        fn drive(&mut self, index: usize, duty: u16) -> Result<(), Self::Error>;
    }
}

impl sealed::Group for Pair {
    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

impl sealed::Group for Triple {
    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

impl sealed::Group for AllChannels {
    #[inline]
    fn index(self) -> usize {
        0
    }
}

impl<SEL: OptionalOutput, A: SetDutyCycle, B: SetDutyCycle, C: SetDutyCycle> Grouping
    for ThreeGroups<SEL, A, B, C>
{
    type Group = Pair;
}

impl<SEL: OptionalOutput, A: SetDutyCycle, B: SetDutyCycle, C: SetDutyCycle> sealed::Pins
    for ThreeGroups<SEL, A, B, C>
{
    type Error = GroupError<SEL::Error, A::Error, B::Error, C::Error>;
    const COUNT: usize = 3;

    fn select(&mut self) -> Result<(), Self::Error> {
        SEL::drive(&mut self.0, PinState::High).map_err(GroupError::Sel)
    }

    #[inline(never)] // One copy serves every loop over the groups.
    fn top(&self, index: usize) -> u16 {
        match index {
            0 => self.1.max_duty_cycle(),
            1 => self.2.max_duty_cycle(),
            _ => self.3.max_duty_cycle(),
        }
    }

    fn drive(&mut self, index: usize, duty: u16) -> Result<(), Self::Error> {
        match index {
            0 => self.1.set_duty_cycle(duty).map_err(GroupError::PwmA),
            1 => self.2.set_duty_cycle(duty).map_err(GroupError::PwmB),
            _ => self.3.set_duty_cycle(duty).map_err(GroupError::PwmC),
        }
    }
}

impl<SEL: OptionalOutput, A: SetDutyCycle, C: SetDutyCycle> Grouping for TwoGroups<SEL, A, C> {
    type Group = Triple;
}

impl<SEL: OptionalOutput, A: SetDutyCycle, C: SetDutyCycle> sealed::Pins for TwoGroups<SEL, A, C> {
    type Error = GroupError<SEL::Error, A::Error, Infallible, C::Error>;
    const COUNT: usize = 2;

    fn select(&mut self) -> Result<(), Self::Error> {
        SEL::drive(&mut self.0, PinState::Low).map_err(GroupError::Sel)
    }

    #[inline(never)] // One copy serves every loop over the groups.
    fn top(&self, index: usize) -> u16 {
        match index {
            0 => self.1.max_duty_cycle(),
            _ => self.2.max_duty_cycle(),
        }
    }

    fn drive(&mut self, index: usize, duty: u16) -> Result<(), Self::Error> {
        match index {
            0 => self.1.set_duty_cycle(duty).map_err(GroupError::PwmA),
            _ => self.2.set_duty_cycle(duty).map_err(GroupError::PwmC),
        }
    }
}

impl<P: SetDutyCycle> Grouping for OneGroup<P> {
    type Group = AllChannels;
}

impl<P: SetDutyCycle> sealed::Pins for OneGroup<P> {
    type Error = GroupError<Infallible, P::Error, Infallible, Infallible>;
    const COUNT: usize = 1;

    fn select(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    fn top(&self, _: usize) -> u16 {
        self.0.max_duty_cycle()
    }

    fn drive(&mut self, _: usize, duty: u16) -> Result<(), Self::Error> {
        self.0.set_duty_cycle(duty).map_err(GroupError::PwmA)
    }
}
