//! Pins that a board may leave unwired.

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

/// Any [`InputPin`], or [`NoPin`]. Not for implementing.
pub trait OptionalInput {
    /// The pin's error.
    type Error: Debug;

    /// `None` if it is not wired.
    #[doc(hidden)]
    fn level(&mut self) -> Result<Option<PinState>, Self::Error>;
}

impl<P: InputPin> OptionalInput for P {
    type Error = P::Error;

    fn level(&mut self) -> Result<Option<PinState>, P::Error> {
        Ok(Some(self.is_high()?.into()))
    }
}

impl OptionalInput for NoPin {
    type Error = Infallible;

    fn level(&mut self) -> Result<Option<PinState>, Infallible> {
        Ok(None)
    }
}

/// Any [`OutputPin`], or [`NoPin`] where the board straps the level. Not for implementing.
pub trait OptionalOutput {
    /// The pin's error.
    type Error: Debug;

    #[doc(hidden)]
    fn drive(&mut self, level: PinState) -> Result<(), Self::Error>;
}

impl<P: OutputPin> OptionalOutput for P {
    type Error = P::Error;

    fn drive(&mut self, level: PinState) -> Result<(), P::Error> {
        self.set_state(level)
    }
}

impl OptionalOutput for NoPin {
    type Error = Infallible;

    fn drive(&mut self, _: PinState) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Any [`SetDutyCycle`], or [`NoPin`] where the board ties the input high. Not for implementing.
pub trait OptionalPwm {
    /// The output's error.
    type Error: Debug;

    #[doc(hidden)]
    const WIRED: bool;

    #[doc(hidden)]
    fn top(&self) -> u16;

    #[doc(hidden)]
    fn drive(&mut self, duty: u16) -> Result<(), Self::Error>;
}

impl<P: SetDutyCycle> OptionalPwm for P {
    type Error = P::Error;

    const WIRED: bool = true;

    fn top(&self) -> u16 {
        self.max_duty_cycle()
    }

    fn drive(&mut self, duty: u16) -> Result<(), P::Error> {
        self.set_duty_cycle(duty)
    }
}

impl OptionalPwm for NoPin {
    type Error = Infallible;

    const WIRED: bool = false;

    fn top(&self) -> u16 {
        1
    }

    fn drive(&mut self, _: u16) -> Result<(), Infallible> {
        Ok(())
    }
}
