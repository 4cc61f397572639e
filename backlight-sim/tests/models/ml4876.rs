use backlight_sim::ml4876::{Config, Fault, Ml4876, Mode};
use backlight_sim::{Analog, BreachKind, Sim};
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

use crate::support::*;

fn lit(config: Config) -> (Sim, Ml4876) {
    let sim = Sim::new();
    let chip = Ml4876::new(&sim, config);
    chip.on_off().set_high().unwrap();
    chip.l_on().set_high().unwrap();
    (sim, chip)
}

#[test]
fn the_right_order_goes_through_every_mode() {
    let (sim, chip) = lit(Config::new());
    let state = || (chip.mode(), chip.light(), chip.contrast_level());
    assert_eq!(state(), (Mode::Operation, 1.0, Some(0.0)));
    chip.l_on().set_low().unwrap();
    assert_eq!(state(), (Mode::ContrastOnly, 0.0, Some(0.0)));
    chip.on_off().set_low().unwrap();
    assert_eq!(state(), (Mode::Shutdown, 0.0, None));
    assert_eq!(sim.breaches(), []);
}

#[test]
fn l_on_without_on_off_is_a_breach_either_way() {
    let (sim, chip) = lit(Config::new());
    chip.on_off().set_low().unwrap();
    pulse_low(&sim, &mut chip.l_on(), ms(1));
    assert_eq!(breach_kinds(&sim), [BreachKind::PowerOrder; 2]);
}

#[test]
fn voltages_map_over_the_boards_ranges() {
    let config = Config::new().with_brightness_range(1.0, 3.0);
    let (_, chip) = lit(config.with_contrast_range(2.0, 0.0).with_dimmest_light(0.2));
    let analog = Analog::new(4.0, 4000);
    for (millivolts, light) in [(0, 1.0), (1000, 1.0), (2000, 0.6), (4000, 0.2)] {
        chip.brightness(analog).set_duty_cycle(millivolts).unwrap();
        assert_close(chip.light(), light);
    }
    chip.contrast(analog).set_duty_cycle(500).unwrap();
    assert_eq!(chip.contrast_level(), Some(0.75));
    assert_eq!((chip.brightness_volts(), chip.contrast_volts()), (4.0, 0.5));
}

#[test]
fn lamp_out_latches_until_l_on_is_cycled() {
    let (sim, chip) = lit(Config::new());
    chip.inject(Fault::LampOut);
    pulse_low(&sim, &mut chip.l_on(), ms(1));
    chip.remove(Fault::LampOut);
    pulse_low(&sim, &mut chip.l_on(), us(999));
    assert_eq!((chip.mode(), chip.light()), (Mode::Halted, 0.0));
    assert_eq!(chip.contrast_level(), Some(0.0));
    pulse_low(&sim, &mut chip.l_on(), ms(1));
    assert_eq!((chip.is_latched(), chip.light()), (false, 1.0));
}

#[test]
fn under_voltage_stops_everything_while_it_lasts() {
    let (_, chip) = lit(Config::new());
    chip.inject(Fault::UnderVoltage);
    assert_eq!((chip.light(), chip.contrast_level()), (0.0, None));
    chip.remove(Fault::UnderVoltage);
    assert_eq!(chip.light(), 1.0);
}
