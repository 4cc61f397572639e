//! Where frames are sent from.

use std::convert::Infallible;

use embedded_hal::spi::{ErrorType, Operation};

use super::{Bd9202, Flavour};

/// A bus that, like the nRF's DMA, can read only RAM; here, only this thread's stack.
struct StackOnly(usize);

impl ErrorType for StackOnly {
    type Error = Infallible;
}

impl embedded_hal::spi::SpiDevice for StackOnly {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let here = std::ptr::from_ref(&operations).addr();
        match operations {
            [Operation::Write(bytes)] => assert!(bytes.as_ptr().addr().abs_diff(here) < 1 << 20),
            [Operation::TransferInPlace(bytes)] => bytes[1] = 0xA5,
            other => panic!("{other:?}"),
        }
        self.0 += 1;
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiDevice for StackOnly {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        embedded_hal::spi::SpiDevice::transaction(self, operations)
    }
}

#[test]
fn even_constant_frames_are_sent_from_ram() {
    let mut chip = Bd9202::new(StackOnly(0));
    chip.init().wait().unwrap();
    chip.refresh().wait().unwrap();
    assert_eq!(chip.release().0.0, 7 + 18);
}
