//! A panel's latched faults: reading them, clearing them, and finding the faulty string.

use backlight_core::RecoveryError;

use super::super::chip::wiring::Bd9202;
use super::super::flavour::{DelayNs, SpiDevice, maybe_async, pause};
use super::frames::{OnBus, TimedLine};
use super::wiring::Panel;
use crate::chip::enable::Switched;
use crate::duty::Duty;
use crate::error::Error;
use crate::fault::Protection;
use crate::layout::Layout;
use crate::led_pins::LedPins;
use crate::panel::error::{ErrorOf, FailureOf, FirstFailure, Outcome};
use crate::panel::fail_lines::PanelPins;
use crate::panel::master::{Changes, Dimming};
use crate::panel::power::Line;
use crate::panel::search::{Finding, Search};
use crate::panel::state::Chip;
use crate::registers::{Address, Half, PwmCnt};
use crate::wiring::{Cpudo, Outputs, running};

/// # Faults
///
/// `pins` is one [`FaultPins`](crate::FaultPins) where the chips' FAIL pins are wired together, or an
/// array with each chip's own.
#[maybe_async]
impl<C: OnBus, const N: usize, LINE: TimedLine<C>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Cycles EN of every powered chip, restores the light, waits the pins' settle time and reads
    /// them.
    ///
    /// # Errors
    /// [`Error::NotRestored`] if CPUDO is wired and shows that a chip's registers did not stick.
    pub async fn clear_latch<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
    ) -> Result<Protection, RecoveryError<ErrorOf<C, N, LINE, M>, P::Error>>
    where
        LINE::Enable: Switched,
    {
        self.state.ask_restart(|_| true);
        self.restore_all().await.map_err(RecoveryError::Driver)?;
        if self.state.is_any_powered() {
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
    ) -> Result<Protection, RecoveryError<ErrorOf<C, N, LINE, M>, P::Error>> {
        self.state.ask_each(|_, chip, _| chip.work.restart());
        self.state.forget_vset();
        self.restore_all().await.map_err(RecoveryError::Driver)?;
        if self.state.is_any_powered() {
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
    ) -> Result<Finding, RecoveryError<ErrorOf<C, N, LINE, M>, P::Error>> {
        let search = self.state.begin_search(pins);
        let Some(mut search) = search.map_err(RecoveryError::FaultPins)? else {
            self.flush().await.map_err(RecoveryError::Driver)?;
            return Ok(Finding::Unsure);
        };
        loop {
            let mut failure = FirstFailure::NONE;
            (self.prepare(&mut failure).await).map_err(RecoveryError::Driver)?;
            self.send_trial(&search, pins.least_tested(), &mut failure)
                .await;
            failure.or(()).map_err(RecoveryError::Driver)?;
            pause(delay, pins.settle_time()).await;
            let finding = self.state.end_trial(&mut search, pins);
            if let Some(finding) = finding.map_err(RecoveryError::FaultPins)? {
                self.restore_all().await.map_err(RecoveryError::Driver)?;
                return Ok(finding);
            }
        }
    }

    /// `flush` after a restart, with proof that it stuck where that can be had.
    async fn restore_all(&mut self) -> Outcome<C, N, LINE, M> {
        let mut failure = FirstFailure::NONE;
        self.prepare(&mut failure).await?;
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.restore().await;
            chip.note(index, result, &mut failure).await;
        }
        self.conclude(failure).await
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

#[maybe_async]
impl<C: OnBus, const N: usize, LINE: Line<C::En>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Shows the present trial of `search` on its chips at `duty`, and the request on all others.
    pub(super) async fn send_trial(
        &mut self,
        search: &Search,
        duty: Duty,
        failure: &mut FailureOf<C, LINE>,
    ) {
        // A trial's duty is small, so any cap is kept with the others' rises too.
        self.state.ask_scene(Changes::All);
        for (index, chip) in self.chips_that_are_up() {
            let result = if search.chips.contains(&index) {
                let lit = search.lit::<C::Outputs>(index, !chip.shadow.leds.retired());
                chip.send_trial(lit, duty).await
            } else {
                chip.send_pending().await
            };
            chip.note(index, result, failure).await;
        }
    }
}

#[maybe_async]
impl<SPI: SpiDevice, EN, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Resets the chip, and lights the pins `lit` at `duty`. The request is left pending.
    async fn send_trial<E>(
        &mut self,
        lit: LedPins,
        duty: Duty,
    ) -> Result<(), Error<SPI::Error, E>> {
        self.shadow.work.restart();
        self.clear_the_way().await?;
        let [low, high] = duty.setpwm().to_le_bytes();
        let control = [PwmCnt::RESET, PwmCnt::new(), running::<O>()];
        let control = control.map(|pwmcnt| (Address::PWMCNT, pwmcnt.into_bits()));
        for (address, data) in control {
            self.write(address, data).await.map_err(Error::Spi)?;
        }
        for pin in lit.iter() {
            for (half, data) in [(Half::Low, low), (Half::High, high)] {
                let address = Address::setpwm(pin, half);
                self.write(address, data).await.map_err(Error::Spi)?;
            }
        }
        Ok(())
    }
}
