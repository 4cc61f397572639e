//! Soft start and the discharge.

use std::time::Duration;

use backlight_sim::Pin;
use bd9420_ctl::{Brightness, Discharge, Instant, Millis, NoPin};
use model::Mode;

use super::{Board, Flavour, Sim, model};

#[test]
fn after_a_dark_start_the_first_light_waits_out_the_soft_start() {
    let mut board = Board::new(&Sim::new(), |_| NoPin);
    board.chip.power_up().wait().unwrap();
    assert_eq!(
        (board.sim.now().as_millis(), board.model.mode()),
        (10, Mode::Standby)
    );
    board.sim.advance(Duration::from_secs(1));

    board
        .chip
        .set_brightness(Brightness::linear(1))
        .wait()
        .unwrap();
    assert_eq!(board.model.mode(), Mode::Operation);
    let started = board.sim.now();
    for level in [0, 500] {
        board
            .chip
            .set_brightness(Brightness::linear(level))
            .wait()
            .unwrap();
    }
    assert_eq!(board.sim.now(), started);
}

#[test]
fn a_lit_shutdown_drains_the_output_and_a_dark_one_does_not_wait() {
    let mut board = Board::running();
    board.chip.power_down().wait().unwrap();
    assert!(!board.model.is_output_charged());

    board.chip.power_up().wait().unwrap();
    assert_eq!(board.light(), [1.0; 6]);
    board.chip.set_brightness(Brightness::OFF).wait().unwrap();
    let before = board.sim.now();
    board.chip.power_down().wait().unwrap();
    assert_eq!((board.sim.now(), board.sim.breaches()), (before, vec![]));
}

#[test]
fn a_polled_shutdown_never_blocks_even_across_the_clocks_wrap() {
    let mut board = Board::running();
    for start in [0, u32::MAX - 300] {
        let before = board.sim.now();
        let at = |ms| Instant::from_millis(start.wrapping_add(ms));
        let wait = |ms| Ok(Discharge::Wait(Millis::new(ms)));
        assert_eq!(board.chip.poll_power_down(at(0)), wait(1_006));
        board.chip.set_brightness(Brightness::OFF).wait().unwrap();
        assert_eq!(
            (board.sim.now(), board.model.mode()),
            (before, Mode::Discharge)
        );

        board.sim.advance(Duration::from_millis(1_005));
        assert_eq!(board.chip.poll_power_down(at(1_005)), wait(1));
        assert_eq!(board.chip.poll_power_down(at(1_006)), Ok(Discharge::Done));
        assert_eq!(board.chip.poll_power_down(at(0)), Ok(Discharge::Done));
        assert!(!board.model.is_output_charged());

        board.chip.set_brightness(Brightness::FULL).wait().unwrap();
        board.chip.power_up().wait().unwrap();
    }
    assert_eq!(board.sim.breaches(), []);
}

#[test]
fn an_stb_that_fails_to_rise_again_leaves_the_discharge_running() {
    let mut board = Board::running();
    let (sim, chip) = (board.sim.clone(), board.model.id());
    let mut go_dark_without = |dead| {
        sim.set_failing(chip, dead, true);
        let result = board.chip.set_brightness(Brightness::OFF).wait();
        sim.set_failing(chip, dead, false);
        result
    };
    // The first lowers STB in the PWM's place, and the second cannot undo that.
    assert!(go_dark_without(Pin::PwmA).is_err());
    assert!(go_dark_without(Pin::Stb).is_err());
    sim.advance(Duration::from_secs(2));
    assert_eq!((board.light(), sim.breaches()), ([0.0; 6], vec![]));

    board.chip.set_brightness(Brightness::FULL).wait().unwrap();
    assert_eq!(board.light(), [1.0; 6]);
}
