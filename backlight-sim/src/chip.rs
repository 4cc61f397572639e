//! A model on the board, and the wires on its pins.

use std::collections::HashSet;

use crate::model::Model;
use crate::names::{ChipId, Pin};
use crate::net::NetId;
use crate::signal::Signal;
use crate::time::Nanos;

pub(crate) struct Chip {
    pub(crate) id: ChipId,
    pub(crate) model: Box<dyn Model>,
    pub(crate) lines: Vec<Line>,
    /// The inputs to which every access fails.
    pub(crate) failing: HashSet<Pin>,
    pub(crate) deadline: Nanos,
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
    /// The nets that an output is part of.
    pub(crate) nets: Vec<NetId>,
}

impl Line {
    pub(crate) fn new(pin: Pin, signal: Signal) -> Self {
        Self {
            pin,
            signal,
            at_trace_start: signal,
            taken: false,
            edges: 0,
            nets: Vec::new(),
        }
    }

    pub(crate) fn is_high(&self) -> bool {
        self.signal == Signal::Level(true)
    }
}

impl Chip {
    /// Adds an input that the model does not list, unless it is there already.
    pub(crate) fn add_line(&mut self, pin: Pin, signal: Signal) {
        if self.lines.iter().all(|line| line.pin != pin) {
            self.lines.push(Line::new(pin, signal));
        }
    }

    pub(crate) fn line(&mut self, pin: Pin) -> &mut Line {
        let line = self.lines.iter_mut().find(|line| line.pin == pin);
        line.expect("handles exist only for a model's own pins")
    }
}
