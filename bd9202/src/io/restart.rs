//! The two ways to clear a latch, for a chip and for a panel.

use backlight_core::Micros;

use super::chip::enable::Pause;
use super::flavour::{DelayNs, maybe_async, pause};

/// How the logic is reset, and which delay times the waits that follow.
#[maybe_async(AFIT)]
pub(super) trait Restart {
    const CYCLES_EN: bool;

    async fn pause(&mut self, en: &mut impl Pause, time: Micros);
}

/// EN goes through low, and its delay does the waiting.
pub(super) struct ByEn;

/// PWMRST is pulsed. There may be no EN, so the caller lends a delay.
pub(super) struct ByReset<'a, D>(pub(super) &'a mut D);

#[maybe_async(AFIT)]
impl Restart for ByEn {
    const CYCLES_EN: bool = true;

    async fn pause(&mut self, en: &mut impl Pause, time: Micros) {
        en.pause(time).await;
    }
}

#[maybe_async(AFIT)]
impl<D: DelayNs> Restart for ByReset<'_, D> {
    const CYCLES_EN: bool = false;

    async fn pause(&mut self, _: &mut impl Pause, time: Micros) {
        pause(self.0, time).await;
    }
}
