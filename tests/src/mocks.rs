//! Short ways to set up embedded-hal-mock.

use embedded_hal::pwm::{ErrorType, SetDutyCycle};
pub use embedded_hal_mock::eh1::digital::State::{High, Low};
use embedded_hal_mock::eh1::{MockError, delay, digital, pwm};

/// A pin that expects to be set to these levels.
pub fn output(levels: &[digital::State]) -> digital::Mock {
    let writes: Vec<_> = levels
        .iter()
        .copied()
        .map(digital::Transaction::set)
        .collect();
    digital::Mock::new(&writes)
}

/// A pin that expects to be read, and gives these levels.
pub fn input(levels: &[digital::State]) -> digital::Mock {
    let reads: Vec<_> = levels
        .iter()
        .copied()
        .map(digital::Transaction::get)
        .collect();
    digital::Mock::new(&reads)
}

/// A delay that expects waits of these many microseconds.
pub fn waits(micros: &[u32]) -> delay::CheckedDelay {
    let waits: Vec<_> = micros
        .iter()
        .copied()
        .map(delay::Transaction::delay_us)
        .collect();
    delay::CheckedDelay::new(&waits)
}

/// A PWM that expects these duties, and may be asked for its maximum any number of times.
pub fn duties(max_duty: u16, duties: &[u16]) -> Duties {
    let writes: Vec<_> = duties
        .iter()
        .copied()
        .map(pwm::Transaction::set_duty_cycle)
        .collect();
    Duties {
        max_duty,
        mock: pwm::Mock::new(&writes),
    }
}

/// See [`duties`].
#[derive(Debug)]
pub struct Duties {
    max_duty: u16,
    mock: pwm::Mock,
}

impl Duties {
    /// Asserts that every duty was set.
    pub fn done(&mut self) {
        self.mock.done();
    }
}

impl ErrorType for Duties {
    type Error = MockError;
}

impl SetDutyCycle for Duties {
    fn max_duty_cycle(&self) -> u16 {
        self.max_duty
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), MockError> {
        self.mock.set_duty_cycle(duty)
    }
}
