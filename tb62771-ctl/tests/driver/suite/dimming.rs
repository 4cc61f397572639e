//! Pulses, the control mode and what is blind.

use backlight_sim::{EventKind, Failure, Pin, Pwm, Sim};
use tb62771_ctl::{Blind, Brightness, Config, ControlMode, Hertz, InvertedPwm, NoPin};

use super::{Board, Flavour, Tb62771, model};

#[test]
fn the_least_brightness_is_the_first_duty_of_330_ns() {
    for dim_hz in [100, 1_000, 20_000, 30_000] {
        for max_duty in [1, 255, 6_249, 10_000, u16::MAX] {
            let mut board = Board::new(
                &Sim::new(),
                model::Config::new(),
                1_000_000,
                dim_hz,
                max_duty,
            );
            board
                .chip
                .set_brightness(Brightness::linear(1))
                .wait()
                .unwrap();
            board.chip.power_up().wait().unwrap();
            let counts = (330 * u64::from(dim_hz) * u64::from(max_duty)).div_ceil(1_000_000_000);
            assert_eq!(board.light(), [counts as f64 / f64::from(max_duty); 4]);
            board.chip.set_brightness(Brightness::FULL).wait().unwrap();
            assert_eq!(board.light(), [1.0; 4]);
            assert_eq!(board.sim.breaches(), []);
        }
    }
}

#[test]
fn the_control_mode_has_hysteresis_between_5_and_6_clocks() {
    use ControlMode::{MinimumOut, Ovp};
    let mut board = Board::running(model::Config::new());
    for (counts, mode, blind) in [
        (80, MinimumOut, None),
        (79, MinimumOut, Some(Blind::Short)),
        (50, MinimumOut, Some(Blind::Short)),
        (0, MinimumOut, Some(Blind::All)),
        (49, Ovp, Some(Blind::OpenAndShort)),
        (59, Ovp, Some(Blind::OpenAndShort)),
        (60, MinimumOut, Some(Blind::Short)),
        (55, MinimumOut, Some(Blind::Short)),
    ] {
        board.set_counts(counts);
        assert_eq!(
            (board.chip.control_mode(), board.chip.blind()),
            (Some(mode), blind),
            "{counts}"
        );
        assert_eq!(
            board.model.control_mode() == model::ControlMode::Ovp,
            mode == Ovp
        );
        assert_eq!(board.model.detects_short(), blind.is_none());
        assert_eq!(
            board.model.detects_open(),
            matches!(blind, None | Some(Blind::Short))
        );
    }
    // A restart begins in OVP control again.
    board.chip.power_down().wait().unwrap();
    assert_eq!(
        (board.chip.control_mode(), board.chip.blind()),
        (None, Some(Blind::All))
    );
    board.chip.power_up().wait().unwrap();
    assert_eq!(board.chip.control_mode(), Some(Ovp));
}

#[test]
fn a_failed_write_never_makes_the_driver_claim_more_detection() {
    let mut board = Board::running(model::Config::new());
    board.sim.fail_access(0, Failure::AfterEffect);
    assert!(
        board
            .chip
            .set_brightness(Brightness::linear(1))
            .wait()
            .is_err()
    );
    assert_eq!(board.chip.blind(), Some(Blind::All));
    board.set_counts(55);
    assert_eq!(board.chip.blind(), Some(Blind::OpenAndShort));
    assert!(!board.model.detects_open());
}

#[test]
fn an_inverted_pwm_is_dark_before_en_rises_and_lit_only_after_the_soft_start() {
    let sim = Sim::new();
    let model = model::Tb62771::new(&sim, model::Config::new());
    let dim = InvertedPwm::new(model.dim(Pwm::new(1_000, 100).inverted()));
    let config = Config::synchronized(Hertz::new(1_000_000), Hertz::new(1_000)).unwrap();
    let mut chip = Tb62771::new(model.en(), dim, sim.delay(), config);
    sim.clear_trace();
    chip.set_brightness(Brightness::linear(0x4000))
        .wait()
        .unwrap();
    chip.power_up().wait().unwrap();

    let dim_writes = sim
        .trace()
        .into_iter()
        .filter_map(|event| match event.kind() {
            EventKind::Pwm {
                pin: Pin::Dim,
                duty,
                ..
            } => Some((event.time().as_millis(), duty)),
            _ => None,
        });
    assert_eq!(
        dim_writes.collect::<Vec<_>>(),
        [(0, 0.0), (0, 0.0), (110, 0.25)]
    );
    assert_eq!(model.mode(), model::Mode::Operation);
}

#[test]
fn a_board_with_dim_tied_high_lights() {
    let sim = Sim::new();
    let model = model::Tb62771::new(&sim, model::Config::new().with_dim(true.into()));
    let mut chip = Tb62771::new(model.en(), NoPin, sim.delay(), Config::dim_tied_high());
    chip.power_up().wait().unwrap();
    assert_eq!(
        (model.light(model::Channel::Out1), chip.blind()),
        (1.0, None)
    );
    chip.power_down().wait().unwrap();
    assert_eq!(model.light(model::Channel::Out1), 0.0);
}

#[test]
fn a_board_without_short_detection_is_always_blind_to_shorts() {
    let sim = Sim::new();
    let en = model::Tb62771::new(&sim, model::Config::new()).en();
    let mut chip = Tb62771::new(
        en,
        NoPin,
        sim.delay(),
        Config::dim_tied_high().without_short_detection(),
    );
    chip.power_up().wait().unwrap();
    assert_eq!(chip.blind(), Some(Blind::Short));
}
