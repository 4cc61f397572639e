//! Awaiting /FLT, and how states and errors read.

use std::pin::pin;

use backlight_sim::Sim;
use backlight_sim::tb62771::{Channel, Config as ModelConfig, Fault, Tb62771 as Model};
use backlight_tests::flavour::poll_at_most;
use tb62771_ctl::{Blind, Config, Error, FaultPinError, FaultPins, NoPin, Protection, Tb62771};

#[test]
fn a_task_sleeps_until_flt_falls() {
    let sim = Sim::new();
    let model = Model::new(&sim, ModelConfig::new().with_dim(true.into()));
    Tb62771::new(model.en(), NoPin, sim.delay(), Config::dim_tied_high())
        .power_up()
        .unwrap();
    let mut pins = FaultPins::new(model.flt());
    let mut waiting = pin!(pins.wait_for_fault());
    assert_eq!(poll_at_most(50, &mut waiting), None);
    model.inject(Fault::LedOpen(Channel::Out1));
    assert_eq!(poll_at_most(5, waiting), Some(Ok(())));
}

#[test]
fn only_a_low_pin_is_a_fault() {
    use Protection::{ClearedByRestart, Normal, NotObservable, Returned, SelfReleased, Tripped};
    assert!(Tripped.is_fault() && Returned.is_fault());
    let high = [
        Normal,
        Protection::Blind(Blind::All),
        SelfReleased,
        ClearedByRestart,
        NotObservable,
    ];
    assert!(!high.into_iter().any(Protection::is_fault));
}

#[test]
fn errors_name_the_pin() {
    assert_eq!(
        [Error::En(1), Error::Dim(2)].map(|e| e.to_string()),
        ["EN failed: 1", "DIM failed: 2"]
    );
    assert_eq!(FaultPinError::Flt(3).to_string(), "/FLT failed: 3");
}
