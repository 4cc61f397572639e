//! One chip's frames in a supervisor's step: the pending work, and the check for a wipe.

use super::super::flavour::{SpiDevice, maybe_async};
use super::wiring::Bd9202;
use crate::chip::health::{Served, witness};
use crate::error::Error;
use crate::layout::Layout;
use crate::wiring::{Cpudo, Outputs};

/// How the [`witness`] reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Witness {
    Holds,
    /// As zero, which means heat or a weak supply.
    Cleared,
    /// As anything else, which means noise or a chip that does not answer.
    Garbled,
}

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
        if must_check {
            self.check_for_wipe().await
        } else {
            Ok(Served::InStep)
        }
    }

    async fn check_for_wipe<E>(&mut self) -> Result<Served, Error<SPI::Error, E>> {
        let mut was_lost = self.shadow.status.restored();
        let mut found = (self.confirmed_witness(was_lost).await).map_err(Error::Spi)?;
        if found != Witness::Holds && !was_lost {
            was_lost = true;
            self.shadow.status.set_restored(true);
            self.shadow.refresh();
            if found == Witness::Cleared {
                return Ok(Served::Wiped);
            }
            // Less light would not help, so nothing waits for the supervisor.
            self.shadow.complete_work();
            self.send_pending().await?;
            found = (self.confirmed_witness(was_lost).await).map_err(Error::Spi)?;
        }
        if found != Witness::Holds {
            self.shadow.work.rewrite();
            return Err(Error::NotRestored);
        }
        self.shadow.status.set_check_is_due(false);
        Ok(if was_lost {
            Served::Restored
        } else {
            Served::InStep
        })
    }

    /// A loss of the registers, and the end of one, must be read twice.
    async fn confirmed_witness(&mut self, was_lost: bool) -> Result<Witness, SPI::Error> {
        let first = self.read_witness().await?;
        if (first == Witness::Holds && !was_lost) || self.read_witness().await? == first {
            return Ok(first);
        }
        self.read_witness().await
    }

    async fn read_witness(&mut self) -> Result<Witness, SPI::Error> {
        let (address, expected) = witness(&self.shadow);
        Ok(match self.read(address).await? {
            found if found == expected => Witness::Holds,
            0 => Witness::Cleared,
            _ => Witness::Garbled,
        })
    }
}
