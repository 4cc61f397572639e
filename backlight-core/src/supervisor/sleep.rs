//! Sleeping between the polls of an async supervisor.

use embassy_futures::select::select;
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
        // In any other state a pin may be low already, and would end every sleep at once.
        let hears_pins = self.plan.state() == State::On && self.plan.may_inspect();
        // The timer can be trusted with the whole way to a check, whatever the clock does meanwhile.
        let to_check = self.plan.time_to_a_lone_check().filter(|_| hears_pins);
        let due = to_check.or(self.plan.alarm.due());
        let timer = async {
            match due {
                Some(time) => delay.delay_ms(time.get()).await,
                None => core::future::pending().await,
            }
        };
        if !hears_pins {
            return timer.await;
        }
        let has_fallen = select(timer, self.pins.signalled()).await.is_second();
        if has_fallen || to_check.is_some() {
            self.plan.watch.inspect_in = Countdown::NOW;
            self.plan.alarm.rings_in = Countdown::NOW;
        }
    }
}
