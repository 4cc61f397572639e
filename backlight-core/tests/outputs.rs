//! The inverted and the filtered PWM.

use std::convert::Infallible;

use backlight_core::{AnalogOutput, FilteredPwm, InvertedPwm, Millivolts};
use embedded_hal::pwm::{ErrorType, SetDutyCycle};

struct Pwm {
    max: u16,
    duty: Option<u16>,
}

impl ErrorType for Pwm {
    type Error = Infallible;
}

impl SetDutyCycle for Pwm {
    fn max_duty_cycle(&self) -> u16 {
        self.max
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.duty = Some(duty);
        Ok(())
    }
}

#[test]
fn an_inverted_output_mirrors_the_duty() {
    for (asked, sent) in [(0, 1000), (1, 999), (1000, 0), (1001, 0)] {
        let mut pwm = InvertedPwm::new(Pwm {
            max: 1000,
            duty: None,
        });
        assert_eq!(pwm.max_duty_cycle(), 1000);
        pwm.set_duty_cycle(asked).unwrap();
        assert_eq!(pwm.release().duty, Some(sent));
    }
}

fn duty_for(max: u16, full_scale: u32, millivolts: u32) -> u16 {
    let mut output = FilteredPwm::new(Pwm { max, duty: None }, Millivolts::new(full_scale));
    AnalogOutput::set_voltage(&mut &mut output, Millivolts::new(millivolts)).unwrap();
    output.release().duty.unwrap()
}

#[test]
fn a_filtered_pwm_gives_the_nearest_voltage() {
    for max in [1, 100, 4095, u16::MAX] {
        for full_scale in [1, 3300, 5000] {
            for millivolts in 0..=full_scale {
                let exact = f64::from(millivolts) * f64::from(max) / f64::from(full_scale);
                let duty = duty_for(max, full_scale, millivolts);
                assert!(
                    (f64::from(duty) - exact).abs() < 0.6,
                    "{millivolts} of {full_scale}"
                );
            }
            assert_eq!(duty_for(max, full_scale, u32::MAX), max);
        }
        assert_eq!(duty_for(max, 0, 1000), 0);
        assert_eq!(duty_for(max, u32::MAX, u32::MAX), max);
    }
}

#[test]
fn a_filtered_pwm_reports_its_reach_and_steps() {
    let output = &mut FilteredPwm::new(
        Pwm {
            max: 255,
            duty: None,
        },
        Millivolts::new(3300),
    );
    assert_eq!(AnalogOutput::max_voltage(&output), Millivolts::new(3300));
    assert_eq!(AnalogOutput::steps(&output), 255);
}
