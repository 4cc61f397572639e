//! A look at the registers of one of a panel's chips.

use super::super::flavour::maybe_async;
use super::frames::OnBus;
use super::supervised::SupervisedPanel;
use super::wiring::Panel;
use crate::error::Error;
use crate::panel::error::{ErrorOf, FirstFailure, PanelError};
use crate::panel::line::Line;
use crate::panel::master::{Dimming, Master};
use crate::panel::vset::Current;
use crate::panel::zone::ChipIndex;
use crate::wiring::ReadBack;

/// # For service
#[maybe_async]
impl<C: OnBus<Cpudo = ReadBack>, const N: usize, LINE: Line<C::En>, M: Dimming<N>>
    Panel<C, N, LINE, M>
{
    /// Reads all 18 registers of one chip as it holds them, with no write and no wait; see
    /// [`Bd9202::dump_registers`](crate::Bd9202::dump_registers). Another chip that has failed does not
    /// prevent it.
    ///
    /// # Errors
    /// Before any I/O: [`PanelError::NoSuchChip`], or [`Error::PoweredDown`] or [`Error::NotReady`] for
    /// this chip. A transfer that was dropped on any chip gives the last.
    pub async fn dump_registers(
        &mut self,
        chip: ChipIndex,
    ) -> Result<[u8; 18], ErrorOf<C, N, LINE, M>> {
        let (chips, line) = (&mut self.state.chips, &self.state.line);
        let is_bus_busy = chips.iter_mut().any(|any| any.driver().may_be_shifting());
        let missing = || PanelError::NoSuchChip(chip);
        let driver = chips.get_mut(chip.get()).ok_or_else(missing)?.driver();
        let refused = |error| PanelError::Chip(chip, error);
        driver
            .check_readable(line.of(&driver.en))
            .map_err(refused)?;
        if is_bus_busy {
            return Err(refused(Error::NotReady));
        }

        // A chip whose select was left asserted would answer too. If it cannot be released, that is for
        // the next call that writes to report.
        let mut unreported = FirstFailure::<_, LINE::Error>::NONE;
        for (index, any) in (0..N).zip(chips.iter_mut().map(C::driver)) {
            let closed = any.close_cut_frame().await;
            any.note(index, closed, &mut unreported).await;
        }

        let mut failure = FirstFailure::NONE;
        let driver = chips.get_mut(chip.get()).ok_or_else(missing)?.driver();
        let registers = driver.dump().await;
        let registers = driver.note(chip.get(), registers, &mut failure).await;
        failure.or(registers.unwrap_or_default())
    }
}

#[maybe_async]
impl<C: OnBus<Cpudo = ReadBack>, const N: usize, LINE: Line<C::En>, V: Current>
    SupervisedPanel<C, N, LINE, V>
{
    /// Reads one chip's registers; see [`Panel::dump_registers`]. Unlike the other calls here, it uses
    /// the bus at once. During a search it shows the duties of the present trial.
    ///
    /// # Errors
    /// As for the panel.
    pub async fn dump_registers(
        &mut self,
        chip: ChipIndex,
    ) -> Result<[u8; 18], ErrorOf<C, N, LINE, Master<N, V>>> {
        self.panel.dump_registers(chip).await
    }
}
