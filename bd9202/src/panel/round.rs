//! How each chip fares in one step of a supervisor, so that one chip's trouble stays its own.

use backlight_core::internal::{Power, Stage, Stepped, SwitchWait};
use backlight_core::{Instant, Millis};

use super::error::{FirstFailure, PanelError};
use super::line::Line;
use super::master::Dimming;
use super::state::{Chip, PanelState};
use crate::chip::enable::Supply;
use crate::chip::health::Served;
use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    /// It is powered down, as was asked.
    Down,
    Waiting(Stage),
    /// It may be sent frames. If the step leaves it so, they have failed.
    Up,
    Served(Served),
    EnFailed,
}

#[derive(Debug)]
pub(crate) struct Round<const N: usize> {
    chips: [Standing; N],
    /// The shortest wait that is under way.
    wait: Option<Millis>,
}

impl<const N: usize> Round<N> {
    pub(crate) const NEW: Self = Self {
        chips: [Standing::Waiting(Stage::Held); N],
        wait: None,
    };

    pub(crate) fn note_wait(&mut self, left: Option<Millis>) {
        self.wait = self.wait.into_iter().chain(left).min();
    }

    pub(crate) fn note_served(&mut self, index: usize, served: Served) {
        self.note(index, Standing::Served(served));
    }

    /// Whether a wait is under way, and no chip is ready for frames.
    pub(crate) fn must_wait(&self) -> bool {
        self.wait.is_some() && !self.has(Standing::Up)
    }

    pub(crate) fn found_wipe(&self) -> bool {
        self.has(Standing::Served(Served::Wiped))
    }

    /// Whether EN or the frames of this chip have failed, once the step is over.
    pub(crate) fn has_failed(&self, index: usize) -> bool {
        matches!(
            self.chips.get(index),
            Some(Standing::Up | Standing::EnFailed)
        )
    }

    /// What the supervisor is told. `error` is the first of any chip's.
    pub(crate) fn end<E>(&self, error: Option<E>) -> Stepped<E> {
        let is_any_served = (self.chips.iter()).any(|chip| matches!(chip, Standing::Served(_)));
        let has_reached_none = !is_any_served && !self.has(Standing::Up);
        let stage = match self.wait {
            Some(_) if !has_reached_none => Stage::Busy,
            Some(_) if self.has(Standing::Waiting(Stage::Starting)) => Stage::Starting,
            Some(_) => Stage::Held,
            None if is_any_served || error.is_none() => Stage::Done,
            // A shutdown, which has worked for some.
            None if has_reached_none && self.has(Standing::Down) => Stage::Done,
            None => Stage::Failed,
        };
        let step = match self.found_wipe() {
            true => Stepped::at_wipe(),
            false => Stepped {
                stage,
                wait: self.wait,
                ..Stepped::DONE
            },
        };
        Stepped {
            error,
            has_restored: self.has(Standing::Served(Served::Restored)),
            ..step
        }
    }

    fn note(&mut self, index: usize, standing: Standing) {
        if let Some(chip) = self.chips.get_mut(index) {
            *chip = standing;
        }
    }

    fn has(&self, standing: Standing) -> bool {
        self.chips.contains(&standing)
    }
}

impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> PanelState<C, N, LINE, M> {
    /// Moves EN and lowers VSET by the caller's clock.
    pub(crate) fn step_outputs<S>(
        &mut self,
        now: Instant,
        round: &mut Round<N>,
        failure: &mut FirstFailure<S, LINE::Error>,
    ) -> Result<(), PanelError<S, LINE::Error, M::Error>> {
        self.begin_scene()?;
        self.step_en(now, round, failure);
        self.lower_vset().map_err(PanelError::Vset)?;
        if let Some(left) = self.vset_start_left(now) {
            round.note_wait(Some(left));
            for chip in round.chips.iter_mut().filter(|chip| **chip == Standing::Up) {
                *chip = Standing::Waiting(Stage::Held);
            }
        }
        Ok(())
    }

    /// The wait after a refresh ends with the last start-up time of any chip. Otherwise a refresh before
    /// every poll could keep the chips waiting in turns, and the panel would never be ready.
    fn step_en<S>(
        &mut self,
        now: Instant,
        round: &mut Round<N>,
        failure: &mut FirstFailure<S, LINE::Error>,
    ) {
        let mut is_any_starting_up = false;
        self.ask_each(|index, _, en| match en.step(now) {
            Ok(Some((wait, left))) => {
                is_any_starting_up |= wait == SwitchWait::StartUp;
                round.note(index, Standing::Waiting(en.waiting_stage()));
                round.note_wait(Some(left));
            }
            Ok(None) if en.power() == Power::Off => round.note(index, Standing::Down),
            Ok(None) => round.note(index, Standing::Up),
            Err(error) => {
                round.note(index, Standing::EnFailed);
                failure.note(index, Error::En(error));
            }
        });
        self.ask_each(|index, _, en| {
            if round.chips.get(index) != Some(&Standing::Up) || en.is_up() {
                return;
            }
            if is_any_starting_up && en.waiting_stage() == Stage::Held {
                round.note(index, Standing::Waiting(Stage::Held));
            } else {
                en.waited();
            }
        });
    }

    /// What is left of the wait for VSET to rise. It begins once there is something to light.
    fn vset_start_left(&mut self, now: Instant) -> Option<Millis> {
        let is_blanked = self.shadows().all(|shadow| shadow.status.blanked());
        let (time, stopwatch) = self.vset_start().filter(|_| !is_blanked)?;
        let left = stopwatch.left(time, now);
        if left.is_none() {
            self.set_vset_starting(false);
        }
        left
    }
}
