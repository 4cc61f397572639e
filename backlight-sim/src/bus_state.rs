//! The settings of the SPI bus, and who is selected.

use embedded_hal::spi::{MODE_0, Mode};

use crate::access::{Hook, Schedule};
use crate::names::ChipId;

pub(crate) struct BusState {
    pub(crate) frequency_hz: u32,
    pub(crate) mode: Mode,
    pub(crate) mode_at_trace_start: Mode,
    pub(crate) takes_time: bool,
    pub(crate) idle_miso: u8,
    pub(crate) frames: Schedule<Hook>,
    /// Each selected chip, with the value of `bytes` when it was selected.
    pub(crate) selected: Vec<(ChipId, u64)>,
    pub(crate) bytes: u64,
    /// Whether there has been a clock since the last edge of any CS.
    pub(crate) clocked: bool,
    /// The chip whose CS moved last, if that ended a select without clocks. Firmware with the
    /// wrong polarity begins every frame so.
    pub(crate) released_unclocked: Option<ChipId>,
}

impl BusState {
    pub(crate) const fn new() -> Self {
        Self {
            frequency_hz: 1_000_000,
            mode: MODE_0,
            mode_at_trace_start: MODE_0,
            takes_time: true,
            idle_miso: 0xFF,
            frames: Schedule::new(),
            selected: Vec::new(),
            bytes: 0,
            clocked: false,
            released_unclocked: None,
        }
    }
}
