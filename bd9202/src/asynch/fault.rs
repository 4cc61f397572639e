//! Waiting on FAIL1 and FAIL2.

use embassy_futures::select::{Either, select};
use embedded_hal::digital::InputPin;
use embedded_hal_async::digital::Wait;

use crate::{FaultPinError, FaultPins, Protection};

impl<F1: InputPin + Wait, F2: InputPin + Wait> FaultPins<F1, F2> {
    /// Waits until the pins show a fault, and returns at once if they already do.
    ///
    /// # Errors
    /// A pin could not be read.
    pub async fn wait_for_fault(
        &mut self,
    ) -> Result<Protection, FaultPinError<F1::Error, F2::Error>> {
        self.wait_for_change(Protection::Normal).await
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
        let fail1_low = matches!(seen, Protection::OverVoltageOrCurrent | Protection::Both);
        let fail2_low = matches!(seen, Protection::LedOpenOrShort | Protection::Both);
        loop {
            let now = self.protection()?;
            if now != seen {
                return Ok(now);
            }
            let fail1 = other_level(&mut self.fail1, fail1_low);
            let fail2 = other_level(&mut self.fail2, fail2_low);
            match select(fail1, fail2).await {
                Either::First(result) => result.map_err(FaultPinError::Fail1)?,
                Either::Second(result) => result.map_err(FaultPinError::Fail2)?,
            }
        }
    }
}

async fn other_level<P: Wait>(pin: &mut P, is_low: bool) -> Result<(), P::Error> {
    if is_low {
        pin.wait_for_high().await
    } else {
        pin.wait_for_low().await
    }
}
