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
/// It moves the pin and only names the waits, so that one sequence serves blocking and async code:
/// `step`, wait for what is `due`, `waited`, and again until nothing is due.
// `phase` first, so that no padding is left at the end to be copied with `memcpy`.
#[derive(Debug)]
#[repr(C)]
pub struct Switch<P> {
    phase: Phase,
    pin: P,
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

    /// Makes the next power-up go through low.
    pub const fn restart(&mut self) {
        self.phase = Phase::Unknown;
    }

    /// The wait that stands between the pin and `power`.
    pub const fn due(&self, power: Power, timing: &SwitchTiming) -> Option<Micros> {
        match (power, self.phase) {
            (Power::On, Phase::Low) => Some(timing.low),
            (Power::On, Phase::High) => Some(timing.start_up),
            _ => None,
        }
    }

    /// Notes that the wait which was due is over.
    pub const fn waited(&mut self) {
        self.phase = match self.phase {
            Phase::Low => Phase::Rested,
            Phase::High => Phase::Ready,
            other => other,
        };
    }
}

impl<P: OutputPin> Switch<P> {
    /// Moves the pin if `power` needs it now. Follow it with [`due`](Self::due).
    pub fn step(&mut self, power: Power) -> Result<(), P::Error> {
        let phase = match (power, self.phase) {
            (_, Phase::Unknown) | (Power::Off, Phase::High | Phase::Ready) => Phase::Low,
            (Power::On, Phase::Rested) => Phase::High,
            _ => return Ok(()),
        };
        self.drive(phase)
    }

    /// Drives the pin high without going through low, unless it is known to be high.
    pub fn keep_high(&mut self) -> Result<(), P::Error> {
        if self.is_high() {
            Ok(())
        } else {
            self.drive(Phase::High)
        }
    }

    fn drive(&mut self, phase: Phase) -> Result<(), P::Error> {
        self.phase = Phase::Unknown;
        self.pin.set_state((phase == Phase::High).into())?;
        self.phase = phase;
        Ok(())
    }
}
