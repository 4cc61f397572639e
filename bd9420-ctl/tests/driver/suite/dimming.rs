//! Groups, VREF and hybrid dimming.

use backlight_sim::{EventKind, Failure, Pin, Pwm};
use backlight_tests::assert_near;
use bd9420_ctl::{
    AnalogVref, Brightness, Config, Error, Hertz, HybridVref, Millis, NoPin, Ohms, Pair,
    Picofarads, Triple, TwoGroups, Vref,
};

use super::{Backlight, Bd9420, Board, CONFIG, Flavour, PWM, Sim, filtered, light, model, vref};

const QUARTER: Brightness = Brightness::linear(0x4000);

#[test]
fn each_grouping_reaches_its_own_channels() {
    let mut board = Board::running();
    board
        .chip
        .set_group_brightness(Pair::Ch12, Brightness::OFF)
        .wait()
        .unwrap();
    board
        .chip
        .set_group_brightness(Pair::Ch56, QUARTER)
        .wait()
        .unwrap();
    assert_eq!(board.light(), [0.0, 0.0, 1.0, 1.0, 0.25, 0.25]);

    let sim = Sim::new();
    let model = model::Bd9420::new(&sim, model::Config::new());
    let strapped = TwoGroups::new(NoPin, model.pwm_a(Pwm::new(150, 100)), model.pwm_c(PWM));
    let mut chip = Bd9420::new(model.stb(), strapped, NoPin, sim.delay(), CONFIG);
    Backlight::set_brightness(&mut chip, Brightness::FULL)
        .wait()
        .unwrap();
    assert_eq!(Backlight::brightness(&chip), Brightness::FULL);
    chip.set_group_brightness(Triple::Ch123, QUARTER)
        .wait()
        .unwrap();
    chip.set_group_brightness(Triple::Ch456, Brightness::OFF)
        .wait()
        .unwrap();
    chip.power_up().wait().unwrap();
    assert_eq!(light(&model), [0.25, 0.25, 0.25, 0.0, 0.0, 0.0]);
    assert_eq!(chip.brightness(), QUARTER);
}

#[test]
fn pulses_of_four_clocks_or_less_are_blind() {
    let mut board = Board::running();
    // Four clocks at 142.5 kHz are 42.1 counts; 275 and 282 of 65535 are 42 and 43.
    for (level, blind) in [(0, true), (275, true), (282, false), (u16::MAX, false)] {
        board
            .chip
            .set_group_brightness(Pair::Ch34, Brightness::linear(level))
            .wait()
            .unwrap();
        assert_eq!(
            [Pair::Ch12, Pair::Ch34].map(|group| board.chip.is_blind(group)),
            [false, blind]
        );
    }
    assert!(
        board
            .chip
            .poll_power_down(bd9420_ctl::Instant::from_millis(0))
            .is_ok()
    );
    assert!(board.chip.is_blind(Pair::Ch12));
}

#[test]
fn a_steady_high_is_not_blind_however_fast_the_pwm() {
    let sim = Sim::new();
    let model = model::Bd9420::new(&sim, model::Config::new());
    // A period of three switching clocks.
    let config = Config::new(
        Ohms::from_kilohms(100),
        Picofarads::from_microfarads(1),
        Hertz::new(50_000),
    );
    let pwm = Pwm::new(50_000, 100);
    let groups = TwoGroups::new(NoPin, model.pwm_a(pwm), model.pwm_c(pwm));
    let mut chip = Bd9420::new(model.stb(), groups, NoPin, sim.delay(), config.unwrap());
    chip.set_brightness(Brightness::FULL).wait().unwrap();
    chip.set_group_brightness(Triple::Ch456, Brightness::linear(65_000))
        .wait()
        .unwrap();
    chip.power_up().wait().unwrap();
    assert_eq!(Triple::ALL.map(|group| chip.is_blind(group)), [false, true]);
}

#[test]
fn hybrid_dimming_is_one_monotonic_linear_scale() {
    for full_mv in [600, 900, 3_000] {
        let sim = Sim::new();
        sim.set_tracing(false);
        let mut board = Board::new(&sim, |model| {
            HybridVref::new(filtered(model, 3_300, 3_300), vref(full_mv))
        });
        board.chip.power_up().wait().unwrap();
        let mut before = 0.0;
        for level in (1..=u16::MAX).step_by(7).chain([u16::MAX]) {
            board
                .chip
                .set_brightness(Brightness::linear(level))
                .wait()
                .unwrap();
            let wanted_volts = f64::from(level) / 65_535.0 * f64::from(full_mv) / 1000.0;
            let light = board.light()[0];
            assert!(light > 0.0 && light >= before, "{level}");
            assert_near(light * 3.0, wanted_volts, 0.001);
            assert_near(board.model.vref_volts(), wanted_volts.max(0.6), 0.001);
            before = light;
        }
        assert_near(before * 3.0, board.model.vref_volts(), 1e-9);
        assert_eq!(sim.breaches(), []);
    }
}

#[test]
fn a_dim_group_does_not_flash_when_another_moves_vref() {
    let levels = [0x4000, 0x9000, 0xFFFF];
    for case in 0..27 * 8 {
        let [old, failed, new] = [1, 3, 9].map(|place| levels[case / place % 3]);
        let sim = Sim::new();
        let mut board = Board::new(&sim, |model| {
            HybridVref::new(filtered(model, 3_300, 3_300), Vref::MAX)
        });
        board.chip.set_brightness(QUARTER).wait().unwrap();
        board.chip.power_up().wait().unwrap();
        board
            .chip
            .set_group_brightness(Pair::Ch12, Brightness::linear(old))
            .wait()
            .unwrap();
        sim.fail_access(case as u64 / 27 % 4, Failure::ALL[case / 108]);
        for level in [failed, new] {
            let _ = board
                .chip
                .set_group_brightness(Pair::Ch12, Brightness::linear(level))
                .wait();
        }

        let (mut volts, mut share) = (0.0, 0.0);
        for event in sim.trace() {
            match event.kind() {
                EventKind::Analog { volts: now, .. } => volts = now,
                EventKind::Pwm {
                    pin: Pin::PwmC,
                    duty,
                    ..
                } => share = duty,
                _ => {}
            }
            assert!(
                volts * share / 3.0 < 0.251,
                "case {case}: {volts} V at {share}"
            );
        }
    }
}

#[test]
fn rounding_on_a_coarse_output_stays_inside_the_range() {
    for max_duty in [2, 3, 7, 100, 255, 1_000, u16::MAX] {
        let mut board = Board::new(&Sim::new(), |model| {
            AnalogVref::new(filtered(model, 3_300, max_duty), Vref::MIN)
        });
        board.chip.power_up().wait().unwrap();
        for millivolts in [600, 1_800, 3_000] {
            board.chip.set_vref(vref(millivolts)).wait().unwrap();
            let step = 3.3 / f64::from(max_duty);
            assert_near(
                board.model.vref_volts(),
                f64::from(millivolts) / 1000.0,
                step + 0.001,
            );
        }
        assert_eq!(board.sim.breaches(), []);
    }
}

#[test]
fn the_guard_band_is_no_wider_than_it_must_be() {
    let mut board = Board::new(&Sim::new(), |model| {
        AnalogVref::new(filtered(model, 3_300, 1_000), Vref::MIN)
    });
    board.chip.power_up().wait().unwrap();
    // 182 steps of 3.3 mV are the first at or above 0.6 V.
    assert_near(board.model.vref_volts(), 0.600_6, 1e-9);
}

#[test]
fn an_output_that_cannot_hold_vref_is_refused_before_any_pin_moves() {
    for (full_scale, max_duty) in [(3_300, 1), (0, 255), (1_799, 1_799)] {
        let sim = Sim::new();
        let mut board = Board::new(&sim, |model| {
            HybridVref::new(filtered(model, full_scale, max_duty), vref(1_800))
        });
        assert!(matches!(
            board.chip.power_up().wait(),
            Err(Error::AnalogRange)
        ));
        assert_eq!(sim.access_count(), 0);
    }

    let mut board = Board::new(&Sim::new(), |model| {
        AnalogVref::new(filtered(model, 1_800, 1_800), vref(1_800))
    });
    board.chip.power_up().wait().unwrap();
    let accesses = board.sim.access_count();
    let error = board.chip.set_vref(vref(1_801)).wait().unwrap_err();
    assert_eq!(
        error.to_string(),
        "the analog output is too low or too coarse"
    );
    assert_eq!(
        (board.chip.vref(), board.sim.access_count()),
        (vref(1_800), accesses)
    );
}

#[test]
fn what_falls_gets_time_to_settle_before_the_other_rises() {
    let mut board = Board::new(&Sim::new(), |model| {
        HybridVref::new(filtered(model, 3_300, 3_300), Vref::MAX)
    });
    board.chip.set_brightness(QUARTER).wait().unwrap();
    board.chip.power_up().wait().unwrap();
    let mut moves = |level| {
        board.sim.clear_trace();
        board
            .chip
            .set_group_brightness(Pair::Ch12, Brightness::linear(level))
            .wait()
            .unwrap();
        let letter = |event: backlight_sim::Event| match event.kind() {
            EventKind::Analog { .. } => 'V',
            EventKind::Wait(time) if time.as_millis() == 10 => '.',
            EventKind::Pwm { .. } => 'P',
            other => panic!("{other:?}"),
        };
        String::from_iter(board.sim.trace().into_iter().map(letter))
    };
    assert_eq!(
        [0xFFFF, 0x8000, 0x4000].map(&mut moves),
        ["PP.V", "V.PP", "V.PP"]
    );
    assert_eq!([0x2000, 0x4000].map(&mut moves), ["P", "P"]);
}

#[test]
fn a_fade_takes_each_group_from_its_own_level() {
    let mut board = Board::running();
    board
        .chip
        .set_group_brightness(Pair::Ch34, Brightness::OFF)
        .wait()
        .unwrap();
    board.sim.clear_trace();
    board
        .chip
        .fade_to(Brightness::OFF, Millis::new(20), &mut board.sim.delay())
        .wait()
        .unwrap();
    let writes = board
        .sim
        .trace()
        .into_iter()
        .filter_map(|event| match event.kind() {
            EventKind::Pwm { pin, duty, .. } => Some((pin, duty)),
            _ => None,
        });
    // Half the lightness is 18.42 % of the light.
    let expected = [
        (Pin::PwmA, 0.1842),
        (Pin::PwmC, 0.1842),
        (Pin::PwmA, 0.0),
        (Pin::PwmC, 0.0),
    ];
    assert_eq!(writes.collect::<Vec<_>>(), expected);
}
