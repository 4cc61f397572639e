//! Delays on the virtual clock.

use std::time::Duration;

use crate::time::nanos;
use crate::{EventKind, Sim, tasks};

/// A `DelayNs`, blocking and async, that takes virtual time only. Async delays that are joined
/// run side by side.
#[derive(Clone, Debug)]
pub struct Delay {
    sim: Sim,
}

impl Delay {
    pub(crate) fn new(sim: &Sim) -> Self {
        Self { sim: sim.clone() }
    }

    fn block(&self, span: Duration) {
        let mut world = self.sim.world();
        world.record(EventKind::Wait(span));
        world.advance(nanos(span));
    }

    async fn sleep(&self, span: Duration) {
        self.sim.world().record(EventKind::Wait(span));
        tasks::sleep(&self.sim, nanos(span)).await;
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.block(Duration::from_nanos(ns.into()));
    }

    fn delay_us(&mut self, us: u32) {
        self.block(Duration::from_micros(us.into()));
    }

    fn delay_ms(&mut self, ms: u32) {
        self.block(Duration::from_millis(ms.into()));
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.sleep(Duration::from_nanos(ns.into())).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.sleep(Duration::from_micros(us.into())).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.sleep(Duration::from_millis(ms.into())).await;
    }
}
