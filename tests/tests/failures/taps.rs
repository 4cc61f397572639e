//! A tap sits between a driver and a pin or bus of the model. It fails the accesses that a [`Plan`]
//! names, notes each access, and has the light looked at between any two.

use std::cell::{RefCell, RefMut};
use std::ops::Range;
use std::rc::Rc;

use backlight_sim::{ChipId, Error, Failure, Pin, Sim};
use embedded_hal::{digital, pwm, spi};

use crate::board::Span;

/// A wire of the MCU, by the chip's pin that it reaches. The bus counts as [`Pin::Cs`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wire {
    pub chip: usize,
    pub pin: Pin,
}

/// What is to fail in a run.
#[derive(Clone, Debug)]
pub enum Plan {
    /// These accesses, counted over all wires.
    Glitches(Vec<(usize, Failure)>),
    /// These of one wire's own accesses, without effect.
    Outage(Wire, Range<usize>),
}

impl Plan {
    pub const NOTHING: Self = Self::Glitches(Vec::new());
}

#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub wire: Wire,
    pub failure: Option<Failure>,
}

/// What the taps of one board share.
pub struct Log {
    pub plan: Plan,
    pub accesses: Vec<Access>,
    /// The light since this was last set. It is `None` while nobody watches.
    pub span: Option<Span>,
    look: Box<dyn Fn() -> Span>,
    sim: Sim,
}

#[derive(Clone)]
pub struct Taps(Rc<RefCell<Log>>);

impl Taps {
    pub fn new(sim: &Sim, look: impl Fn() -> Span + 'static) -> Self {
        Self(Rc::new(RefCell::new(Log {
            plan: Plan::NOTHING,
            accesses: Vec::new(),
            span: None,
            look: Box::new(look),
            sim: sim.clone(),
        })))
    }

    pub fn log(&self) -> RefMut<'_, Log> {
        self.0.borrow_mut()
    }

    pub fn on<P>(&self, chip: ChipId, pin: Pin, inner: P) -> Tap<P> {
        let chip = chip.index();
        Tap {
            inner,
            wire: Wire { chip, pin },
            taps: self.clone(),
        }
    }
}

pub struct Tap<P> {
    inner: P,
    wire: Wire,
    taps: Taps,
}

impl<P> Tap<P> {
    /// Comes just before an access, and gives the part on which to make it.
    fn access(&mut self) -> &mut P {
        let (log, wire) = (&mut *self.taps.log(), self.wire);
        let Some(span) = &mut log.span else {
            return &mut self.inner;
        };
        // The model of a chip on the bus keeps its own span.
        if wire.pin != Pin::Cs {
            span.widen((log.look)());
        }
        let failure = match &log.plan {
            Plan::Glitches(glitches) => (glitches.iter())
                .find_map(|&(at, failure)| (at == log.accesses.len()).then_some(failure)),
            Plan::Outage(out, during) => (*out == wire
                && during.contains(&count(&log.accesses, wire)))
            .then_some(Failure::WithoutEffect),
        };
        log.accesses.push(Access { wire, failure });
        if let Some(failure) = failure {
            log.sim.fail_access(0, failure);
        }
        &mut self.inner
    }
}

/// How many of `accesses` were on `wire`.
pub fn count(accesses: &[Access], wire: Wire) -> usize {
    accesses.iter().filter(|access| access.wire == wire).count()
}

impl<P> digital::ErrorType for Tap<P> {
    type Error = Error;
}

impl<P: digital::OutputPin<Error = Error>> digital::OutputPin for Tap<P> {
    fn set_low(&mut self) -> Result<(), Error> {
        self.access().set_low()
    }

    fn set_high(&mut self) -> Result<(), Error> {
        self.access().set_high()
    }
}

impl<P: digital::InputPin<Error = Error>> digital::InputPin for Tap<P> {
    fn is_high(&mut self) -> Result<bool, Error> {
        self.access().is_high()
    }

    fn is_low(&mut self) -> Result<bool, Error> {
        self.access().is_low()
    }
}

impl<P> pwm::ErrorType for Tap<P> {
    type Error = Error;
}

impl<P: pwm::SetDutyCycle<Error = Error>> pwm::SetDutyCycle for Tap<P> {
    fn max_duty_cycle(&self) -> u16 {
        self.inner.max_duty_cycle()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Error> {
        self.access().set_duty_cycle(duty)
    }
}

impl<P> spi::ErrorType for Tap<P> {
    type Error = Error;
}

impl<P: spi::SpiDevice<Error = Error>> spi::SpiDevice for Tap<P> {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Error> {
        self.access().transaction(operations)
    }
}

impl<P: embedded_hal_async::spi::SpiDevice<Error = Error>> embedded_hal_async::spi::SpiDevice
    for Tap<P>
{
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> impl Future<Output = Result<(), Error>> {
        self.access().transaction(operations)
    }
}
