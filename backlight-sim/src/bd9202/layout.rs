//! The 16 bits of a frame.

use embedded_hal::digital::PinState;

/// Where a frame has the one bit that carries nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spare {
    /// R/W, spare, address, data.
    BeforeAddress,
    /// R/W, address, spare, data.
    AfterAddress,
    /// R/W, address, data, spare.
    AfterData,
}

/// The arrangement of an R/W bit, six address bits and eight data bits in 16 clocks, MSB first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    spare: Spare,
    reads_high: bool,
}

impl Layout {
    /// The six layouts, beginning with the default.
    pub const ALL: &'static [Self] = &[
        Self::new(Spare::BeforeAddress, PinState::High),
        Self::new(Spare::BeforeAddress, PinState::Low),
        Self::new(Spare::AfterAddress, PinState::High),
        Self::new(Spare::AfterAddress, PinState::Low),
        Self::new(Spare::AfterData, PinState::High),
        Self::new(Spare::AfterData, PinState::Low),
    ];

    /// The layout in which the first bit is at the level `read` for a read.
    pub const fn new(spare: Spare, read: PinState) -> Self {
        let reads_high = matches!(read, PinState::High);
        Self { spare, reads_high }
    }

    /// Where the spare bit is.
    pub const fn spare(self) -> Spare {
        self.spare
    }

    /// The level of the first bit of a read.
    pub fn read(self) -> PinState {
        self.reads_high.into()
    }

    pub(super) fn is_read(self, first_byte: u8) -> bool {
        (first_byte & 0x80 != 0) == self.reads_high
    }

    pub(super) fn address(self, first_byte: u8) -> u8 {
        match self.spare {
            Spare::BeforeAddress => first_byte & 0x3F,
            Spare::AfterAddress | Spare::AfterData => first_byte >> 1 & 0x3F,
        }
    }

    /// How many bits follow the data.
    pub(super) fn data_shift(self) -> u8 {
        (self.spare == Spare::AfterData).into()
    }
}

impl Default for Layout {
    /// The spare bit before the address, and a high first bit for a read.
    fn default() -> Self {
        Self::ALL[0]
    }
}
