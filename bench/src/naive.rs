//! The BD9202 driver that one writes first: 16 frames an update, low byte first, never fully on.

use embedded_hal::spi::SpiDevice;

pub struct Naive<SPI>(SPI);

impl<SPI: SpiDevice> Naive<SPI> {
    pub const fn new(spi: SPI) -> Self {
        Self(spi)
    }

    pub fn init(&mut self) -> Result<(), SPI::Error> {
        self.write(0x00, 0x80)?;
        self.write(0x00, 0x00)?;
        self.write(0x00, 0x01)
    }

    /// Takes duties of 0 to 1024, and shows 1024 as 1023.
    pub fn set_all(&mut self, duties: &[u16; 8]) -> Result<(), SPI::Error> {
        let mut address = 0x02;
        for &duty in duties {
            let [low, high] = (duty - (duty >> 10)).to_le_bytes();
            self.write(address, low)?;
            self.write(address + 1, high)?;
            address += 2;
        }
        Ok(())
    }

    fn write(&mut self, address: u8, data: u8) -> Result<(), SPI::Error> {
        self.0.write(&[address, data])
    }
}
