//! Waiting on FAIL1 and FAIL2. Async only.

use backlight_core::asynch::{FaultSignal, OptionalWait};
use embassy_futures::select::{Either, select};
use embedded_hal::digital::PinState;

use crate::chip::fault_pins::FaultPins;
use crate::fault::{FaultPinError, Protection};

/// A pin that is [`NoPin`](crate::NoPin) never changes.
impl<F1: OptionalWait, F2: OptionalWait> FaultPins<F1, F2> {
    /// Waits until the pins show a fault, and returns at once if they already do.
    ///
    /// # Errors
    /// A pin could not be read.
    pub async fn wait_for_fault(
        &mut self,
    ) -> Result<Protection, FaultPinError<F1::Error, F2::Error>> {
        let quiet = if F1::WIRED || F2::WIRED {
            Protection::Normal
        } else {
            Protection::NotObservable
        };
        self.wait_for_change(quiet).await
    }

    /// Waits until the pins show something other than `seen`.
    ///
    /// It waits for levels, not edges, so a change just before the call is not missed.
    ///
    /// # Errors
    /// A pin could not be read.
    pub async fn wait_for_change(
        &mut self,
        seen: Protection,
    ) -> Result<Protection, FaultPinError<F1::Error, F2::Error>> {
        let other_level = |is_low: bool| PinState::from(is_low);
        loop {
            let now = self.protection()?;
            if now != seen {
                return Ok(now);
            }
            let fail1 = F1::wait_for(&mut self.fail1, other_level(seen.is_fail1_low()));
            let fail2 = F2::wait_for(&mut self.fail2, other_level(seen.is_fail2_low()));
            match select(fail1, fail2).await {
                Either::First(result) => result.map_err(FaultPinError::Fail1)?,
                Either::Second(result) => result.map_err(FaultPinError::Fail2)?,
            }
        }
    }
}

impl<F1: OptionalWait, F2: OptionalWait> FaultSignal for FaultPins<F1, F2> {
    async fn signalled(&mut self) {
        let fail1 = F1::signalled(&mut self.fail1);
        select(fail1, F2::signalled(&mut self.fail2)).await;
    }
}
