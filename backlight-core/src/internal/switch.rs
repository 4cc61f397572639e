//! An enable pin: low for long enough, then high, then a wait until the chip is ready.

use embedded_hal::digital::OutputPin;

use super::stopwatch::Stopwatch;
use crate::Micros;

/// What the user last asked of an enable pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Power {
    /// Low.
    Off,
    /// High.
    On,
}

/// One of the two waits around a rising edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SwitchWait {
    /// Before the edge. Every power-up waits for this, and so clears any latch.
    Low,
    /// After the edge.
    StartUp,
}

/// How long each [`SwitchWait`] lasts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SwitchTiming {
    /// Before the edge.
    pub low: Micros,
    /// After the edge.
    pub start_up: Micros,
}

impl SwitchTiming {
    /// The time of `wait`.
    pub const fn of(&self, wait: SwitchWait) -> Micros {
        match wait {
            SwitchWait::Low => self.low,
            SwitchWait::StartUp => self.start_up,
        }
    }
}

/// How far the sequence is known to have got.
///
/// ```text
/// Unknown --drive low--> Low --wait--> Rested --drive high--> High --wait--> Ready
///                         ^-------------- drive low, for Power::Off -----------'
/// ```
///
/// A restart leads to `Unknown`, and so does a change of level that failed, since it may or may not
/// have taken effect. A wait counts only once it was completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Unknown,
    Low,
    Rested,
    High,
    Ready,
}

/// An enable pin and what is known about it.
#[derive(Debug)]
pub struct Switch<P> {
    pin: P,
    phase: Phase,
    /// The pin's level is to be written again.
    in_doubt: bool,
    /// A rewrite has begun the start-up time afresh. No other does so until that is over, or a refresh
    /// before every poll would never let it end.
    is_waiting_again: bool,
    /// Times the wait that follows the last edge.
    pub stopwatch: Stopwatch,
}

impl<P> Switch<P> {
    /// Takes a pin whose level is unknown.
    pub const fn new(pin: P) -> Self {
        Self {
            pin,
            phase: Phase::Unknown,
            in_doubt: false,
            is_waiting_again: false,
            stopwatch: Stopwatch::Reset,
        }
    }

    /// Hands the pin back.
    pub fn release(self) -> P {
        self.pin
    }

    /// Whether the pin has been raised.
    pub const fn is_high(&self) -> bool {
        matches!(self.phase, Phase::High | Phase::Ready)
    }

    /// Whether the pin has been raised and the start-up time has passed.
    pub const fn is_ready(&self) -> bool {
        matches!(self.phase, Phase::Ready)
    }

    /// Whether the pin is known to be low.
    pub const fn is_low(&self) -> bool {
        matches!(self.phase, Phase::Low | Phase::Rested)
    }

    /// Makes the next power-up go through low.
    pub const fn restart(&mut self) {
        self.phase = Phase::Unknown;
    }

    /// Has the pin's level written again, with no edge.
    pub const fn refresh(&mut self) {
        self.in_doubt = true;
        if matches!(self.phase, Phase::Rested) {
            self.phase = Phase::Low;
        }
    }

    /// Takes over a pin that is high: it is written high without going through low, and then the
    /// start-up time is due, in case it was low after all.
    pub const fn adopt(&mut self) {
        self.phase = Phase::High;
        self.in_doubt = true;
    }

    /// [`adopt`](Self::adopt), for a chip that takes no harm if it gets no start-up time.
    pub const fn adopt_ready(&mut self) {
        self.adopt();
        self.phase = Phase::Ready;
    }

    /// [`refresh`](Self::refresh), for a chip that needs its start-up time if the pin had dropped.
    pub const fn refresh_and_wait(&mut self) {
        if self.is_high() {
            self.adopt();
        } else {
            self.refresh();
        }
    }

    /// The wait that stands between the pin and `power`.
    pub const fn due(&self, power: Power) -> Option<SwitchWait> {
        match (power, self.phase) {
            (Power::On, Phase::Low) => Some(SwitchWait::Low),
            (Power::On, Phase::High) if !self.in_doubt => Some(SwitchWait::StartUp),
            _ => None,
        }
    }

    /// Notes that `wait`, which was due, is over.
    pub const fn waited(&mut self, wait: SwitchWait) {
        self.is_waiting_again = false;
        self.phase = match wait {
            SwitchWait::Low => Phase::Rested,
            SwitchWait::StartUp => Phase::Ready,
        };
    }
}

impl<P: OutputPin> Switch<P> {
    /// Moves the pin if `power` needs it now. Follow it with [`due`](Self::due).
    #[inline(never)] // Inlined into the loop of waits, it is copied for each phase.
    pub fn step(&mut self, power: Power) -> Result<(), P::Error> {
        let next = match (self.phase, power) {
            (Phase::Unknown, _) | (Phase::High | Phase::Ready, Power::Off) => Phase::Low,
            (Phase::Rested, Power::On) => Phase::High,
            (same, _) if self.in_doubt => same,
            _ => return Ok(()),
        };
        let is_an_edge = next != self.phase;
        if is_an_edge {
            self.phase = Phase::Unknown;
        }
        let is_high = matches!(next, Phase::High | Phase::Ready);
        self.pin.set_state(is_high.into())?;
        (self.phase, self.in_doubt) = (next, false);
        // A sleep may have let a high pin drop. It takes nothing from the time of a low one.
        if is_an_edge || (next == Phase::High && !self.is_waiting_again) {
            self.stopwatch = Stopwatch::Reset;
            self.is_waiting_again = !is_an_edge;
        }
        Ok(())
    }
}
