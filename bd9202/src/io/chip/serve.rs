//! One chip's frames in a supervisor's step: the pending work, and the check for a wipe.

use super::super::flavour::{SpiDevice, maybe_async};
use super::wiring::Bd9202;
use crate::chip::health::Served;
use crate::error::Error;
use crate::layout::Layout;
use crate::wiring::{Cpudo, Outputs};

#[maybe_async]
impl<SPI: SpiDevice, EN, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Does the pending work, and then the check that a supervisor has asked for, if any. A check that
    /// finds a wipe stays due until a later call has restored the chip.
    pub(crate) async fn serve<E>(&mut self) -> Result<Served, Error<SPI::Error, E>> {
        let must_check = R::WIRED && self.shadow.status.check_is_due();
        if must_check && self.shadow.status.witness_overwritten() {
            self.shadow.status.set_witness_overwritten(false);
            self.shadow.work.refresh();
        }
        match self.send_pending().await {
            // The link test may have met a wrong reading.
            Err(Error::Link(_)) => self.send_pending().await?,
            sent => sent?,
        }
        if !must_check {
            return Ok(Served::InStep);
        }
        let was_wiped = self.shadow.status.restored();
        let holds = self.witness_surely_holds(was_wiped).await;
        match (holds.map_err(Error::Spi)?, was_wiped) {
            (true, _) => self.shadow.status.set_check_is_due(false),
            (false, false) => {
                self.shadow.status.set_restored(true);
                self.shadow.refresh();
                return Ok(Served::Wiped);
            }
            (false, true) => {
                self.shadow.work.rewrite();
                return Err(Error::NotRestored);
            }
        }
        Ok(if was_wiped {
            Served::Restored
        } else {
            Served::InStep
        })
    }

    /// A wipe, and the end of one, must be read twice.
    async fn witness_surely_holds(&mut self, was_wiped: bool) -> Result<bool, SPI::Error> {
        let first = self.witness_holds().await?;
        if (first && !was_wiped) || self.witness_holds().await? == first {
            return Ok(first);
        }
        self.witness_holds().await
    }
}
