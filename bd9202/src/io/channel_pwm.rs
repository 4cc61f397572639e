//! A channel as an embedded-hal PWM output. Blocking only.

use core::cell::RefCell;
use core::convert::Infallible;
use core::fmt;

use embedded_hal::pwm::{self, SetDutyCycle};
use embedded_hal::spi::SpiDevice;

use crate::channel::Channel;
use crate::duty::Duty;
use crate::error::Error;
use crate::io::{Bd9202, EnablePin};
use crate::layout::Layout;
use crate::wiring::{Cpudo, Outputs};

/// One channel of a shared blocking driver, as a [`SetDutyCycle`] whose maximum is 1024.
///
/// ```
/// # fn example(spi: impl embedded_hal::spi::SpiDevice) {
/// use bd9202::{Bd9202, Channel, ChannelPwm};
/// use embedded_hal::pwm::SetDutyCycle;
///
/// let chip = core::cell::RefCell::new(Bd9202::new(spi));
/// chip.borrow_mut().init().unwrap();
/// let [mut first, mut second, ..] = Channel::ALL.map(|channel| ChannelPwm::new(&chip, channel));
/// first.set_duty_cycle_percent(40).unwrap();
/// second.set_duty_cycle_fully_on().unwrap();
/// # }
/// ```
#[derive(Debug)]
pub struct ChannelPwm<'a, Chip, C = Channel> {
    chip: &'a RefCell<Chip>,
    channel: C,
}

impl<'a, SPI, EN, O: Outputs, R, L> ChannelPwm<'a, Bd9202<SPI, EN, O, R, L>, O::Channel> {
    /// Hands out `channel`, without I/O. The driver is borrowed only during each write.
    pub const fn new(chip: &'a RefCell<Bd9202<SPI, EN, O, R, L>>, channel: O::Channel) -> Self {
        Self { chip, channel }
    }
}

/// A failed write through a [`ChannelPwm`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PwmError<S, E = Infallible> {
    /// The duty is above 1024. Nothing was changed.
    DutyTooLarge,
    /// The driver is borrowed elsewhere. Nothing was changed.
    Busy,
    /// The driver's error.
    Driver(Error<S, E>),
}

impl<S: fmt::Debug, E: fmt::Debug> fmt::Display for PwmError<S, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DutyTooLarge => f.write_str("a duty must be 0 to 1024"),
            Self::Busy => f.write_str("the driver is borrowed elsewhere"),
            Self::Driver(error) => error.fmt(f),
        }
    }
}

impl<S: fmt::Debug, E: fmt::Debug> core::error::Error for PwmError<S, E> {}

impl<S: fmt::Debug, E: fmt::Debug> pwm::Error for PwmError<S, E> {
    fn kind(&self) -> pwm::ErrorKind {
        pwm::ErrorKind::Other
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R, L> pwm::ErrorType
    for ChannelPwm<'_, Bd9202<SPI, EN, O, R, L>, O::Channel>
{
    type Error = PwmError<SPI::Error, EN::Error>;
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout> SetDutyCycle
    for ChannelPwm<'_, Bd9202<SPI, EN, O, R, L>, O::Channel>
{
    fn max_duty_cycle(&self) -> u16 {
        Duty::FULL.get()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        let duty = Duty::new(duty).ok_or(PwmError::DutyTooLarge)?;
        let mut chip = self.chip.try_borrow_mut().map_err(|_| PwmError::Busy)?;
        chip.set_duty(self.channel, duty).map_err(PwmError::Driver)
    }
}
