//! Who hears a byte on the bus, and what comes back.

use embedded_hal::spi::{MODE_0, Mode};

use crate::access::{Hook, Schedule};
use crate::model::Byte;
use crate::world::World;
use crate::{BreachKind, ChipId, EventKind, Sim};

pub(crate) struct BusState {
    pub(crate) frequency_hz: u32,
    pub(crate) mode: Mode,
    pub(crate) mode_at_trace_start: Mode,
    pub(crate) takes_time: bool,
    pub(crate) idle_miso: u8,
    pub(crate) frames: Schedule<Hook>,
    /// Each selected chip, with the value of `bytes` when it was selected.
    selected: Vec<(ChipId, u64)>,
    bytes: u64,
    /// Whether there has been a clock since the last edge of any CS.
    clocked: bool,
    /// The chip whose CS moved last, if that ended a select without clocks. Firmware with the
    /// wrong polarity begins every frame so.
    released_unclocked: Option<ChipId>,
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

impl World {
    pub(crate) fn chip_select_changed(&mut self, id: ChipId, high: bool) {
        let Some(serial) = self.chips[id.index].model.serial() else {
            return;
        };
        serial.restart();
        let bus = &mut self.bus;
        if high == serial.selects_high() {
            bus.selected.push((id, bus.bytes));
            bus.released_unclocked = None;
        } else if let Some(index) = bus.selected.iter().position(|(other, _)| *other == id) {
            let (_, bytes) = bus.selected.remove(index);
            bus.released_unclocked = (bytes == bus.bytes).then_some(id);
        }
        bus.clocked = false;
    }

    fn exchange(&mut self, mosi: u8) -> u8 {
        let byte = Byte {
            mosi,
            start: self.now,
            frequency_hz: self.bus.frequency_hz,
            mode: self.bus.mode,
        };
        if let Some(id) = self.bus.released_unclocked.take()
            && self.bus.selected.is_empty()
        {
            self.enter(id).1.breach(BreachKind::WrongCsPolarity);
        }
        self.bus.bytes += 1;
        if self.bus.takes_time {
            self.advance(8_000_000_000 / u64::from(byte.frequency_hz));
        }

        // Where chips disagree, the one that pulls away from the idle level wins.
        let idle = self.bus.idle_miso;
        let mut pulled = 0;
        for (id, _) in &self.bus.selected {
            if let Some(serial) = self.chips[id.index].model.serial() {
                pulled |= serial.answer(&byte, idle) ^ idle;
            }
        }
        let miso = idle ^ pulled;
        self.record(EventKind::Byte {
            mosi,
            miso,
            frequency_hz: byte.frequency_hz,
        });

        for index in 0..self.bus.selected.len() {
            let (id, _) = self.bus.selected[index];
            let (chip, mut cx) = self.enter(id);
            let serial = chip.model.serial();
            if serial.is_some_and(|serial| serial.receive(&byte, &mut cx)) {
                self.settle(id);
            }
        }
        miso
    }
}

/// Clocks one byte, after any hook that is due.
pub(super) fn exchange(sim: &Sim, mosi: u8) -> u8 {
    let mut world = sim.world();
    if !world.bus.clocked {
        while let Some(hook) = world.bus.frames.take_due() {
            drop(world);
            hook();
            world = sim.world();
        }
        world.bus.frames.count += 1;
        world.bus.clocked = true;
    }
    world.exchange(mosi)
}
