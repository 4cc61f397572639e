//! Wipes in quick succession, which mean heat or a weak supply. Less current helps both.
//!
//! ```text
//! calm --two wipes--> wary --wipe--> derated --quiet--> wary --quiet--> calm
//! ```

use super::countdown::Countdown;
use crate::{Brightness, Millis};

/// Two may be one event, as when an engine is cranked.
const WIPES_TO_BEAR: u8 = 2;
/// An eighth of the light is the least: the display must stay readable.
const MOST_HALVINGS: u8 = 3;
/// The longest rest is 32 times the first.
const MOST_RELAPSES: u8 = 5;

#[derive(Debug)]
pub(crate) struct Strain {
    pub(crate) quiet_time: Millis,
    /// `Never` while it is calm.
    quiet_in: Countdown,
    /// Since it was calm.
    wipes: u8,
    halvings: u8,
    /// How often the light has come back since it was calm. Each time doubles the next rest, so that a
    /// chip which cannot bear its full light is seldom driven into its protection.
    relapses: u8,
}

impl Strain {
    pub(crate) const CALM: Self = Self {
        quiet_time: Millis::from_secs(30),
        quiet_in: Countdown::Never,
        wipes: 0,
        halvings: 0,
        relapses: 0,
    };

    pub(crate) const fn is_derated(&self) -> bool {
        self.halvings != 0
    }

    /// The share of the light that the chip is given.
    pub(crate) const fn share(&self) -> Brightness {
        Brightness::linear(u16::MAX.unbounded_shr(self.halvings as u32))
    }

    /// Returns whether that lowers the share.
    pub(crate) fn wiped(&mut self) -> bool {
        self.wipes = self.wipes.saturating_add(1);
        let is_lowered = self.wipes > WIPES_TO_BEAR && self.halvings < MOST_HALVINGS;
        self.halvings = self.halvings.saturating_add(is_lowered.into());
        let doublings = 1_u32.unbounded_shl(self.relapses.into());
        self.quiet_in = Countdown::In(Millis::new(self.quiet_time.get().saturating_mul(doublings)));
        is_lowered
    }

    /// Returns whether that ends a derating.
    pub(crate) fn pass(&mut self, time: Millis) -> bool {
        self.quiet_in.pass(time);
        if !self.quiet_in.is_due() {
            return false;
        }
        let was_derated = core::mem::take(&mut self.halvings) != 0;
        if was_derated {
            self.relapses = self.relapses.saturating_add(1).min(MOST_RELAPSES);
            self.quiet_in = Countdown::In(self.quiet_time);
        } else {
            (self.quiet_in, self.wipes, self.relapses) = (Countdown::Never, 0, 0);
        }
        was_derated
    }
}
