//! An enable pin: low for long enough, then high, then a wait until the chip is ready.

use embedded_hal::digital::OutputPin;

use crate::Micros;

/// What the user last asked of an enable pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Power {
    /// Low.
    Off,
    /// High.
    On,
}

/// The two waits around a rising edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SwitchTiming {
    /// Before the edge. Drivers have no clock, so every power-up waits this long, and so clears
    /// any latch.
    pub low: Micros,
    /// After the edge.
    pub start_up: Micros,
}

/// How far the sequence is known to have got. A pin write that failed may or may not have taken
/// effect, so it leads to `Unknown`; a wait counts only once it was completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Unknown,
    Low,
    Rested,
    High,
    Ready,
}

/// An enable pin and what is known about it.
///
/// It moves the pin and returns the waits, so that one sequence serves blocking and async code:
/// `while let Some(time) = switch.raise(timing)? { wait(time); switch.waited() }`.
#[derive(Debug)]
pub struct Switch<P> {
    pin: P,
    phase: Phase,
}

impl<P> Switch<P> {
    /// Takes a pin whose level is unknown.
    pub const fn new(pin: P) -> Self {
        Self {
            pin,
            phase: Phase::Unknown,
        }
    }

    /// Hands the pin back.
    pub fn release(self) -> P {
        self.pin
    }

    /// Whether the pin is known to be high.
    pub const fn is_high(&self) -> bool {
        matches!(self.phase, Phase::High | Phase::Ready)
    }

    /// Whether the pin is high and the start-up time has passed.
    pub const fn is_ready(&self) -> bool {
        matches!(self.phase, Phase::Ready)
    }

    /// Makes the next `raise` go through low.
    pub const fn restart(&mut self) {
        self.phase = Phase::Unknown;
    }

    /// Notes that the wait which `raise` returned is over.
    pub const fn waited(&mut self) {
        self.phase = match self.phase {
            Phase::Low => Phase::Rested,
            Phase::High => Phase::Ready,
            other => other,
        };
    }
}

impl<P: OutputPin> Switch<P> {
    /// Drives the pin low, unless it is known to be.
    pub fn lower(&mut self) -> Result<(), P::Error> {
        if !matches!(self.phase, Phase::Low | Phase::Rested) {
            self.phase = Phase::Unknown;
            self.pin.set_low()?;
            self.phase = Phase::Low;
        }
        Ok(())
    }

    /// Goes on towards a ready chip. Returns the wait that is due, or `None` once it is ready.
    pub fn raise(&mut self, timing: &SwitchTiming) -> Result<Option<Micros>, P::Error> {
        if self.is_ready() {
            return Ok(None);
        }
        Ok(self.raise_after(timing.low)?.or(Some(timing.start_up)))
    }

    /// `raise` for a chip with no start-up time: `None` once the pin is high.
    pub fn raise_after(&mut self, low: Micros) -> Result<Option<Micros>, P::Error> {
        match self.phase {
            Phase::Unknown | Phase::Low => self.lower().map(|()| Some(low)),
            Phase::Rested | Phase::High | Phase::Ready => self.raise_now().map(|()| None),
        }
    }

    /// Drives the pin high without going through low, unless it is known to be high.
    pub fn raise_now(&mut self) -> Result<(), P::Error> {
        if !self.is_high() {
            self.phase = Phase::Unknown;
            self.pin.set_high()?;
            self.phase = Phase::High;
        }
        Ok(())
    }
}
