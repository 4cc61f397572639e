//! Reading and awaiting FAIL1 and FAIL2.

use std::pin::pin;
use std::time::Duration;

use backlight_sim::bd9202::{Bd9202 as Model, Channel, Config, Fault};
use backlight_sim::{Failure, Sim};
use backlight_tests::flavour::poll_at_most;
use bd9202::{Bd9202, Duty, FaultPinError, FaultPins, NoPin, Protection};
use embedded_hal_mock::eh1::digital::State::{High, Low};
use embedded_hal_mock::eh1::digital::{Mock, Transaction};

#[test]
fn a_task_sleeps_until_the_pins_change() {
    for (fault, shown) in [
        (Fault::OverVoltage, Protection::OverVoltageOrCurrent),
        (Fault::LedOpen(Channel::Led1), Protection::LedOpenOrShort),
    ] {
        let sim = Sim::new();
        let model = Model::new(&sim, Config::new());
        let mut pins = FaultPins::new(model.fail1(), model.fail2());
        Bd9202::new(model.spi()).set_all(&[Duty::FULL; 8]).unwrap();
        {
            let mut waiting = pin!(pins.wait_for_fault());
            let accesses = sim.access_count();
            assert_eq!(poll_at_most(50, &mut waiting), None);
            assert_eq!(sim.access_count() - accesses, 4, "two reads and two waits");
            model.inject(fault);
            sim.advance(Duration::from_millis(1));
            assert_eq!(poll_at_most(5, waiting), Some(Ok(shown)));
        }
        assert_eq!(poll_at_most(1, pins.wait_for_fault()), Some(Ok(shown)));

        let mut waiting = pin!(pins.wait_for_change(shown));
        let accesses = sim.access_count();
        assert_eq!(poll_at_most(50, &mut waiting), None);
        assert_eq!(sim.access_count() - accesses, 4);
        model.remove(fault);
        model.brown_out();
        assert_eq!(poll_at_most(5, waiting), Some(Ok(Protection::Normal)));
    }
}

#[test]
fn a_chattering_pin_is_reported_only_once_it_is_read_low() {
    let glitch = [Transaction::get(High), Transaction::wait_for_state(Low)];
    let mut fail1 = Mock::new(&[&glitch[..], &glitch, &glitch, &[Transaction::get(Low)]].concat());
    let mut fail2 = backlight_tests::mocks::input(&[High; 4]);
    let result = poll_at_most(9, FaultPins::new(&mut fail1, &mut fail2).wait_for_fault());
    assert_eq!(result, Some(Ok(Protection::OverVoltageOrCurrent)));
    fail1.done();
    fail2.done();
}

#[test]
fn a_failed_read_or_wait_names_its_pin() {
    for access in 0..4 {
        let sim = Sim::new();
        let model = Model::new(&sim, Config::new());
        sim.fail_access(access, Failure::WithoutEffect);
        let result = poll_at_most(
            9,
            FaultPins::new(model.fail1(), model.fail2()).wait_for_fault(),
        );
        let error = result.unwrap().unwrap_err();
        assert_eq!(matches!(error, FaultPinError::Fail1(_)), access % 2 == 0);
    }
}

#[test]
fn either_pin_alone_can_be_awaited_and_none_never_ends() {
    let sim = Sim::new();
    let model = Model::new(&sim, Config::new().with_lit_after_over_current(true));
    Bd9202::new(model.spi()).set_all(&[Duty::FULL; 8]).unwrap();
    let (mut first, mut second) = (
        FaultPins::new(model.fail1(), NoPin),
        FaultPins::new(NoPin, model.fail2()),
    );
    let (mut first, mut second) = (pin!(first.wait_for_fault()), pin!(second.wait_for_fault()));
    assert_eq!(
        (poll_at_most(9, &mut first), poll_at_most(9, &mut second)),
        (None, None)
    );
    model.inject(Fault::OverCurrent);
    model.inject(Fault::LedOpen(Channel::Led1));
    sim.advance(Duration::from_millis(1));
    assert_eq!(
        poll_at_most(5, first),
        Some(Ok(Protection::OverVoltageOrCurrent))
    );
    assert_eq!(
        poll_at_most(5, second),
        Some(Ok(Protection::LedOpenOrShort))
    );
    assert_eq!(
        poll_at_most(9, FaultPins::new(NoPin, NoPin).wait_for_fault()),
        None
    );
}
