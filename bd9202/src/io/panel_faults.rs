//! A panel's latched faults: reading them, clearing them, and finding the faulty string.

use backlight_core::RecoveryError;

use super::chip::Bd9202;
use super::enable::EnablePin;
use super::flavour::{DelayNs, SpiDevice, maybe_async, pause};
use super::panel::Panel;
use crate::enable::{Line, Switched};
use crate::fault::Protection;
use crate::layout::Layout;
use crate::master::Dimming;
use crate::panel_error::{FirstFailure, PanelError};
use crate::panel_pins::PanelPins;
use crate::search::{Finding, Search};
use crate::shadow::Shadow;
use crate::wiring::{Cpudo, Outputs, pins_of};

/// The result of a call that restarts the chips and then reads the pins.
type Recovery<T, S, E, V, P> = Result<T, RecoveryError<PanelError<S, E, V>, P>>;

/// # Faults
///
/// `pins` is one [`FaultPins`](crate::FaultPins) where the chips' FAIL pins are wired together, or an
/// array with each chip's own.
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
    /// Cycles EN of every powered chip, restores the light, waits the pins' settle time and reads
    /// them.
    ///
    /// # Errors
    /// [`Error::NotRestored`](crate::Error::NotRestored) if CPUDO is wired and shows that a chip's
    /// registers did not stick.
    pub async fn clear_latch<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
    ) -> Recovery<Protection, SPI::Error, LINE::Error, M::Error, P::Error>
    where
        LINE::Enable: Switched,
    {
        self.ask_restart(|_| true);
        self.restore_all().await.map_err(RecoveryError::Driver)?;
        if self.is_any_powered() {
            self.pause(pins.settle_time()).await;
        }
        self.protection(pins).map_err(RecoveryError::FaultPins)
    }

    /// [`clear_latch`](Self::clear_latch) by PWMRST, which may not clear a latch; see
    /// [`Bd9202::clear_latch_by_reset`].
    ///
    /// # Errors
    /// As for `clear_latch`.
    pub async fn clear_latch_by_reset<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
        delay: &mut impl DelayNs,
    ) -> Recovery<Protection, SPI::Error, LINE::Error, M::Error, P::Error> {
        self.shadows().for_each(Shadow::restart);
        self.forget_vset();
        self.restore_all().await.map_err(RecoveryError::Driver)?;
        if self.is_any_powered() {
            pause(delay, pins.settle_time()).await;
        }
        self.protection(pins).map_err(RecoveryError::FaultPins)
    }

    /// Finds an open or shorted string from FAIL2 alone, [retires](Self::retire) its zone, and
    /// restores the light. If the pins then show another fault, call it again.
    ///
    /// It lights groups of zones dimly, even on a blanked panel, and waits the pins' settle time for
    /// each: at most 8 times for 32 zones and one fault. Where each chip has its own pins, only the
    /// first chip that shows the fault takes part. Latches are cleared by EN where there is one, so
    /// that it does not matter whether PWMRST clears them.
    ///
    /// Two shorted strings that are lit alone look healthy, so a chip with several shorts and few
    /// healthy strings can mislead it.
    ///
    /// # Errors
    /// After an error or a drop, the next call restores the light.
    #[doc(alias = "search")]
    pub async fn retire_faulty_zone<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
        delay: &mut impl DelayNs,
    ) -> Recovery<Finding, SPI::Error, LINE::Error, M::Error, P::Error> {
        let Some(mut search) = self.begin_search(pins).map_err(RecoveryError::FaultPins)? else {
            self.flush().await.map_err(RecoveryError::Driver)?;
            return Ok(Finding::Unsure);
        };
        loop {
            let mut failure = FirstFailure::NONE;
            (self.prepare(&mut failure).await).map_err(RecoveryError::Driver)?;
            self.send_trial(&search, pins.least_tested(), &mut failure)
                .await;
            failure.0.map_err(RecoveryError::Driver)?;
            pause(delay, pins.settle_time()).await;
            let finding = self.end_trial(&mut search, pins);
            if let Some(finding) = finding.map_err(RecoveryError::FaultPins)? {
                self.restore_all().await.map_err(RecoveryError::Driver)?;
                return Ok(finding);
            }
        }
    }

    /// `flush` after a restart, with proof that it stuck where that can be had.
    async fn restore_all(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        let mut failure = FirstFailure::NONE;
        self.prepare(&mut failure).await?;
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.restore().await;
            chip.note(index, result, &mut failure).await;
        }
        self.conclude(failure).await
    }
}

impl<SPI, EN, O: Outputs, R, L, const N: usize, LINE: Line<EN>, M: Dimming<N>>
    Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, M>
{
    /// What the chips' FAIL pins show between them.
    ///
    /// # Errors
    /// A pin could not be read.
    pub fn protection<P: PanelPins<N>>(&self, pins: &mut P) -> Result<Protection, P::Error> {
        if self.is_any_powered() {
            pins.read_chips(0..N)
        } else {
            Ok(Protection::NotObservable)
        }
    }

    /// Starts a search among the chips of the first line whose FAIL2 is low, or else among all.
    /// `None` if FAIL2 could tell nothing.
    fn begin_search<P: PanelPins<N>>(&mut self, pins: &mut P) -> Result<Option<Search>, P::Error> {
        if !(P::HAS_FAIL2 && self.is_any_powered()) {
            return Ok(None);
        }
        let mut chips = 0..N;
        for line in (0..P::COUNT).rev() {
            if pins.read(line)?.is_fail2_low() {
                chips = P::chips_on(line);
            }
        }
        self.ask_restart(|chip| chips.contains(&chip));
        Ok(Some(Search::new::<O>(chips)))
    }

    /// Reads the result of a trial, and asks for any latch to be cleared. At the end of the search it
    /// retires the zone that was found.
    pub(super) fn end_trial<P: PanelPins<N>>(
        &mut self,
        search: &mut Search,
        pins: &mut P,
    ) -> Result<Option<Finding>, P::Error> {
        let shown = pins.read_chips(search.chips.clone())?;
        if shown.is_fault() {
            self.ask_restart(|chip| search.chips.contains(&chip));
        }
        if shown.is_fail1_low() {
            return Ok(Some(Finding::Unsure));
        }
        let finding = search.note::<O>(shown.is_fail2_low(), |chip| self.live_pins(chip));
        if let Some(Finding::Retired(zone)) = finding
            && let Some(shadow) = self.shadow_of(zone)
        {
            shadow.set_retired(shadow.retired() | pins_of::<O>(zone.channel::<O>()));
        }
        Ok(finding)
    }
}
