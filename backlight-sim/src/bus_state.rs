//! The settings of the SPI bus, and who is selected.

use embedded_hal::spi::{MODE_0, Mode};

use crate::access::{Hook, Schedule};
use crate::fifos::{Fifos, OnDrop};
use crate::names::ChipId;
use crate::time::Nanos;

pub(crate) struct BusState {
    pub(crate) frequency_hz: u32,
    pub(crate) mode: Mode,
    pub(crate) mode_at_trace_start: Mode,
    pub(crate) takes_time: bool,
    pub(crate) idle_miso: u8,
    pub(crate) on_drop: OnDrop,
    pub(crate) skips_empty_writes: bool,
    pub(crate) deselects_on_drop: bool,
    pub(crate) fifos: Fifos,
    pub(crate) frames: Schedule<Hook>,
    /// Each selected chip, with the value of `clocks` when it was selected.
    pub(crate) selected: Vec<(ChipId, u64)>,
    pub(crate) clocks: u64,
    /// Whether there has been a clock since the last edge of any CS.
    pub(crate) clocked: bool,
    /// The chip whose CS moved last, if that ended a select without clocks. Firmware with the
    /// wrong polarity begins every frame so.
    pub(crate) released_unclocked: Option<ChipId>,
}

impl BusState {
    pub(crate) fn new() -> Self {
        Self {
            frequency_hz: 1_000_000,
            mode: MODE_0,
            mode_at_trace_start: MODE_0,
            takes_time: true,
            idle_miso: 0xFF,
            on_drop: OnDrop::Stop,
            skips_empty_writes: false,
            deselects_on_drop: false,
            fifos: Fifos::default(),
            frames: Schedule::new(),
            selected: Vec::new(),
            clocks: 0,
            clocked: false,
            released_unclocked: None,
        }
    }

    pub(crate) fn time_of(&self, clocks: u8) -> Nanos {
        Nanos::from(clocks) * 1_000_000_000 / Nanos::from(self.frequency_hz)
    }

    /// When the next clock of a dropped transfer is due.
    pub(crate) fn next_leftover(&self) -> Option<Nanos> {
        (self.fifos.clocks_left() > 0).then_some(self.fifos.next_clock)
    }
}
