//! Sleeping between the polls of an async supervisor.

use embassy_futures::select::{Either, select};
use embedded_hal_async::delay::DelayNs;

use super::Supervised;
use super::shell::Supervisor;
use crate::signal::FaultSignal;
use crate::supervisor::countdown::Countdown;
use crate::supervisor::state::State;

impl<C: Supervised<P>, P: FaultSignal> Supervisor<C, P> {
    /// Sleeps until the next [`poll`](Self::poll) is due, or until a fault pin falls. It does no I/O,
    /// so `select` it with whatever brings your requests.
    pub async fn sleep(&mut self, delay: &mut impl DelayNs) {
        let timer = async {
            match self.plan.alarm.due() {
                Some(time) => delay.delay_ms(time.get()).await,
                None => core::future::pending().await,
            }
        };
        // In any other state a pin may be low already, and would end every sleep at once.
        if self.plan.state() != State::On || !self.plan.may_inspect() {
            return timer.await;
        }
        if let Either::Second(()) = select(timer, self.pins.signalled()).await {
            self.plan.watch.inspect_in = Countdown::NOW;
            self.plan.alarm.set(Countdown::NOW);
        }
    }
}
