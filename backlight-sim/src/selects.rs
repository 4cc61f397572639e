//! Which chips are selected, and whether a chip select looks inverted.
//!
//! An inverted CS is active while the bus is idle, inactive during the chip's frames, and active
//! again after them. An empty or dropped transaction ahead of another device's bytes begins in the
//! same way, so that beginning is only a suspicion, which the chip's next select decides.

use crate::breach::{Breach, BreachKind};
use crate::frame::FRAME_CLOCKS;
use crate::names::ChipId;
use crate::time::Nanos;

#[derive(Debug, Default)]
pub(crate) struct Selects {
    pub(crate) active: Vec<Select>,
    /// The chip whose CS moved last, if that ended an idle select.
    released_idle: Option<ChipId>,
    suspicions: Vec<Breach>,
}

/// One chip's CS, from the edge that made it active.
#[derive(Debug)]
pub(crate) struct Select {
    pub(crate) chip: ChipId,
    clocks: u8,
    /// Whether the firmware has not so much as called the bus.
    idle: bool,
}

impl Select {
    /// Whether this could be one of the chip's own transactions, whole, cut or empty.
    fn looks_meant(&self) -> bool {
        !self.idle && self.clocks <= FRAME_CLOCKS
    }
}

impl Selects {
    pub(crate) fn select(&mut self, chip: ChipId) {
        self.active.push(Select {
            chip,
            clocks: 0,
            idle: true,
        });
        self.released_idle = None;
    }

    /// Adds to `breaches` the suspicions that the select has borne out.
    pub(crate) fn release(&mut self, chip: ChipId, breaches: &mut Vec<Breach>) {
        let Some(index) = self.active.iter().position(|select| select.chip == chip) else {
            return;
        };
        let select = self.active.remove(index);
        self.released_idle = select.idle.then_some(chip);
        if !select.idle {
            let decided = self
                .suspicions
                .extract_if(.., |breach| breach.chip() == chip);
            breaches.extend(decided.filter(|_| !select.looks_meant()));
        }
    }

    /// Notes that the firmware has begun a call on the bus, even one without clocks.
    pub(crate) fn note_call(&mut self) {
        for select in &mut self.active {
            select.idle = false;
        }
    }

    pub(crate) fn note_clocks(&mut self, clocks: u8, now: Nanos) {
        if let Some(chip) = self.released_idle.take()
            && self.active.is_empty()
        {
            self.suspicions
                .push(Breach::new(now, chip, BreachKind::WrongCsPolarity));
        }
        for select in &mut self.active {
            select.idle = false;
            select.clocks = select.clocks.saturating_add(clocks);
        }
    }

    /// The suspicions against chips whose CS now rests at the active level.
    pub(crate) fn breaches(&self) -> impl Iterator<Item = Breach> {
        self.suspicions.iter().copied().filter(|breach| {
            let mut selects = self.active.iter();
            selects.any(|select| select.chip == breach.chip() && !select.looks_meant())
        })
    }

    pub(crate) fn clear_breaches(&mut self) {
        self.suspicions.clear();
    }
}
