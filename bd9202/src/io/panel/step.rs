//! A supervisor's step over a panel: the [passes](super::frames) by the caller's clock.

use backlight_core::Instant;
use backlight_core::internal::{Stage, Stepped};

use super::super::flavour::maybe_async;
use super::frames::{OnBus, StandIn};
use super::wiring::Panel;
use crate::chip::health::Served;
use crate::panel::error::{ErrorOf, FailureOf, FirstFailure, PanelError};
use crate::panel::line::Line;
use crate::panel::master::Dimming;
use crate::panel::round::Round;
use crate::panel::vset::Current;

#[maybe_async]
impl<C: OnBus, const N: usize, LINE: Line<C::En>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Takes every chip as far as it can go at `now`, and notes in `round` how each has fared.
    pub(super) async fn step(
        &mut self,
        now: Instant,
        stand_in: impl StandIn<C>,
        round: &mut Round<N>,
    ) -> Stepped<ErrorOf<C, N, LINE, M>> {
        let chips = self.state.chips.iter_mut().map(C::driver);
        if let Some(left) = chips.filter_map(|chip| chip.leftover_wait(now)).max() {
            return Stepped::waiting(Stage::Held, left);
        }
        let mut failure = FirstFailure::NONE;
        match self.make_passes(now, stand_in, round, &mut failure).await {
            Ok(()) => round.end(failure.or(()).err()),
            // VSET concerns every chip.
            Err(error) => Stepped::failed(error),
        }
    }

    async fn make_passes(
        &mut self,
        now: Instant,
        stand_in: impl StandIn<C>,
        round: &mut Round<N>,
        failure: &mut FailureOf<C, LINE>,
    ) -> Result<(), ErrorOf<C, N, LINE, M>> {
        let moved = self.state.step_outputs(now, round, failure);
        if moved.is_ok() && round.must_wait() {
            return Ok(());
        }
        self.after_outputs(moved, failure).await?;
        // The chips that are up need not wait for one that restarts.
        for (index, chip) in self.chips_that_are_up() {
            let result = match stand_in(index, &chip.shadow) {
                Some(duties) => (chip.send_stand_in(duties).await).map(|()| Served::InStep),
                None => chip.serve().await,
            };
            if let Some(served) = chip.note(index, result, failure).await {
                round.note_served(index, served);
            }
        }
        // No rise may restore a wiped chip, or add to the load, before the level has been lowered.
        if round.found_wipe() {
            return Ok(());
        }
        self.send_rises(stand_in, failure).await;
        let wait = (self.state).raise_vset(|vset, level| vset.raise_at(level, now));
        round.note_wait(wait.map_err(PanelError::Vset)?);
        Ok(())
    }
}
