//! A PWM output behind an inverter.

use embedded_hal::pwm::{ErrorType, SetDutyCycle};

/// A PWM output that reaches the chip through an inverting stage, such as a transistor.
///
/// Duty 0 holds the MCU's pin high and so the chip's pin low. Every driver writes its duty before
/// it enables the chip, so a PWM that boots low does not flash the panel.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct InvertedPwm<P>(P);

impl<P> InvertedPwm<P> {
    /// Wraps `pwm`, without I/O.
    pub const fn new(pwm: P) -> Self {
        Self(pwm)
    }

    /// Hands the output back.
    pub fn release(self) -> P {
        self.0
    }
}

impl<P: ErrorType> ErrorType for InvertedPwm<P> {
    type Error = P::Error;
}

impl<P: SetDutyCycle> SetDutyCycle for InvertedPwm<P> {
    fn max_duty_cycle(&self) -> u16 {
        self.0.max_duty_cycle()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        let inverse = self.0.max_duty_cycle().saturating_sub(duty);
        self.0.set_duty_cycle(inverse)
    }
}
