//! RGB565 pixels in the buffer of a GUI that has no embedded-graphics colours.

/// Which byte of a 16-bit pixel comes first in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ByteOrder {
    /// The low one, as Slint and LVGL render on Arm, RISC-V and Xtensa.
    LittleEndian,
    /// The high one, as most SPI displays take it. LVGL calls this swapped.
    BigEndian,
}

impl ByteOrder {
    /// From this order to the processor's, or back.
    pub(crate) fn convert(self, word: u16) -> u16 {
        match self {
            Self::LittleEndian => word.to_le(),
            Self::BigEndian => word.to_be(),
        }
    }
}

/// What a buffer of RGB565 pixels is made of: `u16`, or `u8` with two to a pixel.
///
/// This trait is sealed.
pub trait Raw: sealed::Words {}

pub(crate) mod sealed {
    pub trait Words: Sized {
        /// One pixel's memory.
        type Word: Copy;

        /// The pixels of `buffer`, unless half of one is left over.
        fn words(buffer: &mut [Self]) -> Option<&mut [Self::Word]>;
        fn load(word: Self::Word) -> u16;
        fn store(word: u16) -> Self::Word;
    }
}

impl Raw for u16 {}

impl sealed::Words for u16 {
    type Word = Self;

    fn words(buffer: &mut [Self]) -> Option<&mut [Self]> {
        Some(buffer)
    }

    fn load(word: Self) -> u16 {
        word
    }

    fn store(word: u16) -> Self {
        word
    }
}

impl Raw for u8 {}

impl sealed::Words for u8 {
    type Word = [u8; 2];

    fn words(buffer: &mut [Self]) -> Option<&mut [[u8; 2]]> {
        let (words, rest) = buffer.as_chunks_mut();
        rest.is_empty().then_some(words)
    }

    fn load(word: [u8; 2]) -> u16 {
        u16::from_ne_bytes(word)
    }

    fn store(word: u16) -> [u8; 2] {
        word.to_ne_bytes()
    }
}
