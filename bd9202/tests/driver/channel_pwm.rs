//! Channels as embedded-hal PWM outputs.

use std::cell::RefCell;

use backlight_sim::{Sim, bd9202 as model};
use bd9202::{Bd9202, Channel, ChannelPwm, Error, PwmError};
use embedded_hal::pwm::SetDutyCycle;

#[test]
fn each_channel_is_a_pwm_and_bad_calls_change_nothing() {
    let sim = Sim::new();
    let model = model::Bd9202::new(&sim, model::Config::new());
    let chip = RefCell::new(Bd9202::new(model.spi()));
    chip.borrow_mut().init().unwrap();
    let [mut first, .., mut last] = Channel::ALL.map(|channel| ChannelPwm::new(&chip, channel));
    first.set_duty_cycle_fully_on().unwrap();
    last.set_duty_cycle_percent(25).unwrap();

    assert_eq!(first.set_duty_cycle(1025), Err(PwmError::DutyTooLarge));
    let borrowed = chip.borrow();
    assert_eq!(last.set_duty_cycle(0), Err(PwmError::Busy));
    drop(borrowed);
    sim.advance(model.pwm_period());
    let light = model::Channel::ALL.map(|channel| model.light(channel));
    assert_eq!(light, [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.25]);

    model.set_spi_failing(true);
    assert!(matches!(
        last.set_duty_cycle(0),
        Err(PwmError::Driver(Error::Spi(_)))
    ));
}
