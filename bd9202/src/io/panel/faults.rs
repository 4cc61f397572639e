//! A panel's latched faults: reading them, clearing them, and finding the faulty string.

use backlight_core::{Micros, RecoveryError};

use super::super::flavour::{DelayNs, maybe_async, pause};
use super::super::restart::{ByEn, ByReset, Restart};
use super::frames::{OnBus, StandIn, TimedLine};
use super::wiring::Panel;
use crate::chip::discharge::{Discharge, shortened};
use crate::chip::enable::Switched;
use crate::chip::shadow::Shadow;
use crate::fault::Protection;
use crate::panel::error::{ErrorOf, FirstFailure, Outcome};
use crate::panel::fail_lines::PanelPins;
use crate::panel::line::Line;
use crate::panel::master::{Changes, Dimming};
use crate::panel::search::Finding;
use crate::panel::state::Chip;

/// # Faults
///
/// `pins` is one [`FaultPins`](crate::FaultPins) where the chips' FAIL pins are wired together, or an
/// array with each chip's own.
#[maybe_async]
impl<C: OnBus, const N: usize, LINE: TimedLine<C>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Takes any VSET to 0 V, lowers EN of every powered chip and powers it up again. Then it waits the
    /// pins' settle time and reads them. Chips whose last try ended with FAIL2 low are discharged first,
    /// as in [`Bd9202::clear_latch`](crate::Bd9202::clear_latch).
    ///
    /// # Errors
    /// [`Error::NotRestored`](crate::Error::NotRestored) if CPUDO is wired and shows that a chip's
    /// registers did not stick.
    pub async fn clear_latch<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
    ) -> Result<Protection, RecoveryError<ErrorOf<C, N, LINE, M>, P::Error>>
    where
        LINE::Enable: Switched,
    {
        self.restart(ByEn, pins).await
    }

    /// [`clear_latch`](Self::clear_latch) by PWMRST, which may not clear a latch; see
    /// [`Bd9202::clear_latch_by_reset`](crate::Bd9202::clear_latch_by_reset).
    ///
    /// # Errors
    /// As for `clear_latch`.
    pub async fn clear_latch_by_reset<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<Protection, RecoveryError<ErrorOf<C, N, LINE, M>, P::Error>> {
        self.restart(ByReset(delay), pins).await
    }

    /// Finds an open or shorted string from FAIL2 alone, [retires](Self::retire) its zone, and
    /// restores the light. If the pins then show another fault, call it again.
    ///
    /// It lights groups of zones at the pins' least tested duty, even on a dimmer or blanked panel, and
    /// waits their settle time for each: at most 14 times for 32 zones and one fault. Only if no strings
    /// of a chip run does it [discharge](crate::FaultPins::with_discharge_time) the output. Where each
    /// chip has its own pins, only the first chip that shows the fault takes part. Latches are cleared
    /// by EN where there is one, so that it does not matter whether PWMRST clears them.
    ///
    /// One loose string cannot get another blamed. Shorted strings that are lit alone look healthy, so
    /// a chip with several shorts and few healthy strings can mislead it.
    ///
    /// # Errors
    /// After an error or a drop, the next call restores the light.
    #[doc(alias = "search")]
    pub async fn retire_faulty_zone<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<Finding, RecoveryError<ErrorOf<C, N, LINE, M>, P::Error>> {
        let search = self.state.begin_search(pins);
        pause(delay, self.leftover_time()).await;
        let Some(mut search) = search.map_err(RecoveryError::FaultPins)? else {
            self.flush().await.map_err(RecoveryError::Driver)?;
            return Ok(Finding::Unsure);
        };
        loop {
            let trial = |chip, shadow: &Shadow| search.duties::<C::Outputs>(chip, shadow);
            let left = self.show(trial, search.time(pins.settle_time())).await;
            pause(delay, left.map_err(RecoveryError::Driver)?).await;
            let end = self.state.end_trial(&mut search, pins);
            if let Some(end) = end.map_err(RecoveryError::FaultPins)? {
                self.restore_all().await.map_err(RecoveryError::Driver)?;
                return Ok(end.into());
            }
        }
    }

    /// Restarts the powered chips, twice if a discharge is advised, and reads the pins.
    async fn restart<BY: Restart, P: PanelPins<N>>(
        &mut self,
        mut by: BY,
        pins: &mut P,
    ) -> Result<Protection, RecoveryError<ErrorOf<C, N, LINE, M>, P::Error>> {
        self.ask_restart::<BY>();
        self.state.forget_vset();
        if !BY::CYCLES_EN {
            // Without EN, `prepare` has no delay for this.
            let leftover = self.leftover_time();
            self.pause_by(&mut by, leftover).await;
        }
        let discharge = self.begin_discharge(pins.discharge()).await;
        if let Some(time) = discharge.map_err(RecoveryError::Driver)? {
            self.pause_by(&mut by, time).await;
            self.ask_restart::<BY>();
        }
        self.restore_all().await.map_err(RecoveryError::Driver)?;
        if self.state.is_any_powered() {
            self.pause_by(&mut by, pins.settle_time()).await;
        }
        (self.state.read_after_restart(pins)).map_err(RecoveryError::FaultPins)
    }

    fn ask_restart<BY: Restart>(&mut self) {
        if BY::CYCLES_EN {
            self.state.ask_restart(|_| true);
        } else {
            self.state.ask_each(|_, chip, _| chip.work.restart());
        }
    }

    async fn pause_by(&mut self, by: &mut impl Restart, time: Micros) {
        if let Some(chip) = self.state.chips.first_mut() {
            by.pause(self.state.line.of_mut(chip.parts_mut().1), time)
                .await;
        }
    }

    /// Starts a discharge on the chips for which one is advised, and gives its time. A restart must
    /// precede it, and another follow.
    async fn begin_discharge(
        &mut self,
        discharge: Discharge,
    ) -> Result<Option<Micros>, ErrorOf<C, N, LINE, M>> {
        let Some(time) = self.state.discharge_time(discharge) else {
            return Ok(None);
        };
        let chips = self.state.chips.each_ref().map(C::discharging);
        let stand_in = |index: usize, shadow: &Shadow| {
            discharge.time_for::<C::Outputs>(shadow)?;
            let is_advised = chips.get(index)?.is_advised();
            is_advised.then(|| shortened::<C::Outputs>(shadow, discharge.duty))
        };
        self.show(stand_in, time).await.map(Some)
    }

    /// `flush` with a stand-in. Its duties are small, so any cap is kept with the others' rises too.
    ///
    /// It gives what is left of the `time` for which that is to stand. The wait for VSET may take up to
    /// a tenth, so that a call with many restarts keeps to its longest wait.
    async fn show(
        &mut self,
        stand_in: impl StandIn<C>,
        time: Micros,
    ) -> Result<Micros, ErrorOf<C, N, LINE, M>> {
        let mut failure = FirstFailure::NONE;
        self.prepare_chips(&mut failure).await?;
        let spent = self.wait_for_vset().await.min(time.get() / 10);
        self.state.ask_scene(Changes::All);
        self.send_pending(stand_in, &mut failure).await;
        failure.or(Micros::new(time.get().saturating_sub(spent)))
    }

    /// `flush` after a restart, with proof that it stuck where that can be had.
    async fn restore_all(&mut self) -> Outcome<C, N, LINE, M> {
        let mut failure = FirstFailure::NONE;
        self.prepare(&mut failure).await?;
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.restore().await;
            chip.note(index, result, &mut failure).await;
        }
        self.conclude(failure).await.map(drop)
    }
}

impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// What the chips' FAIL pins show between them.
    ///
    /// # Errors
    /// A pin could not be read.
    pub fn protection<P: PanelPins<N>>(&self, pins: &mut P) -> Result<Protection, P::Error> {
        if self.state.is_any_powered() {
            pins.read_chips(0..N)
        } else {
            Ok(Protection::NotObservable)
        }
    }
}
