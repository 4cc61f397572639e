//! The stubs' async side. Each call can be pending at run time.

use core::future::poll_fn;
use core::task::Poll;

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::digital::Wait;
use embedded_hal_async::spi::{Operation, SpiDevice};

use super::{Delay, Error, Gpio, PinError, Spi, of_a_pin, put, wait};
use crate::port::Register;

fn interrupt() -> impl Future<Output = ()> {
    poll_fn(|_| match Register::Input.read() {
        0 => Poll::Pending,
        _ => Poll::Ready(()),
    })
}

impl SpiDevice for Spi {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        interrupt().await;
        embedded_hal::spi::SpiDevice::transaction(self, operations)
    }
}

impl DelayNs for Delay {
    async fn delay_ns(&mut self, time: u32) {
        wait(&self.0, time);
        interrupt().await;
    }

    fn delay_us(&mut self, time: u32) -> impl Future<Output = ()> {
        self.delay_ns(time)
    }

    fn delay_ms(&mut self, time: u32) -> impl Future<Output = ()> {
        self.delay_ns(time)
    }
}

impl Gpio {
    async fn event(&mut self, kind: usize) -> Result<(), PinError> {
        of_a_pin(put(&self.0, kind))?;
        interrupt().await;
        Ok(())
    }
}

impl Wait for Gpio {
    async fn wait_for_low(&mut self) -> Result<(), PinError> {
        self.event(0).await
    }

    async fn wait_for_high(&mut self) -> Result<(), PinError> {
        self.event(1).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), PinError> {
        self.event(2).await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), PinError> {
        self.event(3).await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), PinError> {
        self.event(4).await
    }
}

impl bd9420_ctl::asynch::OvpSense for super::Adc {
    type Error = Error;

    async fn voltage(&mut self) -> Result<Option<bd9420_ctl::Millivolts>, Error> {
        bd9420_ctl::OvpSense::voltage(self)
    }
}
