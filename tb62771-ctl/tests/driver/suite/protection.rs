//! Every row of the detection table, as /FLT shows it.

use std::time::Duration;

use backlight_sim::Failure;
use model::Channel::Out2;
use model::Fault;
use tb62771_ctl::Protection::{self, *};

use super::{Board, Flavour, model};

impl Board {
    fn protection(&mut self) -> Protection {
        self.sim.advance(Duration::from_millis(200));
        self.chip.protection(&mut self.pins).unwrap()
    }

    fn clear_latch(&mut self) -> Protection {
        self.chip.clear_latch(&mut self.pins).wait().unwrap()
    }
}

#[test]
fn latches_stay_return_and_clear() {
    for (fault, light) in [
        (Fault::LedOpen(Out2), [1.0, 0.0, 1.0, 1.0]),
        (Fault::OverCurrent, [0.0; 4]),
    ] {
        let mut board = Board::running(model::Config::new());
        assert_eq!(board.protection(), Normal);
        board.model.inject(fault);
        assert_eq!(
            (board.protection(), board.protection(), board.light()),
            (Tripped, Tripped, light)
        );
        assert_eq!(
            (board.clear_latch(), board.protection()),
            (Returned, Returned)
        );
        board.model.remove(fault);
        assert_eq!(board.protection(), Returned);
        assert_eq!(
            (board.clear_latch(), board.protection()),
            (ClearedByRestart, Normal)
        );
        assert_eq!((board.light(), board.sim.breaches()), ([1.0; 4], vec![]));
    }
}

#[test]
fn a_short_and_heat_release_by_themselves() {
    for fault in [Fault::LedShort(Out2), Fault::ThermalShutdown] {
        let mut board = Board::running(model::Config::new().with_thermal_shutdown_on_flt(true));
        board.model.inject(fault);
        assert_eq!(board.protection(), Tripped);
        board.model.remove(fault);
        assert_eq!(
            (board.protection(), board.protection()),
            (SelfReleased, Normal)
        );
        assert_eq!(board.light(), [1.0; 4]);
    }
}

#[test]
fn the_other_rows_do_not_show() {
    for fault in [
        Fault::ThermalShutdown,
        Fault::VinUnderVoltage,
        Fault::VccUnderVoltage,
        Fault::OverVoltage,
        Fault::CurrentLimit,
    ] {
        let mut board = Board::running(model::Config::new());
        board.model.inject(fault);
        assert_eq!(board.protection(), Normal);
        board.model.remove(fault);
        assert_eq!((board.protection(), board.light()), (Normal, [1.0; 4]));
    }
}

#[test]
fn a_restart_at_low_brightness_gives_no_verdict() {
    let mut board = Board::running(model::Config::new());
    board.model.inject(Fault::LedOpen(Out2));
    assert_eq!(board.protection(), Tripped);
    board.set_counts(10);
    assert_eq!(board.clear_latch(), Blind(tb62771_ctl::Blind::OpenAndShort));
    board.set_counts(1_000);
    assert_eq!(board.protection(), Tripped);
}

#[test]
fn a_power_cycle_by_hand_is_not_taken_for_a_release() {
    let mut board = Board::running(model::Config::new());
    board.model.inject(Fault::OverCurrent);
    assert_eq!(board.protection(), Tripped);
    board.model.remove(Fault::OverCurrent);
    board.chip.power_down().wait().unwrap();
    assert_eq!(board.protection(), NotObservable);
    board.chip.power_up().wait().unwrap();
    assert_eq!(board.protection(), Normal);
}

#[test]
fn a_chattering_pin_is_followed() {
    let mut board = Board::running(model::Config::new());
    for _ in 0..50 {
        board.model.inject(Fault::LedShort(Out2));
        assert_eq!(board.protection(), Tripped);
        board.model.remove(Fault::LedShort(Out2));
        assert_eq!(board.protection(), SelfReleased);
    }
}

#[test]
fn a_restart_invents_no_earlier_fault() {
    let mut board = Board::running(model::Config::new());
    assert_eq!(board.clear_latch(), Normal);
    let model = board.model.clone();
    board
        .sim
        .before_access(1, move || model.inject(Fault::OverCurrent));
    assert_eq!(
        (board.clear_latch(), board.protection()),
        (Tripped, Tripped)
    );
}

#[test]
fn an_unfinished_restart_is_a_fault() {
    let mut board = Board::running(model::Config::new());
    board.sim.fail_access(3, Failure::WithoutEffect);
    assert!(board.chip.clear_latch(&mut board.pins).wait().is_err());
    assert_eq!((board.protection(), board.light()), (Interrupted, [0.0; 4]));
    assert!(Interrupted.is_fault());
    assert_eq!((board.clear_latch(), board.light()), (Normal, [1.0; 4]));
}

#[test]
fn a_shutdown_is_dark_if_either_pin_works() {
    for access in 0..2 {
        let mut board = Board::running(model::Config::new());
        board.sim.fail_access(access, Failure::WithoutEffect);
        assert!(board.chip.power_down().wait().is_err());
        assert_eq!(board.light(), [0.0; 4]);
    }
}
