//! The passes over a panel's chips, of which every call is made:
//!
//! ```text
//! prepare:   the scene's duties are asked for, VSET falls, EN moves, cut frames are closed
//! then:      the call's own pass over the chips that are up
//! conclude:  under a cap the rising duties follow, and VSET rises
//! ```

use backlight_core::{Instant, Micros, Progress};

use super::super::chip::enable::{EnablePin, Pause};
use super::super::chip::wiring::Bd9202;
use super::super::flavour::{CAN_BE_DROPPED, SpiDevice, maybe_async};
use super::wiring::Panel;
use crate::chip::enable::Supply;
use crate::chip::pending::Bus;
use crate::error::Error;
use crate::fault::Health;
use crate::layout::Layout;
use crate::panel::error::{ErrorOf, FailureOf, FirstFailure, Outcome, PanelError};
use crate::panel::master::{Changes, Dimming};
use crate::panel::power::Line;
use crate::panel::state::Chip;
use crate::wiring::{Cpudo, Outputs};

/// A [`Chip`] whose bus is of this flavour.
pub trait OnBus: Chip<Spi: SpiDevice, Cpudo: Cpudo> {
    type Layout: Layout;

    fn driver(&mut self) -> &mut DriverOf<Self>;
}

type DriverOf<C> = Bd9202<
    <C as Chip>::Spi,
    <C as Chip>::En,
    <C as Chip>::Outputs,
    <C as Chip>::Cpudo,
    <C as OnBus>::Layout,
>;

impl<SPI: SpiDevice, EN, O: Outputs, R: Cpudo, L: Layout> OnBus for Bd9202<SPI, EN, O, R, L> {
    type Layout = L;

    fn driver(&mut self) -> &mut Self {
        self
    }
}

/// A [`Line`] whose waits can be sat out.
pub trait TimedLine<C: Chip>: Line<C::En, Enable: EnablePin> {}

impl<C: Chip, LINE: Line<C::En, Enable: EnablePin>> TimedLine<C> for LINE {}

/// The passes that wait.
#[maybe_async]
impl<C: OnBus, const N: usize, LINE: TimedLine<C>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Brings every chip in line with the request, and returns how long it has waited.
    pub(super) async fn flush(&mut self) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        let mut failure = FirstFailure::NONE;
        let waited = self.prepare(&mut failure).await?;
        self.send_pending(&mut failure).await;
        self.conclude(failure).await.map(|()| waited)
    }

    /// Returns how long it has waited. A chip's failure goes to `failure`, and does not end the call.
    pub(super) async fn prepare(
        &mut self,
        failure: &mut FailureOf<C, LINE>,
    ) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        self.state.begin_scene()?;
        let mut waited = 0_u32;
        // EN has two waits. A line that fails is left for the next call.
        for _ in 0..2 {
            let mut longest = None;
            self.state.ask_each(|index, _, en| match en.advance() {
                Ok(time) => longest = longest.max(time),
                Err(error) => failure.note(index, Error::En(error)),
            });
            let Some(time) = longest else { break };
            self.pause(time).await;
            self.state.ask_each(|_, _, en| en.waited());
            waited = waited.saturating_add(time.get());
        }
        self.close_cut_frames(failure).await;
        Ok(Micros::new(waited))
    }

    /// Waits on the delay of the first chip's EN.
    pub(super) async fn pause(&mut self, time: Micros) {
        if let Some(chip) = self.state.chips.first_mut() {
            self.state.line.of_mut(chip.parts_mut().1).pause(time).await;
        }
    }
}

/// The passes that do not wait.
#[maybe_async]
impl<C: OnBus, const N: usize, LINE: Line<C::En>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// `prepare` by the caller's clock. It names any wait, during which no frame may be sent.
    pub(super) async fn prepare_at(
        &mut self,
        now: Instant,
        failure: &mut FailureOf<C, LINE>,
    ) -> Result<Option<Progress>, ErrorOf<C, N, LINE, M>> {
        self.state.begin_scene()?;
        let wait = self.state.step_en(now, failure);
        if wait.is_none() {
            self.close_cut_frames(failure).await;
        }
        Ok(wait)
    }

    /// The rest of a supervisor's step: the pending work, and any check that is due.
    pub(super) async fn serve(
        &mut self,
        mut failure: FailureOf<C, LINE>,
    ) -> Result<Progress, ErrorOf<C, N, LINE, M>> {
        let mut progress = Progress::Done;
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.serve().await;
            if chip.note(index, result, &mut failure).await == Some(Health::Restored) {
                progress = Progress::Restored;
            }
        }
        self.conclude(failure).await.map(|()| progress)
    }

    /// The rest of a master level's work, and the call's result.
    pub(super) async fn conclude(
        &mut self,
        mut failure: FailureOf<C, LINE>,
    ) -> Outcome<C, N, LINE, M> {
        if self.state.is_capped() {
            self.state.ask_scene(Changes::All);
            self.send_pending(&mut failure).await;
        }
        let raised = self.state.end_scene();
        failure.or(()).and(raised.map_err(PanelError::Vset))
    }

    /// A chip whose select was left asserted would hear the others' frames, so this comes first.
    async fn close_cut_frames(&mut self, failure: &mut FailureOf<C, LINE>) {
        // The bits and answers that a drop leaves on the bus can reach any of the chips.
        let was_dropped = |chip: &C| chip.shadow().status.bus() == Bus::Dropped;
        if CAN_BE_DROPPED && self.state.chips.iter().any(was_dropped) {
            for shadow in self.state.shadows() {
                shadow.status.set_bus(Bus::Dropped);
            }
        }
        for (index, chip) in (0..N).zip(self.state.chips.iter_mut().map(C::driver)) {
            let result = chip.close_cut_frame().await;
            chip.note(index, result, failure).await;
        }
    }

    async fn send_pending(&mut self, failure: &mut FailureOf<C, LINE>) {
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.send_pending().await;
            chip.note(index, result, failure).await;
        }
    }

    /// Checks each chip, and marks those that it restores.
    pub(super) async fn verify(&mut self, failure: &mut FailureOf<C, LINE>) -> Health {
        let mut health = Health::Intact;
        for shadow in self.state.shadows() {
            shadow.status.set_restored(false);
        }
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.verify().await;
            if chip.note(index, result, failure).await == Some(Health::Restored) {
                chip.shadow.status.set_restored(true);
                health = Health::Restored;
            }
        }
        health
    }

    /// The chips that may be clocked. One whose cut frame could not be closed has failed already.
    pub(super) fn chips_that_are_up(&mut self) -> impl Iterator<Item = (usize, &mut DriverOf<C>)> {
        let line = &self.state.line;
        let chips = self.state.chips.iter_mut().map(C::driver);
        (0..N).zip(chips).filter(move |(_, chip)| {
            line.of(&chip.en).is_up() && matches!(chip.shadow.status.bus(), Bus::Idle | Bus::Closed)
        })
    }
}

#[maybe_async]
impl<SPI: SpiDevice, EN, O, R, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Passes a chip's `result` on. After a failure it releases the chip's select before the next
    /// chip is served. A failed attempt can itself leave the select asserted, so there are two.
    pub(super) async fn note<T, E>(
        &mut self,
        index: usize,
        result: Result<T, Error<SPI::Error, E>>,
        failure: &mut FirstFailure<SPI::Error, E>,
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
