//! Duties that stand in for the request for a while: a discharge, or a trial of a panel's search.

use super::super::flavour::{SpiDevice, maybe_async};
use super::wiring::Bd9202;
use crate::duty::Duty;
use crate::error::Error;
use crate::layout::Layout;
use crate::registers::{Address, Half, PwmCnt};
use crate::wiring::{Cpudo, Outputs, first_pin, running};

#[maybe_async]
impl<SPI: SpiDevice, EN, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Shows `duties`, after the reset if one is pending. The request is left pending.
    ///
    /// Without a reset it keeps any latch, and may be repeated to lower the duties.
    pub(crate) async fn send_stand_in<E>(
        &mut self,
        duties: O::Duties,
    ) -> Result<(), Error<SPI::Error, E>> {
        self.shadow.work.rewrite();
        self.clear_the_way().await?;
        let is_reset = self.shadow.work.enter_reset();
        let pwmcnt = |bits: PwmCnt| (Address::PWMCNT, bits.into_bits());
        let start = pwmcnt(running::<O>());
        let control: &[_] = if is_reset {
            &[pwmcnt(PwmCnt::RESET), pwmcnt(PwmCnt::new()), start]
        } else {
            &[(Address::LEDEN, 0), start]
        };
        for &(address, data) in control {
            self.write(address, data).await.map_err(Error::Spi)?;
        }
        for (index, &duty) in (0..O::COUNT).zip(duties.as_ref()) {
            if is_reset && duty == Duty::OFF {
                continue;
            }
            let [low, high] = duty.setpwm().to_le_bytes();
            for (half, data) in [(Half::High, high), (Half::Low, low)] {
                let address = Address::setpwm(first_pin::<O>(index), half);
                self.write(address, data).await.map_err(Error::Spi)?;
            }
        }
        let work = self
            .shadow
            .work
            .with_link_test(false)
            .with_starts_pwm(false);
        self.shadow.work = work.with_enter_reset(false).with_leave_reset(false);
        Ok(())
    }
}
