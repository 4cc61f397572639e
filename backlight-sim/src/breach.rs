//! Broken datasheet rules.

use std::fmt;
use std::time::Duration;

use crate::names::ChipId;
use crate::time::Nanos;

/// An occasion on which the firmware broke a rule of a chip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Breach {
    time: Duration,
    chip: ChipId,
    kind: BreachKind,
}

impl Breach {
    pub(crate) fn new(now: Nanos, chip: ChipId, kind: BreachKind) -> Self {
        let time = Duration::from_nanos(now);
        Self { time, chip, kind }
    }

    /// When it happened.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// Whose rule it was.
    pub fn chip(&self) -> ChipId {
        self.chip
    }

    /// Which rule it was.
    pub fn kind(&self) -> BreachKind {
        self.kind
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}: {}", self.chip, self.time, self.kind)
    }
}

/// A rule that firmware can break.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum BreachKind {
    /// BD9202: more than 16 clocks in one select.
    FrameTooLong,
    /// BD9202: a frame for this address, which is above 11h.
    ForbiddenAddress(u8),
    /// BD9202: a clock of this many hertz, which is above 10 MHz.
    ClockTooFast(u32),
    /// BD9202: clocks while EN was low.
    ClockWhileDisabled,
    /// BD9202: clocks within the start-up time after EN rose.
    ClockDuringStartUp,
    /// BD9202: clocks in another SPI mode than the chip's.
    WrongSpiMode,
    /// BD9202: CS was active while the bus was idle, inactive for clocks that reached no chip, and
    /// then active again. It is withdrawn if that select turns out to be one of the chip's own
    /// transactions.
    WrongCsPolarity,
    /// TB62771: DIM toggled at this many hertz, outside 100 Hz to 30 kHz, while EN was high.
    DimFrequency(f64),
    /// TB62771: DIM had high pulses this long, under 330 ns, while EN was high.
    DimPulseTooShort(Duration),
    /// BD9420: VREF was at this many volts, outside 0.6 V to 3.0 V, while STB was high.
    VrefOutOfRange(f64),
    /// BD9420: PWM stopped this long before the end of the discharge that follows STB going low.
    DischargeCutShort(Duration),
    /// ML4876: L ON was high while ON/OFF was low.
    PowerOrder,
    /// BD9202: VSET was at this many volts, outside 0.9 V to 2.4 V, while EN was high. Where EN is
    /// switched, 0 V is allowed as long as no LED is turned on with it.
    VsetOutOfRange(f64),
    /// BD9202: VSET was at this many volts while there was no VREG: with EN low, or within the
    /// start-up time after it rose.
    VsetAboveVreg(f64),
}

impl fmt::Display for BreachKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FrameTooLong => f.write_str("more than 16 clocks in one select"),
            Self::ForbiddenAddress(address) => write!(f, "address {address:02X}h is above 11h"),
            Self::ClockTooFast(hz) => write!(f, "a clock of {hz} Hz is above 10 MHz"),
            Self::ClockWhileDisabled => f.write_str("clocks while EN is low"),
            Self::ClockDuringStartUp => f.write_str("clocks too soon after EN rose"),
            Self::WrongSpiMode => f.write_str("clocks in the wrong SPI mode"),
            Self::WrongCsPolarity => f.write_str("CS is driven with the wrong polarity"),
            Self::DimFrequency(hz) => write!(f, "DIM at {hz} Hz is outside 100 Hz to 30 kHz"),
            Self::DimPulseTooShort(pulse) => write!(f, "a DIM pulse of {pulse:?} is under 330 ns"),
            Self::VrefOutOfRange(volts) => {
                write!(f, "VREF at {volts:.3} V is outside 0.6 V to 3.0 V")
            }
            Self::DischargeCutShort(left) => {
                write!(f, "PWM stopped {left:?} before the discharge ended")
            }
            Self::PowerOrder => f.write_str("L ON is high while ON/OFF is low"),
            Self::VsetOutOfRange(volts) => {
                write!(f, "VSET at {volts:.3} V is outside 0.9 V to 2.4 V")
            }
            Self::VsetAboveVreg(volts) => write!(f, "VSET is at {volts:.3} V without VREG"),
        }
    }
}
