//! The passes over a panel's chips, of which every call is made:
//!
//! ```text
//! prepare:   the scene's duties are asked for, VSET falls, EN moves, cut frames are closed
//! then:      the call's own pass over the chips that are up
//! conclude:  under a cap the rising duties follow, and VSET rises
//! ```

use backlight_core::{Instant, Micros, Millis, Progress};

use super::chip::Bd9202;
use super::enable::{EnablePin, Pause};
use super::flavour::{CAN_BE_DROPPED, SpiDevice, maybe_async};
use super::panel::Panel;
use crate::containment::Searching;
use crate::duty::Duty;
use crate::enable::{Line, Supply};
use crate::error::Error;
use crate::fault::Health;
use crate::layout::Layout;
use crate::master::{Changes, Dimming};
use crate::panel_error::{FirstFailure, PanelError};
use crate::pending::Bus;
use crate::search::Search;
use crate::vset::Current;
use crate::wiring::{Cpudo, Outputs};

/// The passes that wait.
#[maybe_async]
impl<SPI, EN, O, R, L, const N: usize, LINE, M> Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, M>
where
    SPI: SpiDevice,
    O: Outputs,
    R: Cpudo,
    L: Layout,
    LINE: Line<EN, Enable: EnablePin>,
    M: Dimming<N>,
{
    /// Brings every chip in line with the request, and returns how long it has waited.
    pub(super) async fn flush(
        &mut self,
    ) -> Result<Micros, PanelError<SPI::Error, LINE::Error, M::Error>> {
        let mut failure = FirstFailure::NONE;
        let waited = self.prepare(&mut failure).await?;
        self.send_pending(&mut failure).await;
        self.conclude(failure).await.map(|()| waited)
    }

    /// Returns how long it has waited. A chip's failure goes to `failure`, and does not end the call.
    pub(super) async fn prepare(
        &mut self,
        failure: &mut FirstFailure<SPI::Error, LINE::Error, M::Error>,
    ) -> Result<Micros, PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.begin_scene()?;
        let mut waited = 0_u32;
        // EN has two waits. A line that fails is left for the next call.
        for _ in 0..2 {
            let mut longest = None;
            self.ask_each(|index, _, en| match en.advance() {
                Ok(time) => longest = longest.max(time),
                Err(error) => failure.note(index, Error::En(error)),
            });
            let Some(time) = longest else { break };
            self.pause(time).await;
            self.ask_each(|_, _, en| en.waited());
            waited = waited.saturating_add(time.get());
        }
        self.close_cut_frames(failure).await;
        Ok(Micros::new(waited))
    }

    /// Waits on the delay of the first chip's EN.
    pub(super) async fn pause(&mut self, time: Micros) {
        if let Some(chip) = self.chips.first_mut() {
            self.line.of_mut(&mut chip.en).pause(time).await;
        }
    }
}

/// The passes that do not wait.
#[maybe_async]
impl<SPI, EN, O, R, L, const N: usize, LINE, M> Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, M>
where
    SPI: SpiDevice,
    O: Outputs,
    R: Cpudo,
    L: Layout,
    LINE: Line<EN>,
    M: Dimming<N>,
{
    /// All the passes, by the caller's clock. While EN waits, no frame is sent.
    pub(super) async fn step(
        &mut self,
        now: Instant,
        searching: Option<&Searching>,
    ) -> Result<Progress, PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.begin_scene()?;
        let mut failure = FirstFailure::NONE;
        let (mut wait, mut is_any_up): (Option<Millis>, _) = (None, false);
        self.ask_each(|index, _, en| match en.step(now) {
            Ok(Some(left)) => wait = Some(wait.map_or(left, |other| other.min(left))),
            Ok(None) => is_any_up |= en.is_up(),
            Err(error) => failure.note(index, Error::En(error)),
        });
        match wait {
            Some(left) if is_any_up => return failure.0.map(|()| Progress::Busy(left)),
            Some(left) => return failure.0.map(|()| Progress::Starting(left)),
            None => self.close_cut_frames(&mut failure).await,
        }
        if let Some(Searching { search, duty, .. }) = searching {
            self.send_trial(search, *duty, &mut failure).await;
            return failure.0.map(|()| Progress::Done);
        }
        let mut progress = Progress::Done;
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.serve().await;
            if chip.note(index, result, &mut failure).await == Some(Health::Restored) {
                progress = Progress::Restored;
            }
        }
        self.conclude(failure).await.map(|()| progress)
    }

    /// The part of a master level's work that comes before EN and the frames.
    pub(super) fn begin_scene(
        &mut self,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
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

    /// The rest of that work, and the call's result.
    pub(super) async fn conclude(
        &mut self,
        mut failure: FirstFailure<SPI::Error, LINE::Error, M::Error>,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        if self.is_capped() {
            self.ask_scene(Changes::All);
            self.send_pending(&mut failure).await;
        }
        if self.is_any_powered()
            && let Some(master) = self.dimming.master_mut()
        {
            let raised = master.vset.raise(master.scene.level);
            return failure.0.and(raised.map_err(PanelError::Vset));
        }
        failure.0
    }

    /// A chip whose select was left asserted would hear the others' frames, so this comes first.
    pub(super) async fn close_cut_frames(
        &mut self,
        failure: &mut FirstFailure<SPI::Error, LINE::Error, M::Error>,
    ) {
        // The bits and answers that a drop leaves on the bus can reach any of the chips.
        let was_dropped = |chip: &Bd9202<_, _, _, _, _>| chip.shadow.status.bus() == Bus::Dropped;
        if CAN_BE_DROPPED && self.chips.iter().any(was_dropped) {
            self.shadows()
                .for_each(|shadow| shadow.status.set_bus(Bus::Dropped));
        }
        for (index, chip) in (0..N).zip(&mut self.chips) {
            let result = chip.close_cut_frame().await;
            chip.note(index, result, failure).await;
        }
    }

    pub(super) async fn send_pending(
        &mut self,
        failure: &mut FirstFailure<SPI::Error, LINE::Error, M::Error>,
    ) {
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.send_pending().await;
            chip.note(index, result, failure).await;
        }
    }

    /// Checks each chip, and marks those that it restores.
    pub(super) async fn verify(
        &mut self,
        failure: &mut FirstFailure<SPI::Error, LINE::Error, M::Error>,
    ) -> Health {
        let mut health = Health::Intact;
        self.shadows()
            .for_each(|shadow| shadow.status.set_restored(false));
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.verify().await;
            if chip.note(index, result, failure).await == Some(Health::Restored) {
                chip.shadow.status.set_restored(true);
                health = Health::Restored;
            }
        }
        health
    }

    /// Shows the present trial of `search` on its chips at `duty`, and the request on all others.
    pub(super) async fn send_trial(
        &mut self,
        search: &Search,
        duty: Duty,
        failure: &mut FirstFailure<SPI::Error, LINE::Error, M::Error>,
    ) {
        // A trial's duty is small, so any cap is kept with the others' rises too.
        self.ask_scene(Changes::All);
        for (index, chip) in self.chips_that_are_up() {
            let result = if search.chips.contains(&index) {
                let lit = search.lit::<O>(index, !chip.shadow.retired());
                chip.send_trial(lit, duty).await
            } else {
                chip.send_pending().await
            };
            chip.note(index, result, failure).await;
        }
    }

    /// The chips that may be clocked. One whose cut frame could not be closed has failed already.
    pub(super) fn chips_that_are_up(
        &mut self,
    ) -> impl Iterator<Item = (usize, &mut Bd9202<SPI, EN, O, R, L>)> {
        let line = &self.line;
        (0..N).zip(&mut self.chips).filter(move |(_, chip)| {
            line.of(&chip.en).is_up() && matches!(chip.shadow.status.bus(), Bus::Idle | Bus::Closed)
        })
    }

    fn is_capped(&self) -> bool {
        let master = self.dimming.master();
        master.is_some_and(|master| master.scene.cap != Duty::FULL)
    }
}

#[maybe_async]
impl<SPI: SpiDevice, EN, O, R, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Passes a chip's `result` on. After a failure it releases the chip's select before the next
    /// chip is served. A failed attempt can itself leave the select asserted, so there are two.
    pub(super) async fn note<T, E, V>(
        &mut self,
        index: usize,
        result: Result<T, Error<SPI::Error, E>>,
        failure: &mut FirstFailure<SPI::Error, E, V>,
    ) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(error) => failure.note(index, error),
        }
        if self.close_cut_frame::<E>().await.is_err() {
            let _ = self.close_cut_frame::<E>().await;
        }
        None
    }
}
