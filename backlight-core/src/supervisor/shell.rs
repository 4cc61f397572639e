//! The supervisor's calls. Compiled as blocking and as async code.

use super::Supervised;
use super::flavour::maybe_async;
use crate::driver::{IntoDriver, Request};
use crate::supervisor::course::Direction;
use crate::supervisor::events::{Event, Events};
use crate::supervisor::plan::{Plan, State};
use crate::{Brightness, Instant, Millis, Retry, RetryPolicy};

/// The events of a driver `C` with the pins `P`.
type EventOf<C, P> =
    Event<<C as Supervised<P>>::Fault, <C as Supervised<P>>::Error, <C as Supervised<P>>::PinError>;

/// Runs a backlight: power sequences, fades, fault retries and periodic checks, with no call that
/// waits.
///
/// Requests do no I/O, cannot fail, and may come at any moment. [`poll`](Self::poll) carries them out.
#[derive(Debug)]
pub struct Supervisor<C: Supervised<P>, P> {
    chip: C,
    pub(super) pins: P,
    pub(super) plan: Plan,
    events: Events<EventOf<C, P>>,
}

impl<C: Supervised<P>, P> Supervisor<C, P> {
    /// Takes a driver or a BD9202 panel, and its fault pins, without I/O. The CCFL chips have none,
    /// and take [`NoPin`](crate::NoPin).
    ///
    /// It starts with the driver's power and brightness. It never uses a driver's delay, so that may
    /// be [`NoDelay`](crate::NoDelay).
    pub fn new(chip: impl IntoDriver<Driver = C>, fault_pins: P) -> Self {
        let mut chip = chip.into_driver();
        Self {
            plan: Plan::new(&mut chip),
            chip,
            pins: fault_pins,
            events: Events::new(),
        }
    }

    /// How a fault is retried. The default is three tries, the first after 100 ms.
    ///
    /// Only time in which a fault would have shown counts towards getting the tries back.
    #[must_use]
    pub fn with_retry_policy(mut self, policy: RetryPolicy) -> Self {
        self.plan.watch.retry = Retry::new(policy);
        self
    }

    /// How often the fault pins are read and a BD9202 is checked. The default is 100 ms.
    #[must_use]
    pub fn with_check_interval(mut self, interval: Millis) -> Self {
        self.plan.watch.interval = interval;
        self
    }

    /// Hands the driver and the pins back, and leaves the chip as it is.
    pub fn release(self) -> (C, P) {
        (self.chip, self.pins)
    }

    /// The driver.
    pub const fn chip(&self) -> &C {
        &self.chip
    }

    /// The driver, for what is its own, such as a panel's zones. Leave power and brightness to the
    /// supervisor.
    pub const fn chip_mut(&mut self) -> &mut C {
        self.plan.touch();
        &mut self.chip
    }

    /// Powers up, to the brightness last set. A fade that is asked with it starts from dark.
    pub fn power_up(&mut self) {
        self.plan.power_up(&mut self.chip, Request::PowerUp);
    }

    /// In place of the first [`power_up`](Self::power_up): takes over a chip that a boot loader has
    /// left lit at `brightness`, with no blink. Create its enable pins high, and its other outputs as
    /// the boot loader left them.
    ///
    /// It reads no chip. To keep the zones of a BD9202 or a panel, call its own `adopt` before you
    /// make the supervisor.
    #[doc(alias = "hand-over")]
    pub fn adopt(&mut self, brightness: Brightness) {
        self.plan
            .power_up(&mut self.chip, Request::Adopt(brightness));
        self.set_brightness(brightness);
    }

    /// Powers down at once. The brightness is kept. Poll until the state is [`State::Off`].
    pub fn power_down(&mut self) {
        self.plan.power_down(&mut self.chip);
    }

    /// Fades down, and then [powers down](Self::power_down). The brightness is kept. A fault cuts the
    /// fade short.
    ///
    /// The fade ends at the chip's floor. A BD9420 stops higher, at or just above a level that its `Config` sets,
    /// because its LEDs must drain the output after STB falls.
    pub fn fade_out(&mut self, duration: Millis) {
        self.plan.fade_out(&mut self.chip, duration);
    }

    /// Sets the brightness, and ends any fade. On a panel it is the master level.
    pub fn set_brightness(&mut self, brightness: Brightness) {
        self.plan.set(brightness, None);
    }

    /// Fades to `target` from wherever the light is, even in the middle of another fade. Its time
    /// counts from the next poll, or from when light can first show.
    pub fn fade_to(&mut self, target: Brightness, duration: Millis) {
        self.plan.set(target, Some(duration));
    }

    /// Fades one step up. Sixteen steps that look even lead from the chip's floor to full light.
    pub fn step_up(&mut self, duration: Millis) {
        let target = self.plan.course.stepped(Direction::Up, self.chip.floor());
        self.fade_to(target, duration);
    }

    /// Fades one step down from what shows. It stops at the chip's floor, and never goes dark.
    pub fn step_down(&mut self, duration: Millis) {
        let target = self.plan.course.stepped(Direction::Down, self.chip.floor());
        self.fade_to(target, duration);
    }

    /// Limits the light, for heat or a low battery, and leaves the brightness setting alone. It acts at
    /// once, and `FULL` lifts it.
    pub fn set_ceiling(&mut self, ceiling: Brightness) {
        if self.plan.course.set_ceiling(ceiling) {
            self.plan.touch();
        }
    }

    /// Writes every output again. Call it after a deep sleep, in which the MCU may have reset its
    /// pins and its clock. A chip that is still lit shows no change.
    #[doc(alias = "wake")]
    pub fn refresh(&mut self) {
        self.plan.refresh(&mut self.chip);
    }

    /// Restarts the chip with all its tries, and with the parts that were given up. It is the way out
    /// of [`State::Degraded`] and [`State::GaveUp`], and the only way that a CCFL lamp is restarted.
    #[doc(alias = "clear_latch", alias = "rearm")]
    pub fn try_again(&mut self) {
        self.plan.try_again(&mut self.chip);
    }

    /// The brightness last asked for, whatever a fade or the ceiling makes of it.
    pub const fn brightness(&self) -> Brightness {
        self.plan.course.setting
    }

    /// Whether a fade is under way, or waiting to start.
    pub const fn is_fading(&self) -> bool {
        self.plan.course.is_fading()
    }

    /// What it is doing.
    pub fn state(&self) -> State {
        self.plan.state()
    }

    /// Takes the oldest event, with the instant of its poll. The newest eight are kept.
    pub fn next_event(&mut self) -> Option<(Instant, EventOf<C, P>)> {
        self.events.pop()
    }
}

#[maybe_async]
impl<C: Supervised<P>, P> Supervisor<C, P> {
    /// Does what is due, and returns the time until it is next needed: never zero, and `None` if it
    /// needs no poll before the next request. It never waits, except for its own frames on a bus.
    ///
    /// Poll as often as you like. A late poll only delays things, and an instant that is a little old
    /// means that no time has passed. As long as each `now` is read after the poll before it has
    /// returned, no wait of a chip is ever cut short. An async poll may be dropped at any await.
    pub async fn poll(&mut self, now: Instant) -> Option<Millis> {
        let clock = self.plan.pass(now);
        if self.plan.is_anything_due() {
            self.work(now, clock).await;
        }
        self.plan.due()
    }

    /// Kept out of line, so that a poll with nothing due does not pay for its set-up.
    #[inline(never)]
    async fn work(&mut self, now: Instant, clock: Instant) {
        if self.plan.prepare_step(&mut self.chip) {
            let result = self.chip.step(clock).await;
            let event = self.plan.stepped(result, self.chip.settle_time(&self.pins));
            self.record(now, event);
        }
        if self.plan.is_inspection_due() {
            self.inspect(now).await;
        }
    }

    async fn inspect(&mut self, now: Instant) {
        let phase = self.plan.watch.phase;
        let event = match self.chip.inspect(&mut self.pins).await {
            Ok(verdict) => {
                let settle_time = self.chip.settle_time(&self.pins);
                let reaction = self.plan.watch.judge(verdict, settle_time);
                if let Some(request) = reaction.request {
                    self.chip.ask(request);
                }
                self.record(now, reaction.new_fault.map(Event::Fault));
                reaction.event
            }
            Err(error) => {
                self.plan.watch.pins_failed();
                Some(Event::PinError(error))
            }
        };
        self.record(now, event);
        // The driver may have work to do in the new phase.
        if self.plan.watch.phase != phase {
            self.plan.touch();
        }
    }

    fn record(&mut self, now: Instant, event: Option<EventOf<C, P>>) {
        if let Some(event) = event {
            self.events.push(now, event);
        }
    }
}
