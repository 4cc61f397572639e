//! The state behind a [`Sim`](crate::Sim): the clock, the chips and their pins.

use std::any::Any;

use crate::access::{Plan, Schedule};
use crate::model::{Context, Model, Signal};
use crate::spi::BusState;
use crate::tasks::Tasks;
use crate::time::Nanos;
use crate::trace::Trace;
use crate::{Breach, ChipId, EventKind, Part, Pin};

pub(crate) struct World {
    pub(crate) now: Nanos,
    /// No chip has a deadline before this.
    pub(crate) next_deadline: Nanos,
    pub(crate) chips: Vec<Chip>,
    pub(crate) bus: BusState,
    pub(crate) trace: Trace,
    pub(crate) breaches: Vec<Breach>,
    pub(crate) accesses: Schedule<Plan>,
    pub(crate) tasks: Tasks,
}

pub(crate) struct Chip {
    pub(crate) id: ChipId,
    pub(crate) model: Box<dyn Model>,
    pub(crate) lines: Vec<Line>,
    /// Whether every access that involves this chip's CS fails.
    pub(crate) spi_failing: bool,
    deadline: Nanos,
}

/// The wire on one pin.
pub(crate) struct Line {
    pub(crate) pin: Pin,
    pub(crate) signal: Signal,
    pub(crate) at_trace_start: Signal,
    /// Whether a handle has taken the input over from the board's strap.
    pub(crate) taken: bool,
    /// How often an output has changed, so that a waiting task misses no pulse.
    pub(crate) edges: u64,
}

impl Chip {
    pub(crate) fn line(&mut self, pin: Pin) -> &mut Line {
        let line = self.lines.iter_mut().find(|line| line.pin == pin);
        line.expect("handles exist only for a model's own pins")
    }
}

impl World {
    pub(crate) fn new() -> Self {
        Self {
            now: 0,
            next_deadline: Nanos::MAX,
            chips: Vec::new(),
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
        let lines = lines.map(|(pin, signal)| Line {
            pin,
            signal,
            at_trace_start: signal,
            taken: false,
            edges: 0,
        });
        self.chips.push(Chip {
            id,
            lines: lines.collect(),
            model,
            spi_failing: false,
            deadline: Nanos::MAX,
        });
        self.settle(id);
        id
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
        if std::mem::replace(&mut chip.line(pin).signal, signal) == signal {
            return;
        }
        if let (Pin::Cs, Signal::Level(high)) = (pin, signal) {
            self.chip_select_changed(id, high);
        } else {
            chip.model.drive(pin, signal);
            self.settle(id);
        }
    }

    pub(crate) fn settle(&mut self, id: ChipId) {
        let (chip, mut cx) = self.enter(id);
        let deadline = chip.model.settle(&mut cx).unwrap_or(Nanos::MAX);
        chip.deadline = deadline;
        for &pin in chip.model.outputs() {
            let high = chip.model.is_high(pin);
            let line = chip.line(pin);
            if line.signal != Signal::Level(high) {
                line.signal = Signal::Level(high);
                line.edges += 1;
                cx.record(EventKind::Status {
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
