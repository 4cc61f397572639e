//! What the simulation asks of a chip model.

use std::any::Any;

use embedded_hal::spi::Mode;

use crate::time::Nanos;
use crate::trace::Trace;
use crate::{Breach, BreachKind, ChipId, EventKind, Pin};

/// A chip's behaviour. Its state changes only on an input or at a deadline that it has named, so
/// idle time costs nothing.
pub(crate) trait Model: Any + Send {
    /// The inputs, with what the board ties them to.
    fn inputs(&self) -> Vec<(Pin, Signal)>;

    /// The outputs, whose levels [`Model::is_high`] gives.
    fn outputs(&self) -> &'static [Pin] {
        &[]
    }

    fn is_high(&self, _output: Pin) -> bool {
        true
    }

    /// Notes a new signal on an input. [`Model::settle`] follows.
    fn drive(&mut self, input: Pin, signal: Signal);

    /// Brings the state in line with the inputs, the faults and the time; returns when it next
    /// has to be called even if nothing else happens.
    fn settle(&mut self, cx: &mut Context<'_>) -> Option<Nanos>;

    fn serial(&mut self) -> Option<&mut dyn Serial> {
        None
    }
}

/// A chip's serial interface.
pub(crate) trait Serial {
    /// Whether CS selects the chip when it is high.
    fn selects_high(&self) -> bool;

    /// Starts a new frame, on either edge of CS.
    fn restart(&mut self);

    /// What MISO carries during `byte`. Bits that the chip does not drive are taken from `idle`.
    fn answer(&self, byte: &Byte, idle: u8) -> u8;

    /// Takes in `byte`; returns whether that may have changed a register.
    fn receive(&mut self, byte: &Byte, cx: &mut Context<'_>) -> bool;
}

/// Eight clocks on the bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Byte {
    pub(crate) mosi: u8,
    pub(crate) start: Nanos,
    pub(crate) frequency_hz: u32,
    pub(crate) mode: Mode,
}

/// What a pin carries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Signal {
    Level(bool),
    Pwm(Pulses),
    Volts(f64),
}

/// A PWM waveform. A steady level has a duty of 0 or 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pulses {
    pub(crate) frequency_hz: f64,
    pub(crate) duty: f64,
}

impl Pulses {
    pub(crate) const fn steady(high: bool) -> Self {
        Self {
            frequency_hz: 0.0,
            duty: if high { 1.0 } else { 0.0 },
        }
    }

    pub(crate) fn is_running(self) -> bool {
        self.duty > 0.0
    }

    pub(crate) fn is_toggling(self) -> bool {
        self.duty > 0.0 && self.duty < 1.0
    }

    /// The length of a high pulse in cycles of `clock_hz`, to a millionth of one, so that float
    /// rounding cannot take a pulse across a limit that it meets exactly.
    pub(crate) fn width(self, clock_hz: f64) -> f64 {
        match self.duty {
            0.0 => 0.0,
            1.0 => f64::INFINITY,
            duty => (duty * clock_hz / self.frequency_hz * 1e6).round() / 1e6,
        }
    }
}

/// Records the breach of a rule once for as long as it lasts unchanged.
#[derive(Debug, Default)]
pub(crate) struct Rule {
    broken: Option<BreachKind>,
}

impl Rule {
    pub(crate) fn check(&mut self, broken: Option<BreachKind>, cx: &mut Context<'_>) {
        if std::mem::replace(&mut self.broken, broken) != broken
            && let Some(kind) = broken
        {
            cx.breach(kind);
        }
    }
}

/// A model's view of the simulation.
pub(crate) struct Context<'a> {
    pub(crate) now: Nanos,
    pub(crate) chip: ChipId,
    pub(crate) trace: &'a mut Trace,
    pub(crate) breaches: &'a mut Vec<Breach>,
}

impl Context<'_> {
    pub(crate) fn record(&mut self, kind: EventKind) {
        self.trace.record(self.now, kind);
    }

    pub(crate) fn breach(&mut self, kind: BreachKind) {
        self.breaches.push(Breach::new(self.now, self.chip, kind));
    }
}
