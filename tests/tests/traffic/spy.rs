//! Pins, a bus and a delay that note every access in one log. The models' trace leaves out the reads of
//! pins, and the kind of each SPI operation, but a mock holds both.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use backlight_sim::Device;
use embedded_hal::spi::{self, Operation};
use embedded_hal::{delay, digital, pwm};

#[derive(Debug)]
pub enum Access {
    /// "write" or "read", and the bytes sent.
    Frame(&'static str, [u8; 2]),
    Other(String),
}

#[derive(Clone, Default)]
pub struct Log(Rc<RefCell<Vec<Access>>>);

impl Log {
    pub fn take(&self) -> Vec<Access> {
        self.0.take()
    }

    /// An output, a PWM of 1000 steps, or an input that reads high.
    pub fn pin(&self, name: &'static str) -> Pin {
        Pin(self.clone(), name)
    }

    /// `device` gives the answers.
    pub fn spi(&self, device: Device) -> Spi {
        Spi(self.clone(), device)
    }

    fn note(&self, words: String) -> Result<(), Infallible> {
        self.0.borrow_mut().push(Access::Other(words));
        Ok(())
    }
}

impl delay::DelayNs for Log {
    fn delay_ns(&mut self, nanos: u32) {
        let Ok(()) = self.note(format!("wait {} ms", f64::from(nanos) / 1e6));
    }
}

impl embedded_hal_async::delay::DelayNs for Log {
    async fn delay_ns(&mut self, nanos: u32) {
        delay::DelayNs::delay_ns(self, nanos);
    }
}

pub struct Pin(Log, &'static str);

impl digital::ErrorType for Pin {
    type Error = Infallible;
}

impl digital::OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.note(format!("{} low", self.1))
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.note(format!("{} high", self.1))
    }
}

impl digital::InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.0.note(format!("read {}", self.1)).map(|()| true)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|is_high| !is_high)
    }
}

impl pwm::ErrorType for Pin {
    type Error = Infallible;
}

impl pwm::SetDutyCycle for Pin {
    fn max_duty_cycle(&self) -> u16 {
        1_000
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.0.note(format!("{} {duty}", self.1))
    }
}

pub struct Spi(Log, Device);

impl spi::ErrorType for Spi {
    type Error = backlight_sim::Error;
}

impl spi::SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Self::Error> {
        self.0.0.borrow_mut().push(match &*operations {
            [Operation::Write([first, second])] => Access::Frame("write", [*first, *second]),
            [Operation::TransferInPlace([first, second])] => {
                Access::Frame("read", [*first, *second])
            }
            other => Access::Other(format!("{other:?}")),
        });
        self.1.transaction(operations)
    }
}

impl embedded_hal_async::spi::SpiDevice for Spi {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        spi::SpiDevice::transaction(self, operations)
    }
}
