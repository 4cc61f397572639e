//! Where the read/write bit, the address and the data sit in a frame.
//!
//! **The default is an assumption.** The datasheet's text gives six address bits, eight data bits
//! and one register for each chip select; the figures with the frame were not available to us.
//! [`init`](crate::Bd9202::init) tells you if the chip disagrees, and
//! [`probe`](crate::Bd9202::probe) tries the six [`KnownLayout`]s. For any other frame, implement
//! [`Layout`]:
//!
//! ```
//! use bd9202::layout::Layout;
//! use bd9202::registers::Address;
//!
//! /// A command byte, an address byte and a data byte.
//! struct ThreeBytes;
//!
//! impl Layout for ThreeBytes {
//!     type Frame = [u8; 3];
//!
//!     fn write(&self, address: Address, data: u8) -> [u8; 3] {
//!         [0x00, address.get(), data]
//!     }
//!     fn read(&self, address: Address) -> [u8; 3] {
//!         [0x01, address.get(), 0]
//!     }
//!     fn data(&self, reply: &[u8; 3]) -> u8 {
//!         reply[2]
//!     }
//! }
//!
//! # let spi = ();
//! let chip = bd9202::Bd9202::new(spi).with_layout(ThreeBytes);
//! ```
//!
//! With a layout of your own, `init` still proves that two neighbouring registers hold what was
//! written, but not that they are the two it meant.

use crate::link::{self, LinkTest};
use crate::registers::{Address, SETPWM11, SETPWM21, SETPWM22};

/// A frame format. The SPI mode and chip-select polarity belong to the `SpiDevice`.
pub trait Layout {
    /// The bytes sent during one chip select.
    type Frame: AsMut<[u8]>;

    /// The frame that writes `data` to `address`.
    fn write(&self, address: Address, data: u8) -> Self::Frame;

    /// The frame that reads `address`.
    fn read(&self, address: Address) -> Self::Frame;

    /// The register's value, from what CPUDO gave during a read frame.
    fn data(&self, reply: &Self::Frame) -> u8;

    #[doc(hidden)]
    fn link_patterns(&self) -> &'static [u8] {
        &[link::PATTERN]
    }

    #[doc(hidden)]
    fn link_test(&self, pattern: u8) -> LinkTest<Self::Frame> {
        test_of_neighbours(self, pattern)
    }
}

/// The link test in which the second write must not disturb the first.
fn test_of_neighbours<L: Layout + ?Sized>(layout: &L, pattern: u8) -> LinkTest<L::Frame> {
    let (low, high) = (SETPWM21.address(), SETPWM22.address());
    LinkTest {
        writes: [
            layout.write(Address::PWMCNT, 0),
            layout.write(low, pattern),
            layout.write(high, high.used_bits(!pattern)),
        ],
        read: layout.read(low),
    }
}

/// Where the sixteenth bit goes, which is neither read/write bit, address nor data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SpareBit {
    /// R/W, spare, A5..A0, D7..D0.
    BeforeAddress,
    /// R/W, A5..A0, spare, D7..D0.
    AfterAddress,
    /// R/W, A5..A0, D7..D0, spare.
    AfterData,
}

/// The level of the first bit in a read frame. A write frame has the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ReadBit {
    /// 1 reads, 0 writes.
    High,
    /// 0 reads, 1 writes.
    Low,
}

/// One of six plausible 16-bit frames, each with the read/write bit first, most significant bit
/// first, and a read answered within the same frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct KnownLayout {
    spare_bit: SpareBit,
    read_bit: ReadBit,
}

impl KnownLayout {
    /// The assumed frame, which [`DefaultLayout`] sends: 0 to write or 1 to read, a 0, six address
    /// bits, eight data bits.
    pub const DEFAULT: Self = Self::new(SpareBit::BeforeAddress, ReadBit::High);

    /// In the order in which `probe` tries them, whichever is the default.
    pub(crate) const ALL: [Self; 6] = [
        Self::new(SpareBit::BeforeAddress, ReadBit::High),
        Self::new(SpareBit::AfterAddress, ReadBit::High),
        Self::new(SpareBit::AfterData, ReadBit::High),
        Self::new(SpareBit::BeforeAddress, ReadBit::Low),
        Self::new(SpareBit::AfterAddress, ReadBit::Low),
        Self::new(SpareBit::AfterData, ReadBit::Low),
    ];

    /// The layout with these two choices.
    pub const fn new(spare_bit: SpareBit, read_bit: ReadBit) -> Self {
        Self {
            spare_bit,
            read_bit,
        }
    }

    /// Where its spare bit is.
    pub const fn spare_bit(self) -> SpareBit {
        self.spare_bit
    }

    /// Which level reads.
    pub const fn read_bit(self) -> ReadBit {
        self.read_bit
    }
}

impl Layout for KnownLayout {
    type Frame = [u8; 2];

    #[inline]
    fn write(&self, address: Address, data: u8) -> [u8; 2] {
        let address = address.get();
        let [first, second] = match self.spare_bit {
            SpareBit::BeforeAddress => [address, data],
            SpareBit::AfterAddress => [address << 1, data],
            SpareBit::AfterData => [(address << 1) | (data >> 7), data << 1],
        };
        match self.read_bit {
            ReadBit::High => [first, second],
            ReadBit::Low => [first ^ 0x80, second],
        }
    }

    #[inline]
    fn read(&self, address: Address) -> [u8; 2] {
        let [first, second] = self.write(address, 0);
        [first ^ 0x80, second]
    }

    #[inline]
    fn data(&self, reply: &[u8; 2]) -> u8 {
        match self.spare_bit {
            SpareBit::BeforeAddress | SpareBit::AfterAddress => reply[1],
            SpareBit::AfterData => (u16::from_be_bytes(*reply) >> 1) as u8,
        }
    }

    fn link_patterns(&self) -> &'static [u8] {
        &[link::PATTERN, !link::PATTERN]
    }

    #[inline]
    fn link_test(&self, pattern: u8) -> LinkTest<[u8; 2]> {
        // After the address comes the spare bit, or else D7, which the two writes differ in anyway.
        let spare = match self.spare_bit {
            SpareBit::BeforeAddress => return test_of_neighbours(self, pattern),
            SpareBit::AfterAddress => 1,
            SpareBit::AfterData => 0,
        };
        // The second write must replace the first.
        let address = SETPWM11.address();
        let [first, second] = self.write(address, pattern);
        LinkTest {
            writes: [
                self.write(Address::PWMCNT, 0),
                self.write(address, !pattern),
                [first | spare, second],
            ],
            read: self.read(address),
        }
    }
}

/// The frame of [`KnownLayout::DEFAULT`], at no cost in RAM or time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DefaultLayout;

impl Layout for DefaultLayout {
    type Frame = [u8; 2];

    #[inline]
    fn write(&self, address: Address, data: u8) -> [u8; 2] {
        KnownLayout::DEFAULT.write(address, data)
    }

    #[inline]
    fn read(&self, address: Address) -> [u8; 2] {
        KnownLayout::DEFAULT.read(address)
    }

    #[inline]
    fn data(&self, reply: &[u8; 2]) -> u8 {
        KnownLayout::DEFAULT.data(reply)
    }

    fn link_patterns(&self) -> &'static [u8] {
        match KnownLayout::DEFAULT.spare_bit {
            // The released frames, which users' mock tests hold. One pattern refuses the other five.
            SpareBit::BeforeAddress => &[link::PATTERN],
            SpareBit::AfterAddress | SpareBit::AfterData => KnownLayout::DEFAULT.link_patterns(),
        }
    }

    #[inline]
    fn link_test(&self, pattern: u8) -> LinkTest<[u8; 2]> {
        KnownLayout::DEFAULT.link_test(pattern)
    }
}
