//! Wrong readings of a pin, a bus or an ADC.
//!
//! A test has its thread to itself, so the readings of all its inputs are counted there.

use std::cell::Cell;

use embedded_hal::digital::{self, InputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};
use embedded_hal_async::digital::Wait;

/// What is read in place of the truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misreading {
    /// A low pin, all zeros, or 0 V.
    Low,
    /// A high pin, all ones, or 3.3 V.
    High,
    /// What a healthy chip gives: a high pin, a PWMCNT that runs, or 2 V.
    Healthy,
}

impl Misreading {
    pub const ALL: [Self; 3] = [Self::Low, Self::High, Self::Healthy];
}

thread_local! {
    static COUNT: Cell<u64> = const { Cell::new(0) };
    static WRONG: Cell<u64> = const { Cell::new(0) };
    static PLANNED: Cell<Option<(u64, Misreading)>> = const { Cell::new(None) };
}

/// How many readings there have been.
pub fn readings() -> u64 {
    COUNT.get()
}

/// How many of them were made wrong.
pub fn misreadings() -> u64 {
    WRONG.get()
}

/// Lets `skip` readings pass, and makes the next one wrong. That replaces any plan before it.
pub fn misread(skip: u64, misreading: Misreading) {
    PLANNED.set(Some((readings() + skip, misreading)));
}

pub fn cancel() {
    PLANNED.set(None);
}

/// Counts a reading, and gives what is to stand in for it.
pub fn read() -> Option<Misreading> {
    let index = COUNT.replace(readings() + 1);
    let (_, misreading) = PLANNED.get().filter(|&(at, _)| at == index)?;
    WRONG.set(misreadings() + 1);
    Some(misreading)
}

/// A model's pin or `SpiDevice`, whose readings can be made wrong.
#[derive(Debug)]
pub struct Noisy<T>(pub T);

impl<T: digital::ErrorType> digital::ErrorType for Noisy<T> {
    type Error = T::Error;
}

impl<T: InputPin> InputPin for Noisy<T> {
    fn is_high(&mut self) -> Result<bool, T::Error> {
        let is_high = self.0.is_high()?;
        Ok(read().map_or(is_high, |wrong| wrong != Misreading::Low))
    }

    fn is_low(&mut self) -> Result<bool, T::Error> {
        self.is_high().map(|is_high| !is_high)
    }
}

impl<T: Wait> Wait for Noisy<T> {
    async fn wait_for_high(&mut self) -> Result<(), T::Error> {
        self.0.wait_for_high().await
    }

    async fn wait_for_low(&mut self) -> Result<(), T::Error> {
        self.0.wait_for_low().await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), T::Error> {
        self.0.wait_for_rising_edge().await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), T::Error> {
        self.0.wait_for_falling_edge().await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), T::Error> {
        self.0.wait_for_any_edge().await
    }
}

impl<T: spi::ErrorType> spi::ErrorType for Noisy<T> {
    type Error = T::Error;
}

impl<T: SpiDevice> SpiDevice for Noisy<T> {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), T::Error> {
        self.0.transaction(operations).map(|()| garble(operations))
    }
}

impl<T: embedded_hal_async::spi::SpiDevice> embedded_hal_async::spi::SpiDevice for Noisy<T> {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), T::Error> {
        (self.0.transaction(operations).await).map(|()| garble(operations))
    }
}

fn garble(operations: &mut [Operation<'_, u8>]) {
    for operation in operations {
        if let Operation::TransferInPlace(answer) = operation {
            match read() {
                Some(Misreading::Low) => answer.fill(0x00),
                Some(Misreading::High) => answer.fill(0xFF),
                Some(Misreading::Healthy) => answer.fill(0x01),
                None => {}
            }
        }
    }
}
