//! Delays on the virtual clock.

use std::time::Duration;

use crate::board::Board;
use crate::tasks;
use crate::time::nanos;
use crate::trace::EventKind;

/// A `DelayNs`, blocking and async, that takes virtual time only. Async delays that are joined
/// run side by side.
#[derive(Clone, Debug)]
pub struct Delay {
    board: Board,
}

impl Delay {
    pub(crate) fn new(board: &Board) -> Self {
        Self {
            board: board.clone(),
        }
    }

    fn block(&self, span: Duration) {
        let mut world = self.board.world();
        world.record(EventKind::Wait(span));
        world.advance(nanos(span));
    }

    async fn sleep(&self, span: Duration) {
        self.board.world().record(EventKind::Wait(span));
        tasks::sleep(&self.board, nanos(span)).await;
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
