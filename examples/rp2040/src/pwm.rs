//! A PWM output whose full duty is a steady high.

use core::convert::Infallible;

use bd9202::Hertz;
use embassy_rp::Peri;
use embassy_rp::clocks::clk_sys_freq;
use embassy_rp::pwm::{ChannelAPin, Config, Pwm, Slice};
use embedded_hal::pwm::{ErrorType, SetDutyCycle};

/// Output A of a PWM slice, active high.
///
/// A period is TOP + 1 ticks, but embassy-rp's own `SetDutyCycle` stops at TOP, which leaves a gap
/// of one tick in every period at full brightness.
pub struct Dimmer {
    pwm: Pwm<'static>,
    config: Config,
}

impl Dimmer {
    /// Starts at duty 0, with the finest steps that `frequency` allows.
    ///
    /// # Panics
    /// If `frequency` is under 8 Hz, at the default system clock.
    pub fn new<S: Slice>(
        slice: Peri<'static, S>,
        pin: Peri<'static, impl ChannelAPin<S>>,
        frequency: Hertz,
    ) -> Self {
        let clocks = clk_sys_freq() / frequency.get();
        // TOP + 1 must fit the 16-bit compare register too.
        let divider = clocks.div_ceil(u16::MAX.into());
        let mut config = Config::default();
        config.divider = defmt::unwrap!(u8::try_from(divider)).into();
        config.top = (clocks / divider - 1) as u16;
        let pwm = Pwm::new_output_a(slice, pin, config.clone());
        Self { pwm, config }
    }
}

impl ErrorType for Dimmer {
    type Error = Infallible;
}

impl SetDutyCycle for Dimmer {
    fn max_duty_cycle(&self) -> u16 {
        self.config.top + 1
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        // The slice takes the new value up when its counter wraps, so no pulse is cut.
        self.config.compare_a = duty;
        self.pwm.set_config(&self.config);
        Ok(())
    }
}
