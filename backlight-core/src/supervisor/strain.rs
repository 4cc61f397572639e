//! Wipes that keep coming, which mean heat or a weak supply. Less current helps both.
//!
//! ```text
//! calm --two wipes--> wary --wipe--> resting --quiet--> wary --a long quiet--> calm
//! ```

use super::countdown::Countdown;
use crate::{Brightness, Millis};

/// Two may be one event, as when an engine is cranked.
const WIPES_TO_BEAR: u8 = 2;
/// An eighth of the light is the least: the display must stay readable.
const MOST_HALVINGS: u8 = 3;
/// The longest rest is 32 times the first.
const MOST_RELAPSES: u8 = 5;
/// Wipes are remembered for this many cooling times, since a board takes minutes to warm up again.
const MEMORY: u32 = 60;

#[derive(Debug)]
pub(crate) struct Strain {
    pub(crate) cooling_time: Millis,
    /// Until the rest ends, or else until all below is forgotten.
    quiet_in: Countdown,
    is_resting: bool,
    wipes: u8,
    /// Of the light during a rest. A relapse goes back to the share that was last enough.
    halvings: u8,
    /// How often the light has come back. Each time doubles the next rest, so that a chip which cannot
    /// bear its full light is seldom driven into its protection.
    relapses: u8,
    /// The share that the driver has last carried out.
    shown: Brightness,
}

impl Strain {
    pub(crate) const CALM: Self = Self {
        cooling_time: Millis::from_secs(30),
        quiet_in: Countdown::Never,
        is_resting: false,
        wipes: 0,
        halvings: 0,
        relapses: 0,
        shown: Brightness::FULL,
    };

    pub(crate) fn is_derated(&self) -> bool {
        self.shown != Brightness::FULL
    }

    /// The share of the light that the chip is given.
    pub(crate) fn share(&self) -> Brightness {
        let halvings = if self.is_resting { self.halvings } else { 0 };
        Brightness::linear(u16::MAX.unbounded_shr(halvings.into()))
    }

    /// Notes that the driver has carried the share out, and returns whether that has lowered the light.
    pub(crate) fn note_shown(&mut self) -> bool {
        let share = self.share();
        share < core::mem::replace(&mut self.shown, share)
    }

    pub(crate) fn wiped(&mut self) {
        self.wipes = self.wipes.saturating_add(1);
        if self.wipes <= WIPES_TO_BEAR {
            return self.wait(MEMORY);
        }
        let halvings = self.halvings.saturating_add(self.is_resting.into());
        (self.halvings, self.is_resting) = (halvings.clamp(1, MOST_HALVINGS), true);
        self.wait(1_u32.unbounded_shl(self.relapses.into()));
    }

    /// Returns whether that ends a rest.
    pub(crate) fn pass(&mut self, time: Millis) -> bool {
        let beyond = self.quiet_in.excess_of(time);
        self.quiet_in.pass(time);
        let ends_a_rest = self.is_resting && self.quiet_in.is_due();
        if ends_a_rest {
            self.is_resting = false;
            self.relapses = self.relapses.saturating_add(1).min(MOST_RELAPSES);
            self.wait(MEMORY);
            // A light that is off needs no polls, so the rest may have ended long ago.
            self.quiet_in.pass(beyond);
        }
        if self.quiet_in.is_due() {
            (self.quiet_in, self.wipes, self.halvings, self.relapses) = (Countdown::Never, 0, 0, 0);
        }
        ends_a_rest
    }

    fn wait(&mut self, cooling_times: u32) {
        let time = self.cooling_time.get().saturating_mul(cooling_times);
        self.quiet_in = Countdown::In(Millis::new(time));
    }
}
