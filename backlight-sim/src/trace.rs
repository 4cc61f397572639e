//! The record of what happened on the wires.

use std::time::Duration;

use embedded_hal::digital::PinState;
use embedded_hal::spi::Mode;

use crate::access::Failure;
use crate::frame::Frame;
use crate::names::{ChipId, Pin};
use crate::signal::{Pulses, Signal};
use crate::time::Nanos;

/// One entry of the [trace](crate::Sim::trace).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    time: Duration,
    kind: EventKind,
}

impl Event {
    /// When it happened.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// What happened.
    pub fn kind(&self) -> EventKind {
        self.kind
    }
}

/// Something that happened on the wires. A write is recorded even if it changes nothing; reads of
/// pins are not recorded.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum EventKind {
    /// A logic input was written.
    Pin {
        /// Whose input.
        chip: ChipId,
        /// Which input.
        pin: Pin,
        /// The level written.
        level: PinState,
    },
    /// A PWM input was written.
    Pwm {
        /// Whose input.
        chip: ChipId,
        /// Which input.
        pin: Pin,
        /// The PWM frequency.
        frequency_hz: f64,
        /// The share of the time for which the chip sees high, after any inverting stage.
        duty: f64,
    },
    /// An analog input was written.
    Analog {
        /// Whose input.
        chip: ChipId,
        /// Which input.
        pin: Pin,
        /// The voltage at the chip.
        volts: f64,
    },
    /// A chip changed one of its outputs.
    Status {
        /// Whose output.
        chip: ChipId,
        /// Which output.
        pin: Pin,
        /// The new level.
        level: PinState,
    },
    /// The bus finished a byte.
    Byte {
        /// What was sent.
        mosi: u8,
        /// What came back.
        miso: u8,
        /// The clock frequency.
        frequency_hz: u32,
    },
    /// The bus was set to an SPI mode.
    BusMode(Mode),
    /// A BD9202 received the 16th clock of a frame.
    Frame {
        /// Which chip.
        chip: ChipId,
        /// The frame, as the chip understood it.
        frame: Frame,
    },
    /// A delay of this length began.
    Wait(Duration),
    /// An access began that was made to fail.
    Failure(Failure),
    /// The bus finished one clock of a [dropped transfer](crate::OnDrop::KeepShifting).
    Bit {
        /// What was sent.
        mosi: PinState,
        /// What came back.
        miso: PinState,
        /// The clock frequency.
        frequency_hz: u32,
    },
}

impl EventKind {
    pub(crate) fn write(chip: ChipId, pin: Pin, signal: Signal) -> Self {
        match signal {
            Signal::Level(high) => Self::Pin {
                chip,
                pin,
                level: high.into(),
            },
            Signal::Pwm(Pulses { frequency_hz, duty }) => Self::Pwm {
                chip,
                pin,
                frequency_hz,
                duty,
            },
            Signal::Volts(volts) => Self::Analog { chip, pin, volts },
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Trace {
    pub(crate) off: bool,
    pub(crate) start: Nanos,
    pub(crate) events: Vec<Event>,
}

impl Trace {
    pub(crate) fn record(&mut self, now: Nanos, kind: EventKind) {
        if !self.off {
            let time = Duration::from_nanos(now);
            self.events.push(Event { time, kind });
        }
    }
}
