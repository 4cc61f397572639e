//! Open-drain outputs that are wired together.

/// Where a net is in the world's list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NetId(pub(crate) usize);

/// A wire that is low while any of its outputs is.
#[derive(Debug)]
pub(crate) struct Net {
    low_outputs: usize,
    /// How often the wire has changed, so that a waiting task misses no pulse.
    pub(crate) edges: u64,
}

impl Net {
    pub(crate) fn new(low_outputs: usize) -> Self {
        Self {
            low_outputs,
            edges: 0,
        }
    }

    pub(crate) fn is_high(&self) -> bool {
        self.low_outputs == 0
    }

    pub(crate) fn output_changed(&mut self, high: bool) {
        let was_high = self.is_high();
        if high {
            self.low_outputs -= 1;
        } else {
            self.low_outputs += 1;
        }
        self.edges += u64::from(self.is_high() != was_high);
    }
}
