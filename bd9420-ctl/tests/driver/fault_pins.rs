//! Awaiting RT, and how states and errors read.

use std::pin::pin;

use backlight_sim::Sim;
use backlight_sim::bd9420::{Bd9420 as Model, Config, Fault};
use backlight_tests::flavour::poll_at_most;
use bd9420_ctl::Protection::{self, *};
use bd9420_ctl::{Error, FaultPinError, FaultPins, GroupError, NoPin};
use embedded_hal::digital::OutputPin;

#[test]
fn a_task_sleeps_until_rt_falls() {
    let model = Model::new(&Sim::new(), Config::new());
    model.stb().set_high().unwrap();
    let mut pins = FaultPins::new(model.rt(), NoPin);
    let mut waiting = pin!(pins.wait_for_fault());
    assert_eq!(poll_at_most(50, &mut waiting), None);
    model.inject(Fault::RtGroundShort);
    assert_eq!(poll_at_most(5, waiting), Some(Ok(())));
}

#[test]
fn only_what_the_pins_show_is_a_fault() {
    let faults = [
        OverVoltage,
        OutputShort,
        Halted,
        HaltedOverVoltage,
        HaltedOutputShort,
    ];
    assert!(faults.into_iter().all(Protection::is_fault));
    assert!(
        ![Running, OutputInRange, NotObservable]
            .into_iter()
            .any(Protection::is_fault)
    );
}

#[test]
fn errors_name_the_pin() {
    let errors = [
        Error::Stb(1),
        Error::Groups(GroupError::<u8, u8, u8, u8>::PwmB(2)),
        Error::Vref(3),
    ];
    assert_eq!(
        errors.map(|e| e.to_string()),
        [
            "STB failed: 1",
            "SEL or a PWM failed: PwmB(2)",
            "VREF failed: 3"
        ]
    );
    let errors = [
        GroupError::Sel(1),
        GroupError::PwmA(2),
        GroupError::PwmB(3),
        GroupError::PwmC(4),
    ];
    assert_eq!(
        errors.map(|e| e.to_string()),
        [
            "SEL failed: 1",
            "PWMA failed: 2",
            "PWMB failed: 3",
            "PWMC failed: 4"
        ]
    );
    assert_eq!(FaultPinError::<u8>::Rt(5).to_string(), "RT failed: 5");
}
