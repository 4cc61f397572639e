use backlight_sim::bd9202::{Bd9202, Config, Fault};
use backlight_sim::{Analog, AnalogPin, ControlPin, Failure, Sim, StatusPin};
use embassy_futures::join::join;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_async::digital::Wait;

use crate::support::*;

fn panel() -> (Sim, [Bd9202; 3]) {
    let sim = Sim::new();
    let chips = [(); 3].map(|()| Bd9202::new(&sim, Config::new()));
    (sim, chips)
}

fn latch(sim: &Sim, chip: &Bd9202) {
    chip.inject(Fault::OverVoltage);
    sim.advance(ms(1));
    chip.remove(Fault::OverVoltage);
}

#[test]
fn one_write_reaches_every_joined_input_or_none() {
    let (sim, chips) = panel();
    let levels = || chips.each_ref().map(|chip| chip.en().is_driven_high());
    let mut en = ControlPin::joined(chips[..2].iter().map(Bd9202::en));
    en.set_high().unwrap();
    assert_eq!((levels(), sim.access_count()), ([true, true, false], 1));
    assert!(en.is_driven_high());

    sim.fail_access(0, Failure::WithoutEffect);
    assert!(en.set_low().is_err());
    assert_eq!(levels(), [true, true, false]);
    sim.fail_access(0, Failure::AfterEffect);
    assert!(en.set_low().is_err());
    assert_eq!(levels(), [false; 3]);
}

#[test]
fn joined_outputs_are_low_while_any_is() {
    let (sim, [a, b, c]) = panel();
    latch(&sim, &a);
    let pair = StatusPin::joined([a.fail1(), b.fail1()]);
    let mut all = StatusPin::joined([pair.clone(), c.fail1()]);
    assert_eq!((all.is_low(), sim.access_count()), (Ok(true), 1));
    latch(&sim, &c);
    a.brown_out();
    assert_eq!((pair.is_driven_high(), all.is_high()), (true, Ok(false)));
    c.brown_out();
    assert_eq!(all.is_high(), Ok(true));
}

#[test]
fn a_wait_on_a_net_sees_each_pulse_that_another_output_does_not_hide() {
    for hidden in [false, true] {
        let (sim, chips) = panel();
        let mut fail = StatusPin::joined(chips.iter().map(Bd9202::fail1));
        if hidden {
            latch(&sim, &chips[0]);
        }
        let pulse = async {
            latch(&sim, &chips[2]);
            chips[2].brown_out();
        };
        let seen = poll_times(join(fail.wait_for_rising_edge(), pulse), 10);
        assert_eq!(seen.is_none(), hidden);
    }
}

#[test]
#[should_panic = "at least one pin"]
fn a_net_of_no_pins_panics() {
    ControlPin::joined([]);
}

#[test]
#[should_panic = "one simulation"]
fn a_net_across_simulations_panics() {
    StatusPin::joined([(); 2].map(|()| bd9202(Config::new()).1.fail1()));
}

#[test]
fn one_voltage_reaches_every_joined_analog_input() {
    let (sim, chips) = panel();
    let analog = Analog::new(3.0, 300);
    let mut vset = AnalogPin::joined(chips[..2].iter().map(|chip| chip.vset(analog)));
    vset.set_duty_cycle(150).unwrap();
    let volts = || chips.each_ref().map(|chip| chip.vset_volts() == 1.5);
    assert_eq!((volts(), sim.access_count()), ([true, true, false], 1));
    vset.set_volts(2.0);
    assert_eq!([chips[0].vset_volts(), chips[1].vset_volts()], [2.0; 2]);
}
