//! Every row of the detection table, as /FLT shows it.

use std::time::Duration;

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
fn a_restart_at_low_brightness_gives_no_verdict_until_the_chip_can_see() {
    let mut board = Board::running(model::Config::new());
    board.model.inject(Fault::LedOpen(Out2));
    assert_eq!(board.protection(), Tripped);
    board.set_counts(10);
    assert_eq!(board.clear_latch(), Blind(tb62771_ctl::Blind::OpenAndShort));
    board.set_counts(1_000);
    assert_eq!(board.protection(), Returned);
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
    assert_eq!(board.protection(), ClearedByRestart);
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
