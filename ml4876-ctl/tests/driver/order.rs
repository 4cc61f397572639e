//! L ON is never high while ON/OFF is low: every short sequence of calls, each cut in every way.

use std::cell::RefCell;

use backlight_sim::Failure;
use backlight_tests::flavour::poll_at_most;
use backlight_tests::rig::Rig;
use backlight_tests::sweep::prepared;
use embedded_hal::digital::{ErrorType, OutputPin};
use ml4876_ctl::{Config, Ml4876, NoPin};

#[derive(Clone, Copy, Debug)]
enum Cut {
    Fail(u64, Failure),
    Drop(u32),
    None,
}

/// Extends `steps` by every call with every cut that it reaches. Returns how many it ran.
fn explore<R: Rig>(set_up: &[R::Op], steps: &mut Vec<(R::Op, Cut)>, depth: usize) -> usize {
    let mut sequences = 0;
    for &op in R::OPS {
        let families: [fn(u32) -> Option<Cut>; 4] = [
            |at| Some(Cut::Fail(at.into(), Failure::WithoutEffect)),
            |at| Some(Cut::Fail(at.into(), Failure::AfterEffect)),
            |at| Some(Cut::Drop(at + 1)),
            |at| (at == 0).then_some(Cut::None),
        ];
        for family in families {
            for cut in (0..).map_while(family) {
                steps.push((op, cut));
                let reached = run::<R>(set_up, steps);
                if reached {
                    sequences += 1;
                    if depth > 1 {
                        sequences += explore::<R>(set_up, steps, depth - 1);
                    }
                }
                steps.pop();
                if !reached {
                    break;
                }
            }
        }
    }
    sequences
}

/// Returns whether the last call got as far as its cut.
fn run<R: Rig>(set_up: &[R::Op], steps: &[(R::Op, Cut)]) -> bool {
    let (sim, mut rig) = prepared::<R>(set_up);
    let mut reached = false;
    for &(op, cut) in steps {
        if let Cut::Fail(access, failure) = cut {
            sim.fail_access(access, failure);
        }
        let polls = if let Cut::Drop(polls) = cut {
            polls
        } else {
            1_000
        };
        let outcome = poll_at_most(polls, rig.call(op));
        reached = matches!(cut, Cut::None) || outcome != Some(Ok(()));
        sim.clear_schedule();
    }
    assert_eq!(sim.breaches(), [], "after {set_up:?} and {steps:?}");
    reached
}

fn exhaust<R: Rig>() {
    for set_up in R::SET_UPS {
        let sequences = explore::<R>(set_up, &mut Vec::new(), 3);
        assert!(sequences > 10_000, "only {sequences} sequences");
    }
}

#[test]
fn three_blocking_calls_never_break_the_order() {
    exhaust::<crate::blocking::suite::ChipRig>();
}

#[test]
fn three_async_calls_never_break_the_order() {
    exhaust::<crate::asynch::suite::ChipRig>();
}

/// A pin that notes when it is dropped, which is when a HAL's pin stops driving.
struct Dropping<'a>(&'static str, &'a RefCell<Vec<&'static str>>);

impl ErrorType for Dropping<'_> {
    type Error = std::convert::Infallible;
}

impl OutputPin for Dropping<'_> {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

impl Drop for Dropping<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

#[test]
fn a_dropped_driver_lets_go_of_l_on_first() {
    let order = RefCell::new(Vec::new());
    let (on_off, l_on) = (Dropping("ON/OFF", &order), Dropping("L ON", &order));
    drop(Ml4876::new(
        on_off,
        l_on,
        NoPin,
        NoPin,
        backlight_sim::Sim::new().delay(),
        Config::new(),
    ));
    assert_eq!(order.into_inner(), ["L ON", "ON/OFF"]);
}
