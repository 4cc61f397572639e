//! A PWM output with embedded-hal's `SetDutyCycle`, which embassy-nrf does not implement.

use core::convert::Infallible;

use bd9202::Hertz;
use embassy_nrf::Peri;
use embassy_nrf::gpio::Pin;
use embassy_nrf::pwm::{DutyCycle, Instance, PWM_CLK_HZ, Prescaler, SimpleConfig, SimplePwm};
use embedded_hal::pwm::{ErrorType, SetDutyCycle};

/// The most that the 15-bit counter and compare value hold.
const MAX_TICKS: u16 = 0x7FFF;

/// One channel of a PWM peripheral, active high.
///
/// EasyDMA reads the duty out of this value, so it must live in RAM, as a task's variables do.
pub struct Dimmer(SimplePwm<'static>);

impl Dimmer {
    /// Starts with the pin low.
    ///
    /// # Panics
    /// If `frequency` is under 489 Hz, where the 15-bit counter needs a prescaler.
    pub fn new(
        pwm: Peri<'static, impl Instance>,
        pin: Peri<'static, impl Pin>,
        frequency: Hertz,
    ) -> Self {
        let ticks = PWM_CLK_HZ / frequency.get();
        defmt::assert!(
            ticks < u32::from(MAX_TICKS),
            "this frequency needs a prescaler"
        );
        let mut config = SimpleConfig::default();
        config.prescaler = Prescaler::Div1;
        config.max_duty = ticks as u16;
        Self(SimplePwm::new_1ch(pwm, pin, &config))
    }
}

impl ErrorType for Dimmer {
    type Error = Infallible;
}

impl SetDutyCycle for Dimmer {
    fn max_duty_cycle(&self) -> u16 {
        self.0.max_duty()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        // `inverted` is high while the counter is below the value, so 0 is dark; `normal` would give
        // full light. For a steady high, take a value that the counter never gets near.
        let duty = if duty < self.max_duty_cycle() {
            duty
        } else {
            MAX_TICKS
        };
        self.0.set_duty(0, DutyCycle::inverted(duty));
        Ok(())
    }
}
