//! The EN pin, if the MCU drives it.

use core::convert::Infallible;
use core::fmt::Debug;

use backlight_core::internal::{
    Power, Sequence, Stage, Stopwatch, Switch, SwitchTiming, SwitchWait, twice,
};
use backlight_core::{Instant, Micros, Millis, NoPin};
use embedded_hal::digital::OutputPin;

/// The waits around EN. The datasheet gives neither, so both defaults are assumptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config(SwitchTiming);

impl Config {
    /// 10 ms for each wait.
    pub const fn new() -> Self {
        Self(SwitchTiming {
            low: Micros::from_millis(10),
            start_up: Micros::from_millis(10),
        })
    }

    /// How long EN is held low before it rises: long enough for VREG to fall below its UVLO
    /// threshold, which resets the logic.
    #[must_use]
    pub const fn with_low_time(mut self, time: Micros) -> Self {
        self.0.low = time;
        self
    }

    /// How long after EN rises the serial interface works.
    #[must_use]
    pub const fn with_start_up_time(mut self, time: Micros) -> Self {
        self.0.start_up = time;
        self
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

/// Whether the bus can reach the chip when EN is not where it should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// EN has been low since the chip last ran.
    Down,
    Running,
    /// It ran, and EN has proved dead. So it is taken to be running still.
    Stuck,
}

/// An EN pin and the delay that times it. See [`Bd9202::with_enable`](crate::Bd9202::with_enable).
#[derive(Debug)]
pub struct Enable<P, D> {
    switch: Switch<P>,
    timing: SwitchTiming,
    power: Power,
    reach: Reach,
    pub(crate) delay: D,
}

impl<P, D> Enable<P, D> {
    pub(crate) const fn new(en: P, delay: D, config: Config) -> Self {
        Self {
            switch: Switch::new(en),
            timing: config.0,
            power: Power::Off,
            reach: Reach::Down,
            delay,
        }
    }

    /// Hands the pin and the delay back.
    pub fn release(self) -> (P, D) {
        (self.switch.release(), self.delay)
    }
}

#[doc(hidden)]
impl<P: OutputPin, D> Sequence for Enable<P, D> {
    type Error = P::Error;
    type Wait = SwitchWait;

    fn advance(&mut self) -> Result<Option<SwitchWait>, P::Error> {
        let moved = self.switch.step(self.power);
        if self.reach != Reach::Down {
            self.reach = if moved.is_err() && twice(|| self.switch.step(self.power)).is_err() {
                Reach::Stuck
            } else if self.switch.is_high() {
                Reach::Running
            } else {
                Reach::Down
            };
        }
        moved.map(|()| self.switch.due(self.power))
    }

    fn timer(&mut self, wait: SwitchWait) -> (Micros, &mut Stopwatch) {
        (self.timing.of(wait), &mut self.switch.stopwatch)
    }

    fn waited(&mut self, wait: SwitchWait) {
        self.switch.waited(wait);
        if wait == SwitchWait::StartUp {
            self.reach = Reach::Running;
        }
    }
}

/// What powers a chip. The provided items are those of a board that holds EN high.
pub trait Supply {
    type Error: Debug;

    /// Whether the MCU drives EN. As a constant it would rule out `dyn EnablePin`.
    fn is_wired() -> bool
    where
        Self: Sized,
    {
        false
    }
    /// What was last asked.
    fn power(&self) -> Power {
        Power::On
    }
    /// Whether the chip may be clocked.
    fn is_up(&self) -> bool {
        true
    }
    /// Whether EN is low, or is about to be.
    fn is_low(&self) -> bool {
        false
    }
    fn reach(&self) -> Reach {
        Reach::Running
    }
    fn ask(&mut self, _: Power) {}
    /// Asks for EN to go through low.
    fn restart(&mut self) {}
    /// Asks for power without taking EN through low.
    fn adopt(&mut self) {}
    /// Asks for EN to be written again, and for the start-up time in case it had dropped.
    fn refresh(&mut self) {}
    /// Moves EN towards what was asked, as far as the next wait.
    fn advance(&mut self) -> Result<Option<Micros>, Self::Error> {
        Ok(None)
    }
    /// Notes that the wait, if one was due, is over.
    fn waited(&mut self) {}
    /// `advance` by the caller's clock, with the time left of any wait. A start-up time that is over is
    /// left for `waited`, so that a panel can make it last longer.
    fn step(&mut self, _: Instant) -> Result<Option<(SwitchWait, Millis)>, Self::Error> {
        Ok(None)
    }
    /// What a supervisor is told during a wait.
    fn waiting_stage(&self) -> Stage {
        match self.reach() {
            Reach::Down => Stage::Starting,
            _ => Stage::Held,
        }
    }
}

impl Supply for NoPin {
    type Error = Infallible;
}

impl<P: OutputPin, D> Supply for Enable<P, D> {
    type Error = P::Error;

    fn is_wired() -> bool {
        true
    }

    fn power(&self) -> Power {
        self.power
    }

    fn is_up(&self) -> bool {
        self.power == Power::On && self.switch.is_ready()
    }

    fn is_low(&self) -> bool {
        self.power == Power::Off || !self.switch.is_high()
    }

    fn reach(&self) -> Reach {
        self.reach
    }

    fn ask(&mut self, power: Power) {
        self.power = power;
    }

    fn restart(&mut self) {
        self.switch.restart();
    }

    fn adopt(&mut self) {
        (self.power, self.reach) = (Power::On, Reach::Running);
        if !self.switch.is_high() {
            self.switch.adopt();
        }
    }

    fn refresh(&mut self) {
        self.switch.refresh_and_wait();
    }

    fn advance(&mut self) -> Result<Option<Micros>, P::Error> {
        Ok(Sequence::advance(self)?.map(|wait| self.timing.of(wait)))
    }

    fn waited(&mut self) {
        if let Some(wait) = self.switch.due(self.power) {
            Sequence::waited(self, wait);
        }
    }

    fn step(&mut self, now: Instant) -> Result<Option<(SwitchWait, Millis)>, P::Error> {
        while let Some(wait) = Sequence::advance(self)? {
            let left = self.switch.stopwatch.left(self.timing.of(wait), now);
            if left.is_some() || wait == SwitchWait::StartUp {
                return Ok(left.map(|left| (wait, left)));
            }
            Sequence::waited(self, wait);
        }
        Ok(None)
    }
}

/// An EN that the MCU drives.
#[diagnostic::on_unimplemented(message = "this call needs an EN line: see `with_enable`")]
pub trait Switched {}

impl<P, D> Switched for Enable<P, D> {}
