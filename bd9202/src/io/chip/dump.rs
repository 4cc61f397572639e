//! A look at one chip's registers, which leaves the request and the pending work alone.

use backlight_core::internal::Power;

use super::super::flavour::{SpiDevice, maybe_async};
use super::wiring::Bd9202;
use crate::chip::enable::Supply;
use crate::chip::pending::Bus;
use crate::error::Error;
use crate::layout::Layout;
use crate::registers::Snapshot;
use crate::wiring::{Outputs, ReadBack};

#[maybe_async]
impl<SPI: SpiDevice, EN: Supply, O: Outputs, L: Layout> Bd9202<SPI, EN, O, ReadBack, L> {
    /// Reads all 18 registers as the chip holds them. The array's index is the address, and unused bits
    /// read as 0. The frames go from 11h down to PWMCNT, which so shows a wipe during the other reads.
    ///
    /// Unlike [`read_register`](Self::read_register), it first sends nothing that is still to be written.
    /// It changes no register, moves no pin and never waits, so it works with
    /// [`NoDelay`](crate::NoDelay), and on the driver that a supervisor's `parts_mut` gives.
    ///
    /// # Errors
    /// [`Error::PoweredDown`] or [`Error::NotReady`], before any I/O. After [`Error::Spi`], the next call
    /// that writes sends every register again, as after any failed frame.
    pub async fn dump_registers(&mut self) -> Result<[u8; 18], Error<SPI::Error, EN::Error>> {
        self.check_readable(&self.en)?;
        self.dump().await
    }
}

#[maybe_async]
impl<SPI: SpiDevice, EN, O: Outputs, L: Layout> Bd9202<SPI, EN, O, ReadBack, L> {
    /// Refuses a dump that would need a wait or a write first. `en` powers the chip.
    pub(crate) fn check_readable<S: Supply>(
        &self,
        en: &S,
    ) -> Result<(), Error<SPI::Error, S::Error>> {
        // To a chip that fails the link test, a read frame may be a write.
        let is_proved = !self.shadow.work.link_test();
        match en.power() {
            Power::Off => Err(Error::PoweredDown),
            Power::On if en.is_up() && is_proved && !self.may_be_shifting() => Ok(()),
            Power::On => Err(Error::NotReady),
        }
    }

    /// Whether the bits of a dropped transfer may still be going out. Only a wait ends that.
    pub(crate) fn may_be_shifting(&self) -> bool {
        self.shadow.status.bus() == Bus::Dropped
    }

    pub(crate) async fn dump<E>(&mut self) -> Result<Snapshot, Error<SPI::Error, E>> {
        self.close_cut_frame().await?;
        self.drain().await?;
        self.read_snapshot().await
    }
}
