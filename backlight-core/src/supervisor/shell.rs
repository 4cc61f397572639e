//! The supervisor's calls. Compiled as blocking and as async code.

use super::Supervised;
use super::flavour::maybe_async;
use crate::driver::IntoDriver;
use crate::retry::Tries;
use crate::supervisor::course::AT_ONCE;
use crate::supervisor::events::{Event, Events, Report};
use crate::supervisor::plan::Plan;
use crate::supervisor::state::State;
use crate::supervisor::steps::Direction;
use crate::{Brightness, Instant, Millis, RetryPolicy};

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
    pub(super) plan: Plan<C::Fault>,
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
    /// Only time in which the last fault would have shown counts towards getting the tries back.
    #[must_use]
    pub fn with_retry_policy(mut self, policy: RetryPolicy) -> Self {
        self.plan.watch.tries = Tries::new(policy);
        self
    }

    /// How often the fault pins are read and a BD9202 is checked. The default is 100 ms.
    #[must_use]
    pub fn with_check_interval(mut self, interval: Millis) -> Self {
        self.plan.watch.interval = interval;
        self
    }

    /// The least brightness to which a step or [`dim_to`](Self::dim_to) leads, where the chip's floor
    /// would look like a dead screen. A lower setting or ceiling is still obeyed.
    #[must_use]
    #[doc(alias = "minimum")]
    pub fn with_least_brightness(mut self, least: Brightness) -> Self {
        self.plan.dimming.wish.least = least;
        self
    }

    /// A BD9202 that loses its registers for the third time is [derated](State::Derated) until it has
    /// kept them for this long. Each relapse doubles that rest, up to 32 times. The losses are forgotten
    /// after 60 times as long without one. The default is an assumed 30 s.
    #[must_use]
    pub fn with_cooling_time(mut self, time: Millis) -> Self {
        self.plan.dimming.strain.cooling_time = time;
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

    /// The driver and its fault pins together, to read the pins or a BD9202's registers while the light
    /// runs. Leave power, brightness and restarts to the supervisor.
    pub const fn parts_mut(&mut self) -> (&mut C, &mut P) {
        self.plan.touch();
        (&mut self.chip, &mut self.pins)
    }

    /// Powers up, to the brightness last set. A fade that is asked with it starts from dark.
    pub fn power_up(&mut self) {
        self.plan.power_up(&mut self.chip);
    }

    /// In place of the first [`power_up`](Self::power_up): takes over a chip that a boot loader has
    /// left lit at `brightness`, with no blink. Create its enable pins high, and its other outputs as
    /// the boot loader left them.
    ///
    /// It reads no chip. To keep the zones of a BD9202 or a panel, call its own `adopt` before you
    /// make the supervisor.
    #[doc(alias = "hand-over")]
    pub fn adopt(&mut self, brightness: Brightness) {
        self.plan.adopt(&mut self.chip, brightness);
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
        self.fade_to(brightness, AT_ONCE);
    }

    /// Fades to `target` from wherever the light is, even in the middle of another fade. Its time
    /// counts from the next poll, or from when light can first show.
    ///
    /// The same target and time again change nothing, so you may call it on every pass.
    pub fn fade_to(&mut self, target: Brightness, duration: Millis) {
        if self.plan.dimming.set(target, duration) {
            self.plan.touch();
        }
    }

    /// Fades to a `share` of the light that the setting asks for, as when the user is idle. The
    /// setting stays, and can still be changed. `OFF` is dark. `FULL` ends the dimming, and no
    /// `fade_to` makes that take longer.
    ///
    /// The ceiling limits the result. The same share and time again change nothing.
    #[doc(alias = "idle")]
    pub fn dim_to(&mut self, share: Brightness, duration: Millis) {
        if self.plan.dimming.dim(share, duration) {
            self.plan.touch();
        }
    }

    /// Fades one step up from what shows. Sixteen steps that look even lead from the chip's floor, or
    /// the [least brightness](Self::with_least_brightness), to full light. Quick presses add up.
    pub fn step_up(&mut self, duration: Millis) {
        self.step(Direction::Up, duration);
    }

    /// Fades one step down from what shows. It stops at the lowest step, and never goes dark.
    pub fn step_down(&mut self, duration: Millis) {
        self.step(Direction::Down, duration);
    }

    fn step(&mut self, direction: Direction, duration: Millis) {
        let (floor, limit) = (self.chip.floor(), self.limit());
        self.plan.dimming.step(direction, duration, floor, limit);
        self.plan.touch();
    }

    /// Limits the light, for heat or a low battery, and leaves the brightness setting alone. It acts at
    /// once, and `FULL` lifts it. A fade runs on behind it.
    pub fn set_ceiling(&mut self, ceiling: Brightness) {
        if self.plan.dimming.set_ceiling(ceiling) {
            self.plan.touch();
        }
    }

    /// Writes every output again. Call it after a deep sleep, in which the MCU may have reset its
    /// pins and its clock. A chip that is still lit shows no change.
    ///
    /// You may call it before every poll. The time asleep counts towards fades and waits, unless the
    /// clock has gone back, or ahead by more than a minute.
    ///
    /// A BD9202 or an ML4876 gets its start-up time anew, in case its pins had dropped. A second
    /// refresh during that wait gives no more time, so the pins must not drop in a sleep that begins then.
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

    /// The setting: the brightness last asked for, whatever is [shown](Self::shown).
    pub const fn brightness(&self) -> Brightness {
        self.plan.dimming.wish.setting.level
    }

    /// The brightness that is lit, as of the last poll that had no error: in the middle of a fade,
    /// dimmed, or limited. It is `OFF` while the chip is down, or known to be stopped by a fault.
    ///
    /// On a panel it is the master level, whatever the zones or a search make of that. It follows the
    /// chips that work, also while another gives errors.
    pub fn shown(&self) -> Brightness {
        match self.plan.dimming.shown.min(self.limit()) {
            Brightness::OFF => Brightness::OFF,
            light => light.max(self.chip.floor()),
        }
    }

    /// The fault that stands now: one that is being dealt with, or the last for which some or all of
    /// the light was given up. It is `None` once that is mended, and after [`try_again`](Self::try_again)
    /// until the pins show it again.
    pub fn fault(&self) -> Option<C::Fault> {
        self.plan.watch.fault()
    }

    fn limit(&self) -> Brightness {
        self.chip.limit(self.plan.watch.on_the_pins())
    }

    /// Whether a fade is under way, or waiting to start.
    pub const fn is_fading(&self) -> bool {
        self.plan.dimming.course.is_fading()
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
    /// Poll as often as you like. A late poll only delays things. The clock may wrap at any value, or
    /// be set back: that costs less than a second. As long as each `now` is read after the poll before
    /// it has returned, no wait of a chip is ever cut short. That needs the pins to keep their levels
    /// in any sleep that begins during the wait after a [`refresh`](Self::refresh).
    ///
    /// An async poll may be dropped at any await, if your HAL allows that of a transfer. embassy-nrf
    /// does not: its DMA goes on using the dropped buffer, so there let each poll finish.
    pub async fn poll(&mut self, now: Instant) -> Option<Millis> {
        if let Some(slept) = self.plan.alarm.rings(now) {
            self.work(now, slept).await;
        }
        self.plan.alarm.due()
    }

    /// Kept out of line, so that a poll with nothing due does not pay for its set-up.
    #[inline(never)]
    async fn work(&mut self, now: Instant, slept: Millis) {
        let Self {
            chip,
            pins,
            plan,
            events,
        } = self;
        let report = &mut Report { events, now };
        let clock = plan.pass(slept, report);
        let mut is_due = plan.is_step_due(chip);
        // A wiped chip is restored by a second step, at the level that the wipe has left it.
        for _ in 0..2 {
            if !is_due {
                break;
            }
            plan.ask_level(chip, C::limit);
            let step = chip.step_in_detail(clock).await;
            let found_wipe = step.found_wipe;
            plan.stepped(step, chip.settle_time(pins), chip.limit(None), report);
            is_due = found_wipe && plan.has_step_due();
        }
        if plan.is_inspection_due() {
            let result = chip.inspect(pins).await;
            let settle_time = chip.settle_time(pins);
            plan.inspected(chip, result, settle_time, report);
        }
        plan.alarm.rings_in = plan.next();
    }
}
