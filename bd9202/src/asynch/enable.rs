//! The EN pin's waits, awaited.

use backlight_core::{Micros, NoPin};
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;

use crate::Enable;
use crate::enable::sealed::Supply;

/// What drives EN: an [`Enable`] with an async delay, or [`NoPin`] where the board holds it high.
pub trait EnablePin: Supply + sealed::Wait {}

impl EnablePin for NoPin {}
impl<P: OutputPin, D: DelayNs> EnablePin for Enable<P, D> {}

mod sealed {
    #[allow(async_fn_in_trait, reason = "sealed")]
    pub trait Wait {
        async fn wait(&mut self, time: super::Micros);
    }
}

impl sealed::Wait for NoPin {
    async fn wait(&mut self, _: Micros) {}
}

impl<P, D: DelayNs> sealed::Wait for Enable<P, D> {
    async fn wait(&mut self, time: Micros) {
        self.delay.delay_us(time.get()).await;
        self.switch.waited();
    }
}
