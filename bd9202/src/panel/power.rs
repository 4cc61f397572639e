//! A panel's power: its EN lines, and the order in which they, VSET and the duties move.

use core::fmt::Debug;

use backlight_core::internal::Power;
use backlight_core::{Instant, Millis, NoPin, Progress};
use embedded_hal::digital::OutputPin;

use super::error::{FirstFailure, PanelError};
use super::master::{Changes, Dimming};
use super::state::{Chip, PanelState};
use super::vset::Current;
use crate::chip::enable::{Enable, Supply};
use crate::error::Error;

/// A panel's own EN line, or [`NoPin`] where each chip has an `EN` of its own.
pub trait Line<EN> {
    type Error: Debug;
    type Enable: Supply<Error = Self::Error>;
    const IS_SHARED: bool;

    /// What powers the chip that has `own`.
    fn of<'a>(&'a self, own: &'a EN) -> &'a Self::Enable;
    fn of_mut<'a>(&'a mut self, own: &'a mut EN) -> &'a mut Self::Enable;
}

impl<EN: Supply> Line<EN> for NoPin {
    type Error = EN::Error;
    type Enable = EN;
    const IS_SHARED: bool = false;

    fn of<'a>(&'a self, own: &'a EN) -> &'a EN {
        own
    }

    fn of_mut<'a>(&'a mut self, own: &'a mut EN) -> &'a mut EN {
        own
    }
}

impl<P: OutputPin, D> Line<NoPin> for Enable<P, D> {
    type Error = P::Error;
    type Enable = Self;
    const IS_SHARED: bool = true;

    fn of<'a>(&'a self, _: &'a NoPin) -> &'a Self {
        self
    }

    fn of_mut<'a>(&'a mut self, _: &'a mut NoPin) -> &'a mut Self {
        self
    }
}

impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> PanelState<C, N, LINE, M> {
    pub(crate) fn is_powered(&self, chip: &C) -> bool {
        self.line.of(chip.en()).power() == Power::On
    }

    pub(crate) fn is_any_powered(&self) -> bool {
        self.chips.iter().any(|chip| self.is_powered(chip))
    }

    /// Cycles EN of the chips that are `chosen`, and resets them. On a shared line that is all.
    pub(crate) fn ask_restart(&mut self, chosen: impl Fn(usize) -> bool) {
        self.ask_each(|index, shadow, en| {
            if (LINE::IS_SHARED || chosen(index)) && en.power() == Power::On {
                en.restart();
                shadow.work.restart();
            }
        });
        self.forget_vset();
    }

    pub(crate) fn forget_vset(&mut self) {
        if let Some(master) = self.dimming.master_mut() {
            master.vset.forget();
        }
    }

    /// The part of a master level's work that comes before EN and the frames.
    pub(crate) fn begin_scene<S, E>(&mut self) -> Result<(), PanelError<S, E, M::Error>> {
        self.fit_scene();
        self.ask_scene(if self.is_capped() {
            Changes::Falls
        } else {
            Changes::All
        });
        if self.is_any_powered()
            && let Some(master) = self.dimming.master_mut()
        {
            if !master.vset.is_covered() {
                return Err(PanelError::AnalogRange);
            }
            let level = master.scene.level;
            master.vset.lower(level).map_err(PanelError::Vset)?;
        }
        Ok(())
    }

    /// The part that comes after them.
    pub(crate) fn end_scene(&mut self) -> Result<(), M::Error> {
        match (self.is_any_powered(), self.dimming.master_mut()) {
            (true, Some(master)) => master.vset.raise(master.scene.level),
            _ => Ok(()),
        }
    }

    /// Moves each EN by the caller's clock, and names the shortest wait that is under way.
    pub(crate) fn step_en<S>(
        &mut self,
        now: Instant,
        failure: &mut FirstFailure<S, LINE::Error>,
    ) -> Option<Progress> {
        let (mut wait, mut is_any_up): (Option<Millis>, _) = (None, false);
        self.ask_each(|index, _, en| match en.step(now) {
            Ok(Some(left)) => wait = Some(wait.map_or(left, |other| other.min(left))),
            Ok(None) => is_any_up |= en.is_up(),
            Err(error) => failure.note(index, Error::En(error)),
        });
        wait.map(if is_any_up {
            Progress::Busy
        } else {
            Progress::Starting
        })
    }
}
