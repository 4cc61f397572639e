//! A hand-written BD9202 driver that does the job of our write-only `init` and `set_all`, and is
//! written for size and speed alone.

use embedded_hal::spi::SpiDevice;

const PWMCNT: usize = 0x00;
const LEDEN: usize = 0x01;
const SETPWM: usize = 0x02;
const PWMEN: usize = 0x01;
const PWMRST: usize = 0x80;

// In this order, every field is within reach of a Thumb load's offset.
#[repr(C)]
pub struct Careful<SPI> {
    spi: SPI,
    /// What the chip holds. After an error, the high byte is the most that it may hold.
    setpwm: [u16; 8],
    leden: u8,
    reset_owed: bool,
    /// The request of a call that failed.
    kept: Option<[u16; 8]>,
}

impl<SPI: SpiDevice> Careful<SPI> {
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            setpwm: [0; 8],
            leden: 0,
            reset_owed: true,
            kept: None,
        }
    }

    pub fn init(&mut self) -> Result<(), SPI::Error> {
        (self.setpwm, self.leden, self.reset_owed) = ([0; 8], 0, true);
        let result = self.start();
        self.kept = result.is_err().then_some([0; 8]);
        result
    }

    /// Takes duties of 0 to 1024.
    pub fn set_all(&mut self, duties: &[u16; 8]) -> Result<(), SPI::Error> {
        let result = self.send(duties);
        if result.is_err() {
            // The mask keeps this from becoming a call of `memcpy`.
            self.kept = Some(core::array::from_fn(|channel| duties[channel] & 0x7FF));
        }
        result
    }

    /// Carries out the request of a call that failed.
    pub fn retry(&mut self) -> Result<(), SPI::Error> {
        self.kept.map_or(Ok(()), |duties| self.set_all(&duties))
    }

    fn start(&mut self) -> Result<(), SPI::Error> {
        if self.kept.is_some() {
            self.spi.transaction(&mut [])?;
        }
        if self.reset_owed {
            self.write(PWMCNT, PWMRST)?;
            self.write(PWMCNT, 0)?;
            self.reset_owed = false;
        }
        self.write(PWMCNT, PWMEN)
    }

    fn send(&mut self, duties: &[u16; 8]) -> Result<(), SPI::Error> {
        let mut in_doubt = 0;
        if self.kept.is_some() {
            self.start()?;
            self.kept = None;
            in_doubt = usize::MAX;
        }
        let mut leden = 0;
        for (channel, &duty) in duties.iter().enumerate() {
            let full = usize::from(duty) >> 10;
            leden |= full << channel;
            let (old, new) = (usize::from(self.setpwm[channel]), usize::from(duty) - full);
            let mut changed = (old ^ new) | in_doubt;
            if changed == 0 {
                continue;
            }
            let low = SETPWM + 2 * channel;
            if old >> 8 > new >> 8 {
                self.write(low + 1, new >> 8)?;
                changed &= 0xFF;
            }
            self.setpwm[channel] = new as u16;
            if changed & 0xFF != 0 {
                self.write(low, new)?;
            }
            if changed >> 8 != 0 {
                self.write(low + 1, new >> 8)?;
            }
        }
        if (leden ^ usize::from(self.leden)) | in_doubt == 0 {
            return Ok(());
        }
        self.leden = leden as u8;
        self.write(LEDEN, leden)
    }

    fn write(&mut self, address: usize, data: usize) -> Result<(), SPI::Error> {
        self.spi.write(&[address as u8, data as u8])
    }
}
