//! The program's only contact with the outside: a peripheral that xtask/src/bench/emulator.js
//! provides.

const BASE: usize = 0x4007_0000;

#[derive(Clone, Copy)]
pub enum Register {
    /// Read: the next word of input.
    Input = 0x00,
    /// Write: whether a call failed.
    Outcome = 0x04,
    /// Write: starts an access to a device.
    Select = 0x08,
    /// The data of that access.
    Data = 0x0C,
    /// Read: ends the access. Not 0 if it failed.
    Status = 0x10,
    /// Write: the address of the function whose cycles count.
    Timed = 0x14,
    /// Write: the address of the function whose cycles do not.
    Untimed = 0x18,
    /// Write: one byte of a figure's name.
    Name = 0x1C,
    /// Write: that figure's value.
    Figure = 0x20,
    /// Write: ends the run.
    Halt = 0x24,
}

impl Register {
    #[inline(always)]
    pub fn read(self) -> usize {
        // SAFETY: an aligned register, outside all memory that Rust knows.
        unsafe { ((BASE + self as usize) as *const usize).read_volatile() }
    }

    #[inline(always)]
    pub fn write(self, value: usize) {
        // SAFETY: as in `read`.
        unsafe { ((BASE + self as usize) as *mut usize).write_volatile(value) }
    }
}
