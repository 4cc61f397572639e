//! Sitting out the waits around EN.

use backlight_core::{Micros, NoPin};
use embedded_hal::digital::OutputPin;

use super::super::flavour::{DelayNs, maybe_async, pause};
use crate::chip::enable::{Enable, Supply};

/// What drives EN: an [`Enable`] with a delay, or [`NoPin`] where the board holds it high.
pub trait EnablePin: Supply + Pause {}

impl EnablePin for NoPin {}
impl<P: OutputPin, D: DelayNs> EnablePin for Enable<P, D> {}

#[maybe_async(AFIT)]
#[allow(async_fn_in_trait, reason = "sealed")]
pub trait Pause {
    async fn pause(&mut self, time: Micros);
}

#[maybe_async(AFIT)]
impl Pause for NoPin {
    async fn pause(&mut self, _: Micros) {}
}

#[maybe_async(AFIT)]
impl<P, D: DelayNs> Pause for Enable<P, D> {
    async fn pause(&mut self, time: Micros) {
        pause(&mut self.delay, time).await;
    }
}
