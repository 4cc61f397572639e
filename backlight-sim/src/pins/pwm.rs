//! PWM inputs of a chip.

use embedded_hal::pwm::{ErrorType, SetDutyCycle};

use super::wire::{Wire, join, share, write_all};
use crate::access::Error;
use crate::signal::{Pulses, Signal};

/// A PWM output of the microcontroller, and its way to the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pwm {
    frequency_hz: u32,
    max_duty: u16,
    inverted: bool,
}

impl Pwm {
    /// An output that is wired straight to the chip.
    ///
    /// # Panics
    ///
    /// If either value is zero.
    pub const fn new(frequency_hz: u32, max_duty: u16) -> Self {
        assert!(frequency_hz > 0, "the frequency must be above zero");
        assert!(max_duty > 0, "the maximum duty must be above zero");
        Self {
            frequency_hz,
            max_duty,
            inverted: false,
        }
    }

    /// Puts an inverting stage between the output and the chip, which then sees a steady high
    /// until the first write.
    #[must_use]
    pub const fn inverted(mut self) -> Self {
        self.inverted = true;
        self
    }
}

/// A `SetDutyCycle` wired to a PWM input of a chip. It starts at duty 0, and panics on a duty
/// above its maximum.
///
/// Asking a chip for the same pin again, or cloning it, leaves the waveform as it is.
#[derive(Clone, Debug)]
pub struct PwmPin {
    wires: Vec<Wire>,
    pwm: Pwm,
}

impl PwmPin {
    pub(crate) fn new(wire: Wire, pwm: Pwm) -> Self {
        let wires = vec![wire];
        let pin = Self { wires, pwm };
        pin.wires[0].take(pin.signal(pwm.frequency_hz.into(), 0.0));
        pin
    }

    /// One output of the microcontroller wired to all of `pins`, such as a BD9420's three PWM
    /// inputs. A write is one access, and the trace shows it at each input.
    ///
    /// # Panics
    ///
    /// If there are no pins, they belong to different simulations, or their [`Pwm`]s differ.
    #[track_caller]
    pub fn joined(pins: impl IntoIterator<Item = PwmPin>) -> PwmPin {
        let pins: Vec<_> = pins.into_iter().collect();
        let wires = join(pins.iter().flat_map(|pin| pin.wires.clone()));
        let pwm = pins[0].pwm;
        assert!(
            pins.iter().all(|pin| pin.pwm == pwm),
            "the pins of a net must describe the same output"
        );
        Self { wires, pwm }
    }

    /// Sets the microcontroller's waveform from outside, as an emulator does. `duty` is the share
    /// of the time spent high; at 0 or 1 the frequency has no meaning. This is not an access.
    ///
    /// # Panics
    ///
    /// If `duty` is outside `0.0..=1.0`, or the output toggles at a frequency that is not above
    /// zero.
    pub fn set_waveform(&self, frequency_hz: f64, duty: f64) {
        assert!((0.0..=1.0).contains(&duty), "duty {duty} is outside 0..=1");
        assert!(
            frequency_hz > 0.0 || duty == 0.0 || duty == 1.0,
            "the frequency must be above zero"
        );
        for wire in &self.wires {
            wire.drive(self.signal(frequency_hz, duty));
        }
    }

    fn signal(&self, frequency_hz: f64, duty: f64) -> Signal {
        let duty = if self.pwm.inverted { 1.0 - duty } else { duty };
        Signal::Pwm(Pulses { frequency_hz, duty })
    }
}

impl ErrorType for PwmPin {
    type Error = Error;
}

impl SetDutyCycle for PwmPin {
    fn max_duty_cycle(&self) -> u16 {
        self.pwm.max_duty
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Error> {
        let duty = share(duty, self.pwm.max_duty);
        write_all(&self.wires, self.signal(self.pwm.frequency_hz.into(), duty))
    }
}
