//! The EN pin, if the MCU drives it.

use core::convert::Infallible;

use backlight_core::internal::{Power, Switch, SwitchTiming};
use backlight_core::{Micros, NoPin};
use embedded_hal::delay::DelayNs;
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

/// An EN pin and the delay that times it. See [`Bd9202::with_enable`](crate::Bd9202::with_enable).
#[derive(Debug)]
pub struct Enable<P, D> {
    pub(crate) switch: Switch<P>,
    pub(crate) delay: D,
    config: Config,
    power: Power,
}

impl<P, D> Enable<P, D> {
    pub(crate) const fn new(en: P, delay: D, config: Config) -> Self {
        Self {
            switch: Switch::new(en),
            delay,
            config,
            power: Power::Off,
        }
    }

    /// Hands the pin and the delay back.
    pub fn release(self) -> (P, D) {
        (self.switch.release(), self.delay)
    }
}

/// What drives EN: an [`Enable`], or [`NoPin`] where the board holds it high.
pub trait EnablePin: sealed::Supply + sealed::Wait {}

impl EnablePin for NoPin {}
impl<P: OutputPin, D: DelayNs> EnablePin for Enable<P, D> {}

pub(crate) mod sealed {
    use super::{Micros, Power};

    pub trait Supply {
        type Error: core::fmt::Debug;

        fn power(&self) -> Power;
        fn ask(&mut self, power: Power);
        /// Asks for power without taking EN through low.
        fn keep_on(&mut self) -> Result<(), Self::Error>;
        /// Moves EN towards what was asked, as far as the next wait.
        fn advance(&mut self) -> Result<Option<Micros>, Self::Error>;
    }

    pub trait Wait {
        fn wait(&mut self, time: Micros);
    }
}

impl sealed::Supply for NoPin {
    type Error = Infallible;

    fn power(&self) -> Power {
        Power::On
    }

    fn ask(&mut self, _: Power) {}

    fn keep_on(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn advance(&mut self) -> Result<Option<Micros>, Infallible> {
        Ok(None)
    }
}

impl sealed::Wait for NoPin {
    fn wait(&mut self, _: Micros) {}
}

impl<P: OutputPin, D> sealed::Supply for Enable<P, D> {
    type Error = P::Error;

    fn power(&self) -> Power {
        self.power
    }

    fn ask(&mut self, power: Power) {
        self.power = power;
    }

    fn keep_on(&mut self) -> Result<(), P::Error> {
        self.power = Power::On;
        self.switch.keep_high()
    }

    fn advance(&mut self) -> Result<Option<Micros>, P::Error> {
        self.switch.step(self.power)?;
        Ok(self.switch.due(self.power, &self.config.0))
    }
}

impl<P, D: DelayNs> sealed::Wait for Enable<P, D> {
    fn wait(&mut self, time: Micros) {
        self.delay.delay_us(time.get());
        self.switch.waited();
    }
}
