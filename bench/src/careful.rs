//! A special-purpose BD9202 driver that does the job of our write-only `init` and `set_all`, and is
//! written for size and speed alone.

use embedded_hal::spi::SpiDevice;

const PWMCNT: usize = 0x00;
const LEDEN: usize = 0x01;
const SETPWM: usize = 0x02;
const PWMEN: usize = 0x01;
const PWMRST: usize = 0x80;

/// A call failed, perhaps in mid-frame.
const IN_DOUBT: u8 = 1 << 0;
const RESET_OWED: u8 = 1 << 1;

// This order gives smaller and faster code than the one that the compiler picks.
#[repr(C)]
pub struct Careful<SPI> {
    spi: SPI,
    /// What the chip holds. After an error, the high byte is the most that it may hold.
    setpwm: [u16; 8],
    flags: u8,
    leden: u8,
    /// The request of the last `set_all` that failed.
    kept: Option<[u16; 8]>,
}

impl<SPI: SpiDevice> Careful<SPI> {
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            setpwm: [0; 8],
            flags: RESET_OWED,
            leden: 0,
            kept: None,
        }
    }

    pub fn init(&mut self) -> Result<(), SPI::Error> {
        (self.setpwm, self.leden, self.kept) = ([0; 8], 0, None);
        self.flags |= RESET_OWED;
        self.start()
    }

    /// Takes duties of 0 to 1024.
    pub fn set_all(&mut self, duties: &[u16; 8]) -> Result<(), SPI::Error> {
        let result = self.send(duties);
        if result.is_err() {
            self.flags |= IN_DOUBT;
            self.kept = Some(*duties);
        }
        result
    }

    /// Carries out the request of a call that failed.
    pub fn retry(&mut self) -> Result<(), SPI::Error> {
        match self.flags & IN_DOUBT {
            0 => Ok(()),
            _ => self.set_all(&self.kept.unwrap_or_default()),
        }
    }

    fn start(&mut self) -> Result<(), SPI::Error> {
        let flags = self.flags;
        self.flags |= IN_DOUBT;
        if flags & IN_DOUBT != 0 {
            self.spi.transaction(&mut [])?;
        }
        if flags & RESET_OWED != 0 {
            self.write_rare(PWMCNT, PWMRST)?;
            self.write_rare(PWMCNT, 0)?;
        }
        self.write_rare(PWMCNT, PWMEN)?;
        self.flags = 0;
        Ok(())
    }

    /// Inlined into its only caller, which saves a second stack frame.
    #[inline(always)]
    fn send(&mut self, duties: &[u16; 8]) -> Result<(), SPI::Error> {
        let mut in_doubt = 0;
        if self.flags != 0 {
            self.start()?;
            in_doubt = usize::MAX;
        }
        let mut leden = 0;
        for (channel, &duty) in duties.iter().enumerate() {
            let full = usize::from(duty) >> 10;
            leden = leden >> 1 | full << 7;
            let (old, new) = (usize::from(self.setpwm[channel]), usize::from(duty) - full);
            if (old ^ new) | in_doubt == 0 {
                continue;
            }
            let mut changed = (old ^ new) | in_doubt;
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
        self.write_rare(LEDEN, leden)
    }

    fn write(&mut self, address: usize, data: usize) -> Result<(), SPI::Error> {
        self.spi.write(&[address as u8, data as u8])
    }

    /// Out of line, which saves flash and costs the duties no time.
    #[inline(never)]
    fn write_rare(&mut self, address: usize, data: usize) -> Result<(), SPI::Error> {
        self.write(address, data)
    }
}
