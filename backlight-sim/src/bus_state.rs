//! The settings of the SPI bus, and what is under way on it.

use embedded_hal::spi::{MODE_0, Mode};

use crate::access::{Hook, Schedule};
use crate::fifos::{Fifos, OnDrop};
use crate::selects::Selects;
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
    pub(crate) selects: Selects,
    /// Whether there has been a clock since the last edge of any CS.
    pub(crate) clocked: bool,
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
            selects: Selects::default(),
            clocked: false,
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
