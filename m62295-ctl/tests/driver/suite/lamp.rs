//! Timer latches, and outputs at the edge.

use std::time::Duration;

use backlight_sim::{EventKind, Pin};
use m62295_ctl::table::{Fault, Timer};
use m62295_ctl::{Brightness, Error};
use model::Fault::{BlackMode, LampOpen, ShortFullCurrent, ShortNoCurrent};

use super::{Board, Flavour, Sim, model};

#[test]
fn every_row_latches_on_its_timer_and_a_restart_clears_it() {
    let at_start =
        [ShortFullCurrent, ShortNoCurrent, LampOpen, BlackMode].map(|fault| (fault, true));
    let running = [ShortFullCurrent, ShortNoCurrent, LampOpen].map(|fault| (fault, false));
    assert_eq!(Fault::ALL.len(), at_start.len() + running.len());
    for ((fault, at_start), row) in at_start.into_iter().chain(running).zip(Fault::ALL) {
        let sim = Sim::new();
        let Board { model, mut chip } = Board::new(&sim, 3_300, 3_300);
        chip.set_brightness(Brightness::FULL).wait().unwrap();
        if at_start {
            model.inject(fault);
        }
        chip.power_up().wait().unwrap();
        model.inject(fault);

        let millis = if row.timer() == Timer::Cscp1 {
            1_923
        } else {
            96
        };
        sim.advance(Duration::from_millis(millis));
        assert!(!model.is_latched(), "{row:?}");
        sim.advance(Duration::from_millis(1));
        model.remove(fault);
        assert_eq!((model.is_latched(), model.light()), (true, 0.0), "{row:?}");
        chip.clear_latch().wait().unwrap();
        assert_eq!(model.light(), 1.0);
    }
}

#[test]
fn adj2_is_set_before_pc_rises() {
    let sim = Sim::new();
    let mut chip = Board::new(&sim, 3_300, 3_300).chip;
    sim.clear_trace();
    chip.set_brightness(Brightness::linear(1)).wait().unwrap();
    chip.power_up().wait().unwrap();
    let moves = sim
        .trace()
        .into_iter()
        .filter_map(|event| match event.kind() {
            EventKind::Pin { pin, .. } | EventKind::Analog { pin, .. } => {
                Some((pin, event.time().as_millis()))
            }
            _ => None,
        });
    assert_eq!(
        moves.collect::<Vec<_>>(),
        [(Pin::Pc, 0), (Pin::Adj2, 0), (Pin::Pc, 10)]
    );
}

#[test]
fn the_coarsest_and_the_finest_pwm_reach_both_ends() {
    for max_duty in [1, u16::MAX] {
        let Board { model, mut chip } = Board::new(&Sim::new(), 2_400, max_duty);
        chip.power_up().wait().unwrap();
        for (level, light) in [(1, 0.1), (u16::MAX, 1.0)] {
            chip.set_brightness(Brightness::linear(level))
                .wait()
                .unwrap();
            backlight_tests::assert_near(model.light(), light, 1e-9);
        }
    }
}

#[test]
fn an_output_that_falls_short_is_refused_before_any_pin_moves() {
    for (full_scale, max_duty) in [(2_399, 255), (2_401, 1)] {
        let sim = Sim::new();
        let error = Board::new(&sim, full_scale, max_duty)
            .chip
            .power_up()
            .wait()
            .unwrap_err();
        assert_eq!(
            error.to_string(),
            "the analog output is too low or too coarse"
        );
        assert_eq!(sim.access_count(), 0);
    }
}

#[test]
fn errors_name_the_part() {
    assert_eq!(
        [Error::Pc(1), Error::Adj2(2)].map(|e| e.to_string()),
        ["P/C failed: 1", "Adj2 failed: 2"]
    );
}
