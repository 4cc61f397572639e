//! Stand-ins for a HAL. Each holds one word, is never inlined, and can fail at run time.

mod asynch;
mod pin_error;

use backlight_core::{AnalogOutput, Instant, Millivolts};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, InputPin, OutputPin};
use embedded_hal::pwm::{self, SetDutyCycle};
use embedded_hal::spi::{self, SpiDevice};

use crate::port::Register;
use pin_error::{PinError, of_a_pin};

/// Links every stub into every program, and keeps the optimiser from fitting one to its callers.
/// The stubs then weigh the same everywhere, and drop out of a difference.
#[used]
static STUBS: Stubs = Stubs([
    <Spi as SpiDevice>::transaction as _,
    put as _,
    get as _,
    limit as _,
    wait as _,
    crate::harness::halt as _,
]);

struct Stubs(#[expect(dead_code, reason = "only the linker reads it")] [*const (); 6]);

// SAFETY: addresses of functions, never followed.
unsafe impl Sync for Stubs {}

/// Why an access failed.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    Busy,
    Broken,
}

#[inline(always)]
fn status() -> Result<(), Error> {
    match Register::Status.read() {
        0 => Ok(()),
        1 => Err(Error::Busy),
        _ => Err(Error::Broken),
    }
}

#[inline(always)]
fn send(bytes: &[u8]) {
    for &byte in bytes {
        Register::Data.write(byte.into());
    }
}

#[inline(always)]
fn receive(bytes: &mut [u8]) {
    for byte in bytes {
        *byte = Register::Data.read() as u8;
    }
}

#[inline(never)]
fn put(device: &usize, value: usize) -> Result<(), Error> {
    Register::Select.write(*device);
    Register::Data.write(value);
    status()
}

#[inline(never)]
fn get(device: &usize) -> Result<bool, Error> {
    Register::Select.write(*device);
    let level = Register::Data.read() != 0;
    status().map(|()| level)
}

#[inline(never)]
fn limit(device: &usize) -> usize {
    Register::Select.write(*device);
    Register::Data.read()
}

#[inline(never)]
fn wait(device: &usize, time: u32) {
    Register::Select.write(*device);
    Register::Data.write(time as usize);
}

/// The application's clock.
pub fn now() -> Instant {
    Instant::from_millis(limit(&usize::MAX) as u32)
}

/// An SPI device. As in embedded-hal-bus, every call goes through `transaction`.
#[derive(Debug)]
pub struct Spi(pub usize);

impl spi::Error for Error {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl spi::ErrorType for Spi {
    type Error = Error;
}

impl SpiDevice for Spi {
    #[inline(never)]
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Error> {
        Register::Select.write(self.0);
        for operation in operations {
            match operation {
                spi::Operation::Write(bytes) => send(bytes),
                spi::Operation::Read(bytes) => receive(bytes),
                spi::Operation::Transfer(read, write) => {
                    send(write);
                    receive(read);
                }
                spi::Operation::TransferInPlace(bytes) => {
                    send(bytes);
                    receive(bytes);
                }
                spi::Operation::DelayNs(time) => wait(&self.0, *time),
            }
        }
        status()
    }
}

/// A GPIO pin.
#[derive(Debug)]
pub struct Gpio(pub usize);

impl digital::Error for Error {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl digital::ErrorType for Gpio {
    type Error = PinError;
}

impl OutputPin for Gpio {
    fn set_low(&mut self) -> Result<(), PinError> {
        of_a_pin(put(&self.0, 0))
    }

    fn set_high(&mut self) -> Result<(), PinError> {
        of_a_pin(put(&self.0, 1))
    }
}

impl InputPin for Gpio {
    fn is_high(&mut self) -> Result<bool, PinError> {
        of_a_pin(get(&self.0))
    }

    fn is_low(&mut self) -> Result<bool, PinError> {
        of_a_pin(get(&self.0)).map(|high| !high)
    }
}

/// A PWM output whose top is known only at run time.
#[derive(Debug)]
pub struct Pwm(pub usize);

impl pwm::Error for Error {
    fn kind(&self) -> pwm::ErrorKind {
        pwm::ErrorKind::Other
    }
}

impl pwm::ErrorType for Pwm {
    type Error = PinError;
}

impl SetDutyCycle for Pwm {
    fn max_duty_cycle(&self) -> u16 {
        limit(&self.0) as u16
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), PinError> {
        of_a_pin(put(&self.0, duty.into()))
    }
}

/// A DAC whose range and step are known only at run time.
#[derive(Debug)]
pub struct Dac(pub usize);

impl AnalogOutput for Dac {
    type Error = PinError;

    fn max_voltage(&self) -> Millivolts {
        Millivolts::new(limit(&self.0) as u32)
    }

    fn steps(&self) -> u16 {
        limit(&self.0) as u16
    }

    fn set_voltage(&mut self, voltage: Millivolts) -> Result<(), PinError> {
        of_a_pin(put(&self.0, voltage.get() as usize))
    }
}

/// An ADC input.
#[derive(Debug)]
pub struct Adc(pub usize);

impl bd9420_ctl::OvpSense for Adc {
    type Error = Error;

    fn voltage(&mut self) -> Result<Option<Millivolts>, Error> {
        put(&self.0, 0)?;
        Ok(Some(Millivolts::new(limit(&self.0) as u32)))
    }
}

/// A timer. It has all three units, as a HAL's does, so that embedded-hal's loops are not linked.
#[derive(Debug)]
pub struct Delay(pub usize);

impl DelayNs for Delay {
    fn delay_ns(&mut self, time: u32) {
        wait(&self.0, time);
    }

    fn delay_us(&mut self, time: u32) {
        wait(&self.0, time);
    }

    fn delay_ms(&mut self, time: u32) {
        wait(&self.0, time);
    }
}
