//! A BD9202 driver that the replay must reject: it sends each low byte first, and repairs nothing.

#![no_std]
#![no_main]

use bd9202::Duty;
use bench::stub::{Error, Spi};
use bench::timed::{Contestant, Ours, serve};
use embedded_hal::spi::SpiDevice;
use panic_halt as _;

struct Naive(Spi);

impl Contestant for Naive {
    type Duties = [Duty; 8];

    fn new() -> Self {
        Self(Spi(0))
    }

    fn read_duties() -> Self::Duties {
        Ours::read_duties()
    }

    fn init(&mut self) -> Result<(), impl Sized> {
        let mut pwmcnt = [0x80, 0x00, 0x01].into_iter();
        pwmcnt.try_for_each(|data| self.0.write(&[0x00, data]))
    }

    fn set_all(&mut self, duties: &Self::Duties) -> Result<(), impl Sized> {
        let bytes = duties.iter().flat_map(|duty| duty.get().to_le_bytes());
        bytes
            .zip(0x02..)
            .try_for_each(|(data, address)| self.0.write(&[address, data]))
    }

    fn retry(&mut self) -> Result<(), impl Sized> {
        Err(Error::Broken)
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    serve::<Naive>()
}
