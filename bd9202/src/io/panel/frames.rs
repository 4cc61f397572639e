//! The passes over a panel's chips, of which every call is made:
//!
//! ```text
//! prepare:   the scene's duties are asked for, EN moves, VSET falls or starts, cut frames are closed
//! then:      the call's own pass over the chips that are up
//! conclude:  under a cap the rising duties follow, and VSET rises once the falls show
//! ```

use backlight_core::Micros;

use super::super::chip::enable::{EnablePin, Pause};
use super::super::chip::wiring::Bd9202;
use super::super::flavour::{CAN_BE_DROPPED, SpiDevice, maybe_async};
use super::wiring::Panel;
use crate::chip::enable::{Reach, Supply};
use crate::chip::pending::Bus;
use crate::chip::shadow::Shadow;
use crate::error::Error;
use crate::layout::Layout;
use crate::panel::error::{ErrorOf, FailureOf, FirstFailure, PanelError};
use crate::panel::line::Line;
use crate::panel::master::{Changes, Dimming};
use crate::panel::state::{Chip, Duties};
use crate::panel::vset::Current;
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

/// Gives the duties that the chip with this index is to show in place of the request, if any.
pub(super) trait StandIn<C: Chip>: Fn(usize, &Shadow) -> Option<Duties<C>> + Copy {}

impl<C: Chip, F: Fn(usize, &Shadow) -> Option<Duties<C>> + Copy> StandIn<C> for F {}

const fn no_stand_in<T>(_: usize, _: &Shadow) -> Option<T> {
    None
}

/// The passes that wait.
#[maybe_async]
impl<C: OnBus, const N: usize, LINE: TimedLine<C>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Brings every chip in line with the request, and returns how long it has waited.
    pub(super) async fn flush(&mut self) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        let mut failure = FirstFailure::NONE;
        let waited = self.prepare(&mut failure).await?;
        self.send_pending(no_stand_in, &mut failure).await;
        let more = self.conclude(failure).await?;
        Ok(Micros::new(waited.get().saturating_add(more.get())))
    }

    /// Returns how long it has waited. A chip's failure goes to `failure`, and does not end the call.
    pub(super) async fn prepare(
        &mut self,
        failure: &mut FailureOf<C, LINE>,
    ) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        let waited = self.prepare_chips(failure).await?.get();
        Ok(Micros::new(
            waited.saturating_add(self.wait_for_vset().await),
        ))
    }

    /// Lets VSET rise from 0 V, if it must. It returns the microseconds waited.
    pub(super) async fn wait_for_vset(&mut self) -> u32 {
        let Some((time, _)) = self.state.vset_start() else {
            return 0;
        };
        let waited = self.pause(time).await;
        self.state.set_vset_starting(false);
        waited
    }

    /// All of `prepare` but that wait.
    pub(super) async fn prepare_chips(
        &mut self,
        failure: &mut FailureOf<C, LINE>,
    ) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        let waited = self.move_outputs(failure).await;
        self.after_outputs(waited, failure).await
    }

    /// Moves EN and lowers VSET, and returns how long it has waited.
    async fn move_outputs(
        &mut self,
        failure: &mut FailureOf<C, LINE>,
    ) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        let leftover = self.leftover_time();
        let mut waited = self.pause(leftover).await;
        self.state.begin_scene()?;
        // EN has two waits. A line that fails is left for the next call.
        for _ in 0..2 {
            let mut longest = None;
            self.state.ask_each(|index, _, en| match en.advance() {
                Ok(time) => longest = longest.max(time),
                Err(error) => failure.note(index, Error::En(error)),
            });
            let Some(time) = longest else { break };
            waited = waited.saturating_add(self.pause(time).await);
            self.state.ask_each(|_, _, en| en.waited());
        }
        self.state.lower_vset().map_err(PanelError::Vset)?;
        Ok(Micros::new(waited))
    }

    /// The rest of a master level's work. It gives the call's result, and how long it has waited.
    pub(super) async fn conclude(
        &mut self,
        mut failure: FailureOf<C, LINE>,
    ) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        self.send_rises(no_stand_in, &mut failure).await;
        let mut waited = 0_u32;
        let mut due = self.state.raise_vset(Current::raise);
        while let Ok(Some(time)) = due {
            waited = waited.saturating_add(self.pause(time).await);
            due = self.state.raise_vset(Current::raise_after_wait);
        }
        failure.or(())?;
        due.map(|_| Micros::new(waited)).map_err(PanelError::Vset)
    }

    /// Waits on the delay of the first chip's EN, if there is one. It returns the microseconds waited.
    pub(super) async fn pause(&mut self, time: Micros) -> u32 {
        match self.state.chips.first_mut() {
            Some(chip) if LINE::Enable::is_wired() => {
                self.state.line.of_mut(chip.parts_mut().1).pause(time).await;
                time.get()
            }
            _ => 0,
        }
    }
}

/// The passes that do not wait.
#[maybe_async]
impl<C: OnBus, const N: usize, LINE: Line<C::En>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Readies the chips, and passes on how the moves of EN and VSET went. Where one could not move, the
    /// bus does its work as far as it can.
    pub(super) async fn after_outputs<T>(
        &mut self,
        moved: Result<T, ErrorOf<C, N, LINE, M>>,
        failure: &mut FailureOf<C, LINE>,
    ) -> Result<T, ErrorOf<C, N, LINE, M>> {
        let has_vset_failed = match moved {
            Ok(_) => false,
            Err(PanelError::Vset(_)) => true,
            Err(_) => return moved,
        };
        self.ready_chips(failure).await;
        if has_vset_failed || self.state.is_any_stuck() {
            let most = self.state.ask_scene_without_vset();
            let line = &self.state.line;
            for (index, chip) in (0..N).zip(self.state.chips.iter_mut().map(C::driver)) {
                let en = line.of(&chip.en);
                if en.reach() == Reach::Stuck || (has_vset_failed && en.reach() == Reach::Running) {
                    let result = chip.do_without_en(most.min(en.power())).await;
                    chip.note(index, result, failure).await;
                }
            }
        }
        moved
    }

    /// Under a cap, the duties that rise follow those that fall.
    pub(super) async fn send_rises(
        &mut self,
        stand_in: impl StandIn<C>,
        failure: &mut FailureOf<C, LINE>,
    ) {
        if (self.state.dimming.master()).is_some_and(|master| master.scene.is_capped()) {
            self.state.ask_scene(Changes::All);
            self.send_pending(stand_in, failure).await;
        }
    }

    /// The longest of [any chip's](Bd9202::leftover_time).
    pub(super) fn leftover_time(&mut self) -> Micros {
        let times = self
            .state
            .chips
            .iter_mut()
            .map(|chip| chip.driver().leftover_time());
        times.fold(Micros::new(0), Micros::max)
    }

    /// Readies each chip for its frames. One whose select was left asserted would hear the others'.
    async fn ready_chips(&mut self, failure: &mut FailureOf<C, LINE>) {
        // The bits and answers that a drop leaves on the bus can reach any of the chips.
        let was_dropped = |chip: &C| chip.shadow().status.bus() == Bus::Dropped;
        if CAN_BE_DROPPED && self.state.chips.iter().any(was_dropped) {
            (self.state).ask_each(|_, chip, _| chip.status.set_bus(Bus::Dropped));
        }
        for (index, chip) in (0..N).zip(self.state.chips.iter_mut().map(C::driver)) {
            chip.shadow.complete_work();
            let result = chip.close_cut_frame().await;
            chip.note(index, result, failure).await;
        }
    }

    pub(super) async fn send_pending(
        &mut self,
        stand_in: impl StandIn<C>,
        failure: &mut FailureOf<C, LINE>,
    ) {
        for (index, chip) in self.chips_that_are_up() {
            let result = match stand_in(index, &chip.shadow) {
                Some(duties) => chip.send_stand_in(duties).await,
                None => chip.send_pending().await,
            };
            chip.note(index, result, failure).await;
        }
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
    #[inline]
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
