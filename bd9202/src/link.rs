//! The frames that prove a layout.
//!
//! A shifted address reads back as well as the right one, so one write and one read prove little.
//! The first bytes 04h and 05h do better: they name two registers if the spare bit precedes the
//! address, and one register otherwise. With either read/write bit they reach only duty registers
//! in all six layouts, and those light nothing while PWMEN is 0.

use crate::error::LinkFault;

/// Neither level of a stuck CPUDO. Where the data may be one bit off, an idle level could stand in
/// for the bit at either end, so a known layout tries the complement too.
pub(crate) const PATTERN: u8 = 0xA5;

/// A write that stops the PWM, and two after which `read` gives the pattern only if the chip speaks
/// the layout. If its read/write bit is the other, the writes only read and the read writes 0.
#[derive(Debug)]
pub struct LinkTest<F> {
    pub(crate) writes: [F; 3],
    pub(crate) read: F,
}

/// Compares what a [`LinkTest`] read with its pattern.
#[inline]
pub(crate) const fn judge(pattern: u8, read: u8) -> Result<(), LinkFault> {
    match read {
        _ if read == pattern => Ok(()),
        0x00 => Err(LinkFault::ReadsLow),
        0xFF => Err(LinkFault::ReadsHigh),
        _ => Err(LinkFault::Garbled),
    }
}
