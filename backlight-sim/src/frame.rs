//! A serial frame, as the trace records it.

pub(crate) const FRAME_CLOCKS: u8 = 16;

/// A frame, as the chip understood it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frame {
    /// A write, whether or not the register took it.
    Write {
        /// The register.
        address: u8,
        /// The value sent.
        data: u8,
    },
    /// A read.
    Read {
        /// The register.
        address: u8,
        /// The value that it held.
        data: u8,
    },
}
