//! Pins that a board may leave unwired.
//!
//! The traits cover every HAL's pins, so their functions take no `self`: as methods they could
//! shadow a HAL's own.

use core::convert::Infallible;
use core::fmt::Debug;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal::pwm::SetDutyCycle;

/// A pin that the board does not wire to the MCU.
///
/// It implements no embedded-hal trait, so a call that needs the pin does not compile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoPin;

/// Any [`InputPin`], or [`NoPin`].
pub trait OptionalInput: sealed::Input {
    /// The pin's error.
    type Error: Debug;

    #[doc(hidden)]
    const WIRED: bool;

    /// `None` if it is not wired.
    #[doc(hidden)]
    fn level(pin: &mut Self) -> Result<Option<PinState>, Self::Error>;
}

impl<P: InputPin> OptionalInput for P {
    type Error = P::Error;

    const WIRED: bool = true;

    fn level(pin: &mut Self) -> Result<Option<PinState>, P::Error> {
        Ok(Some(pin.is_high()?.into()))
    }
}

impl OptionalInput for NoPin {
    type Error = Infallible;

    const WIRED: bool = false;

    fn level(_: &mut Self) -> Result<Option<PinState>, Infallible> {
        Ok(None)
    }
}

/// Any [`OutputPin`], or [`NoPin`] where the board straps the level.
pub trait OptionalOutput: sealed::Output {
    /// The pin's error.
    type Error: Debug;

    #[doc(hidden)]
    fn drive(pin: &mut Self, level: PinState) -> Result<(), Self::Error>;
}

impl<P: OutputPin> OptionalOutput for P {
    type Error = P::Error;

    fn drive(pin: &mut Self, level: PinState) -> Result<(), P::Error> {
        pin.set_state(level)
    }
}

impl OptionalOutput for NoPin {
    type Error = Infallible;

    fn drive(_: &mut Self, _: PinState) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Any [`SetDutyCycle`], or [`NoPin`] where the board ties the input high.
pub trait OptionalPwm: sealed::Pwm {
    /// The output's error.
    type Error: Debug;

    #[doc(hidden)]
    const WIRED: bool;

    #[doc(hidden)]
    fn top(pin: &Self) -> u16;

    #[doc(hidden)]
    fn drive(pin: &mut Self, duty: u16) -> Result<(), Self::Error>;
}

impl<P: SetDutyCycle> OptionalPwm for P {
    type Error = P::Error;

    const WIRED: bool = true;

    fn top(pin: &Self) -> u16 {
        pin.max_duty_cycle()
    }

    fn drive(pin: &mut Self, duty: u16) -> Result<(), P::Error> {
        pin.set_duty_cycle(duty)
    }
}

impl OptionalPwm for NoPin {
    type Error = Infallible;

    const WIRED: bool = false;

    fn top(_: &Self) -> u16 {
        1
    }

    fn drive(_: &mut Self, _: u16) -> Result<(), Infallible> {
        Ok(())
    }
}

mod sealed {
    use super::{InputPin, NoPin, OutputPin, SetDutyCycle};

    pub trait Input {}
    impl<P: InputPin> Input for P {}
    impl Input for NoPin {}

    pub trait Output {}
    impl<P: OutputPin> Output for P {}
    impl Output for NoPin {}

    pub trait Pwm {}
    impl<P: SetDutyCycle> Pwm for P {}
    impl Pwm for NoPin {}
}
