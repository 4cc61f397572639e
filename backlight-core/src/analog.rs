//! Voltage outputs, for which embedded-hal has no trait.

use embedded_hal::pwm::SetDutyCycle;

use crate::Millivolts;
use crate::internal::scale;

/// An output that holds a voltage: a DAC, or a [`FilteredPwm`].
#[doc(alias = "DAC")]
pub trait AnalogOutput {
    /// The hardware's error.
    type Error: core::fmt::Debug;

    /// The highest voltage that it can give. Drivers refuse an output that does not reach far
    /// enough, and never ask for more.
    fn max_voltage(&self) -> Millivolts;

    /// The equal steps from 0 V to that, such as 4095 for 12 bits; 65535 if there are more.
    /// Drivers refuse an output on which one step spans more than the whole useful range.
    fn steps(&self) -> u16;

    /// Gives the nearest voltage that it can.
    ///
    /// # Errors
    /// The hardware's.
    fn set_voltage(&mut self, voltage: Millivolts) -> Result<(), Self::Error>;
}

impl<T: AnalogOutput + ?Sized> AnalogOutput for &mut T {
    type Error = T::Error;

    fn max_voltage(&self) -> Millivolts {
        T::max_voltage(self)
    }

    fn steps(&self) -> u16 {
        T::steps(self)
    }

    fn set_voltage(&mut self, voltage: Millivolts) -> Result<(), Self::Error> {
        T::set_voltage(self, voltage)
    }
}

/// A PWM output behind a low-pass filter, as an [`AnalogOutput`].
///
/// It does not wait for the filter. Drivers set their voltages before the wait that precedes
/// power-up, so make that wait at least as long as the filter takes to settle. A BD9202's VSET is
/// the exception: it may rise only after power-up.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FilteredPwm<P> {
    pwm: P,
    full_scale: Millivolts,
    /// The share of full scale in one millivolt, in units of 2⁻³². With a constant full scale, no
    /// division is left for run time.
    per_millivolt: u32,
}

impl<P> FilteredPwm<P> {
    /// Wraps `pwm`, without I/O. `full_scale` is the voltage at the chip's pin while the PWM is
    /// always on: the MCU's I/O supply, less any divider.
    pub const fn new(pwm: P, full_scale: Millivolts) -> Self {
        let per_millivolt = match u32::MAX.checked_div(full_scale.get()) {
            Some(share) => share,
            None => 0,
        };
        Self {
            pwm,
            full_scale,
            per_millivolt,
        }
    }

    /// Hands the output back.
    pub fn release(self) -> P {
        self.pwm
    }
}

impl<P: SetDutyCycle> AnalogOutput for FilteredPwm<P> {
    type Error = P::Error;

    fn max_voltage(&self) -> Millivolts {
        self.full_scale
    }

    fn steps(&self) -> u16 {
        self.pwm.max_duty_cycle()
    }

    fn set_voltage(&mut self, voltage: Millivolts) -> Result<(), Self::Error> {
        let millivolts = voltage.min(self.full_scale).get();
        let share = millivolts.wrapping_mul(self.per_millivolt);
        let duty = scale(share, self.pwm.max_duty_cycle()).wrapping_add(1 << 15) >> 16;
        self.pwm.set_duty_cycle(duty as u16)
    }
}
