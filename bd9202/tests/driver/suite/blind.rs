//! What the FAIL pins cannot see.

use std::time::Duration;

use backlight_sim::{EventKind, Sim};
use bd9202::board::least_tested_duty;
use bd9202::{
    Brightness, Channel, Config, Duty, FaultPins, Micros, Millis, NoPin, Ohms, Picofarads,
    Protection,
};

use super::{Backlight, Bd9202, Board, Flavour, duty, model};

#[test]
fn the_least_tested_duty_is_that_of_the_slowest_filter_and_the_fastest_clock() {
    let least =
        |kilohms, pf| least_tested_duty(Ohms::from_kilohms(kilohms), Picofarads::new(pf)).ok();
    // 27 pF × 2.2 V / 0.5 µA is 118.8 µs, or 83.2 clocks of 700 kHz.
    assert_eq!(
        [least(51, 27), least(102, 27), least(51, 332)],
        [84, 42, 1023].map(Duty::new)
    );
    assert_eq!([least(51, 333), least(51, 0), least(0, 27)], [None; 3]);
}

#[test]
fn a_channel_that_is_not_blind_shows_its_fault_on_the_worst_chip() {
    // 59 pF at typical values are 118 µs, and 43.43 kΩ give 700 kHz.
    let worst = model::Config::new()
        .with_cp2_picofarads(59)
        .with_brt_ohms(43_430);
    for (first, second, is_blind) in [
        (10, 1024, true),
        (80, 1024, true),
        (1024, 80, true),
        (1024, 0, true),
        (84, 84, false),
        (1024, 1024, false),
    ] {
        let board = Board::new(&Sim::new(), worst);
        let mut chip = Bd9202::new(board.model.spi());
        let mut pins = FaultPins::new(NoPin, board.model.fail2());
        chip.set_all(&[first, second, 0, 0, 0, 0, 0, 0].map(duty))
            .wait()
            .unwrap();
        board
            .model
            .inject(model::Fault::LedShort(model::Channel::Led1));
        board.sim.advance(Duration::from_millis(10));
        assert_eq!(chip.is_blind(Channel::Led1, &pins), is_blind);
        assert_eq!(
            pins.protection() == Ok(Protection::Normal),
            is_blind,
            "{first}, {second}"
        );
    }
}

#[test]
fn a_chip_that_shows_nothing_for_sure_is_blind() {
    let (board, mut chip) = Board::running();
    let pins = FaultPins::new(NoPin, NoPin);
    chip.set_all(&[duty(83); 8]).wait().unwrap();
    assert!(chip.is_blind(Channel::Led1, &pins));
    let pins = pins.with_least_tested_duty(duty(83));
    assert!(!chip.is_blind(Channel::Led1, &pins));
    chip.blank().wait().unwrap();
    assert!(chip.is_blind(Channel::Led1, &pins.with_least_tested_duty(Duty::OFF)));
    board.model.set_spi_failing(true);
    assert!(chip.unblank().wait().is_err());
    assert!(chip.is_blind(
        Channel::Led1,
        &FaultPins::new(NoPin, NoPin).with_least_tested_duty(duty(1))
    ));
    assert_eq!(Backlight::floor(&chip), Brightness::linear(64));
}

#[test]
fn no_wait_of_zero_reaches_a_timer() {
    let (board, none) = (
        Board::new(
            &Sim::new(),
            model::Config::new().with_start_up_time(Duration::ZERO),
        ),
        Micros::new(0),
    );
    let config = Config::new().with_low_time(none).with_start_up_time(none);
    let mut chip =
        Bd9202::new(board.model.spi()).with_enable(board.model.en(), board.sim.delay(), config);
    let (mut pins, mut delay) = (
        FaultPins::new(NoPin, NoPin).with_settle_time(none),
        board.sim.delay(),
    );
    chip.init().wait().unwrap();
    chip.fade_to(Brightness::FULL, Millis::new(0), &mut delay)
        .wait()
        .unwrap();
    chip.clear_latch(&mut pins).wait().unwrap();
    chip.clear_latch_by_reset(&mut pins, &mut delay)
        .wait()
        .unwrap();
    assert!(
        !board
            .sim
            .trace()
            .iter()
            .any(|event| matches!(event.kind(), EventKind::Wait(_)))
    );
    assert_eq!(board.light(), [1024; 8]);
}
