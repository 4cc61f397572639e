//! Analog inputs of a chip.

use embedded_hal::pwm::{ErrorType, SetDutyCycle};

use super::wire::{Wire, join, share, write_all};
use crate::access::Error;
use crate::signal::Signal;

/// A PWM output of the microcontroller behind a filter with neither ripple nor lag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Analog {
    full_scale_volts: f64,
    max_duty: u16,
}

impl Analog {
    /// An output that gives `full_scale_volts` at `max_duty`.
    ///
    /// # Panics
    ///
    /// If either value is not above zero.
    pub const fn new(full_scale_volts: f64, max_duty: u16) -> Self {
        assert!(full_scale_volts > 0.0, "the full scale must be above zero");
        assert!(max_duty > 0, "the maximum duty must be above zero");
        Self {
            full_scale_volts,
            max_duty,
        }
    }
}

/// A `SetDutyCycle` that sets the voltage on an analog input of a chip. It starts at 0 V, and
/// panics on a duty above its maximum.
///
/// Asking a chip for the same pin again, or cloning it, leaves the voltage as it is.
#[derive(Clone, Debug)]
pub struct AnalogPin {
    wires: Vec<Wire>,
    analog: Analog,
}

impl AnalogPin {
    pub(crate) fn new(wire: Wire, analog: Analog) -> Self {
        wire.take(Signal::Volts(0.0));
        let wires = vec![wire];
        Self { wires, analog }
    }

    /// One output of the microcontroller wired to all of `pins`, such as one VSET line for a
    /// panel. A write is one access, and the trace shows it at each input.
    ///
    /// # Panics
    ///
    /// If there are no pins, they belong to different simulations, or their [`Analog`]s differ.
    #[track_caller]
    pub fn joined(pins: impl IntoIterator<Item = AnalogPin>) -> AnalogPin {
        let pins: Vec<_> = pins.into_iter().collect();
        let wires = join(pins.iter().flat_map(|pin| pin.wires.clone()));
        let analog = pins[0].analog;
        assert!(
            pins.iter().all(|pin| pin.analog == analog),
            "the pins of a net must describe the same output"
        );
        Self { wires, analog }
    }

    /// Sets the voltage from outside, as an emulator or a DAC does. This is not an access.
    ///
    /// # Panics
    ///
    /// If `volts` is not finite.
    pub fn set_volts(&self, volts: f64) {
        assert!(volts.is_finite(), "the voltage must be finite");
        for wire in &self.wires {
            wire.drive(Signal::Volts(volts));
        }
    }
}

impl ErrorType for AnalogPin {
    type Error = Error;
}

impl SetDutyCycle for AnalogPin {
    fn max_duty_cycle(&self) -> u16 {
        self.analog.max_duty
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Error> {
        let volts = share(duty, self.analog.max_duty) * self.analog.full_scale_volts;
        write_all(&self.wires, Signal::Volts(volts))
    }
}
