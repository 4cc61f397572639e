//! The state behind a [`Sim`](crate::Sim): the clock, the chips and their pins.

use std::any::Any;

use crate::access::{Plan, Schedule};
use crate::breach::Breach;
use crate::bus_state::BusState;
use crate::chip::{Chip, Line};
use crate::model::{Bits, Context, Model};
use crate::names::{ChipId, Part, Pin};
use crate::net::{Net, NetId};
use crate::signal::Signal;
use crate::time::Nanos;
use crate::trace::{EventKind, Trace};

pub(crate) struct World {
    pub(crate) now: Nanos,
    /// No chip has a deadline before this.
    pub(crate) next_deadline: Nanos,
    pub(crate) chips: Vec<Chip>,
    pub(crate) nets: Vec<Net>,
    pub(crate) bus: BusState,
    pub(crate) trace: Trace,
    pub(crate) breaches: Vec<Breach>,
    pub(crate) accesses: Schedule<Plan>,
    pub(crate) tasks: Tasks,
}

/// What the futures under way know of each other.
#[derive(Debug, Default)]
pub(crate) struct Tasks {
    /// Goes up whenever a future gets somewhere.
    pub(crate) progress: u64,
    /// When each delay under way ends.
    pub(crate) alarms: Vec<Nanos>,
}

impl World {
    pub(crate) fn new() -> Self {
        Self {
            now: 0,
            next_deadline: Nanos::MAX,
            chips: Vec::new(),
            nets: Vec::new(),
            bus: BusState::new(),
            trace: Trace::default(),
            breaches: Vec::new(),
            accesses: Schedule::new(),
            tasks: Tasks::default(),
        }
    }

    pub(crate) fn add(&mut self, part: Part, model: Box<dyn Model>) -> ChipId {
        let index = self.chips.len();
        let id = ChipId { part, index };
        let outputs = model.outputs().iter();
        let outputs = outputs.map(|&pin| (pin, Signal::Level(model.is_high(pin))));
        let lines = model.inputs().into_iter().chain(outputs);
        let lines = lines.map(|(pin, signal)| Line::new(pin, signal));
        self.chips.push(Chip {
            id,
            lines: lines.collect(),
            model,
            failing: Default::default(),
            deadline: Nanos::MAX,
        });
        self.settle(id);
        id
    }

    pub(crate) fn add_net(&mut self, outputs: impl Iterator<Item = (ChipId, Pin)>) -> NetId {
        let net = NetId(self.nets.len());
        let mut low_outputs = 0;
        for (id, pin) in outputs {
            let line = self.chips[id.index].line(pin);
            line.nets.push(net);
            low_outputs += usize::from(!line.is_high());
        }
        self.nets.push(Net::new(low_outputs));
        net
    }

    pub(crate) fn model<M: Model>(&mut self, id: ChipId) -> &mut M {
        let model: &mut dyn Any = &mut *self.chips[id.index].model;
        model.downcast_mut().expect("a handle knows its own model")
    }

    pub(crate) fn enter(&mut self, id: ChipId) -> (&mut Chip, Context<'_>) {
        let cx = Context {
            now: self.now,
            chip: id,
            trace: &mut self.trace,
            breaches: &mut self.breaches,
        };
        (&mut self.chips[id.index], cx)
    }

    pub(crate) fn record(&mut self, kind: EventKind) {
        self.trace.record(self.now, kind);
    }

    pub(crate) fn drive(&mut self, id: ChipId, pin: Pin, signal: Signal) {
        self.record(EventKind::write(id, pin, signal));
        let chip = &mut self.chips[id.index];
        let unchanged = std::mem::replace(&mut chip.line(pin).signal, signal) == signal;
        // A first write of 0 V to VSET changes nothing, but the chip's range applies from then on.
        if unchanged && pin != Pin::Vset {
            return;
        }
        if let (Pin::Cs, Signal::Level(high)) = (pin, signal) {
            self.chip_select_changed(id, high);
        } else {
            chip.model.drive(pin, signal);
            self.settle(id);
        }
    }

    fn chip_select_changed(&mut self, id: ChipId, high: bool) {
        let Some(serial) = self.chips[id.index].model.serial() else {
            return;
        };
        serial.restart();
        let bus = &mut self.bus;
        if high == serial.selects_high() {
            bus.selects.select(id);
        } else {
            bus.selects.release(id, &mut self.breaches);
        }
        bus.clocked = false;
    }

    /// Clocks a byte, after what a dropped transfer has left; returns the answer.
    pub(crate) fn exchange(&mut self, mosi: u8) -> u8 {
        self.shift_leftovers(0);
        let bits = self.begin_clocks(mosi, 8, self.now);
        if self.bus.takes_time {
            self.advance(self.bus.time_of(8));
        }
        let miso = self.answer(&bits);
        self.record(EventKind::Byte {
            mosi,
            miso,
            frequency_hz: bits.frequency_hz,
        });
        self.deliver(&bits);
        miso
    }

    /// Waits until no more than `keep` clocks of a dropped transfer are left.
    pub(crate) fn shift_leftovers(&mut self, keep: usize) {
        while self.bus.fifos.clocks_left() > keep {
            if self.bus.takes_time {
                self.run_chips_to(self.bus.fifos.next_clock);
            }
            self.shift_leftover();
        }
    }

    /// Ends one clock of a dropped transfer now.
    fn shift_leftover(&mut self) {
        let Some(mosi) = self.bus.fifos.next_bit() else {
            return;
        };
        let period = self.bus.time_of(1);
        let bits = self.begin_clocks(u8::from(mosi) << 7, 1, self.now.saturating_sub(period));
        let miso = self.answer(&bits) >> 7 == 1;
        self.record(EventKind::Bit {
            mosi: mosi.into(),
            miso: miso.into(),
            frequency_hz: bits.frequency_hz,
        });
        self.deliver(&bits);
        self.bus.fifos.shift(miso);
        self.bus.fifos.next_clock = self.now.saturating_add(period);
    }

    fn begin_clocks(&mut self, mosi: u8, clocks: u8, start: Nanos) -> Bits {
        self.bus.selects.note_clocks(clocks, self.now);
        Bits {
            mosi,
            clocks,
            start,
            frequency_hz: self.bus.frequency_hz,
            mode: self.bus.mode,
        }
    }

    /// Where chips disagree, the one that pulls away from the idle level wins.
    fn answer(&mut self, bits: &Bits) -> u8 {
        let idle = self.bus.idle_miso;
        let mut pulled = 0;
        for select in &self.bus.selects.active {
            if let Some(serial) = self.chips[select.chip.index].model.serial() {
                pulled |= serial.answer(bits, idle) ^ idle;
            }
        }
        idle ^ pulled
    }

    fn deliver(&mut self, bits: &Bits) {
        for index in 0..self.bus.selects.active.len() {
            let id = self.bus.selects.active[index].chip;
            let (chip, mut cx) = self.enter(id);
            let serial = chip.model.serial();
            if serial.is_some_and(|serial| serial.receive(bits, &mut cx)) {
                self.settle(id);
            }
        }
    }

    pub(crate) fn settle(&mut self, id: ChipId) {
        let (chip, mut cx) = self.enter(id);
        let deadline = chip.model.settle(&mut cx).unwrap_or(Nanos::MAX);
        chip.deadline = deadline;
        for &pin in chip.model.outputs() {
            let chip = &mut self.chips[id.index];
            let high = chip.model.is_high(pin);
            let line = chip.line(pin);
            if line.is_high() != high {
                line.signal = Signal::Level(high);
                line.edges += 1;
                for net in &line.nets {
                    self.nets[net.0].output_changed(high);
                }
                self.record(EventKind::Status {
                    chip: id,
                    pin,
                    level: high.into(),
                });
            }
        }
        self.next_deadline = self.next_deadline.min(deadline);
    }

    pub(crate) fn advance(&mut self, span: Nanos) {
        self.advance_to(self.now.saturating_add(span));
    }

    pub(crate) fn advance_to(&mut self, end: Nanos) {
        while let Some(due) = self.bus.next_leftover()
            && due <= end
        {
            self.run_chips_to(due);
            self.shift_leftover();
        }
        self.run_chips_to(end);
    }

    fn run_chips_to(&mut self, end: Nanos) {
        while self.next_deadline <= end && self.next_deadline != Nanos::MAX {
            self.now = std::mem::replace(&mut self.next_deadline, Nanos::MAX);
            for index in 0..self.chips.len() {
                let Chip { id, deadline, .. } = self.chips[index];
                if deadline <= self.now {
                    self.settle(id);
                } else {
                    self.next_deadline = self.next_deadline.min(deadline);
                }
            }
        }
        self.now = self.now.max(end);
    }

    pub(crate) fn clear_trace(&mut self) {
        self.trace.events.clear();
        self.trace.start = self.now;
        self.bus.mode_at_trace_start = self.bus.mode;
        for line in self.chips.iter_mut().flat_map(|chip| &mut chip.lines) {
            line.at_trace_start = line.signal;
        }
    }
}
