//! Notes the bytes that a driver hands to its `SpiDevice`, before the simulation sees them.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use backlight_sim::bd9202::Bd9202;
use backlight_sim::{ChipId, Device, Error};
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

struct Transaction {
    chip: ChipId,
    bytes: Vec<u8>,
}

/// Every transaction on the bus, in order. Clones are handles to the same log.
#[derive(Clone, Default)]
pub struct BusLog(Rc<RefCell<Vec<Transaction>>>);

impl BusLog {
    /// The chip's `SpiDevice`, with its transactions logged here.
    pub fn tap(&self, chip: &Bd9202) -> Tap {
        Tap {
            spi: chip.spi(),
            chip: chip.id(),
            log: self.clone(),
        }
    }

    /// One transaction a line, after its chip select's name in the VCD: `cs_0 06 99`.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for Transaction { chip, bytes } in self.0.borrow().iter() {
            write!(out, "cs_{}", chip.index())?;
            for byte in bytes {
                write!(out, " {byte:02X}")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

pub struct Tap {
    spi: Device,
    chip: ChipId,
    log: BusLog,
}

impl ErrorType for Tap {
    type Error = Error;
}

impl SpiDevice for Tap {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        let mut bytes = Vec::new();
        for operation in operations.iter() {
            match operation {
                Operation::Write(sent) | Operation::Transfer(_, sent) => bytes.extend(*sent),
                Operation::TransferInPlace(sent) => bytes.extend(sent.iter()),
                Operation::Read(_) | Operation::DelayNs(_) => {}
            }
        }
        let chip = self.chip;
        self.log.0.borrow_mut().push(Transaction { chip, bytes });
        self.spi.transaction(operations)
    }
}
