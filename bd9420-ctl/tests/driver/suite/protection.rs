//! Every row of the protection table, as RT and OVP show it.

use std::time::Duration;

use bd9420_ctl::Protection::{self, *};
use bd9420_ctl::table::{self, Release, Scope};
use bd9420_ctl::{FaultPins, NoPin, Ohms};
use model::Channel::Ch3;
use model::Fault;

use super::{Adc, Board, Flavour, Sim, model};
use backlight_sim::Failure;

impl Board<NoPin> {
    fn ovp(&self) -> Adc<impl FnMut() -> Option<u32> + use<>> {
        let model = self.model.clone();
        Adc(move || Some((model.ovp_volts() * 1000.0) as u32))
    }

    /// The state with both pins sensed, with RT alone, and with OVP alone.
    fn seen(&self) -> [Protection; 3] {
        let nothing = self
            .chip
            .protection(&mut FaultPins::new(NoPin, NoPin))
            .wait();
        assert_eq!(nothing, Ok(NotObservable));
        [
            self.chip
                .protection(&mut FaultPins::new(self.model.rt(), self.ovp()))
                .wait()
                .unwrap(),
            self.chip
                .protection(&mut FaultPins::new(self.model.rt(), NoPin))
                .wait()
                .unwrap(),
            self.chip
                .protection(&mut FaultPins::new(NoPin, self.ovp()))
                .wait()
                .unwrap(),
        ]
    }

    fn clear_latch(&mut self) -> Protection {
        self.chip
            .clear_latch(&mut FaultPins::new(self.model.rt(), NoPin))
            .wait()
            .unwrap()
    }
}

const QUIET: [Protection; 3] = [Running, Running, OutputInRange];
const RT_LOW: [Protection; 3] = [Halted, Halted, OutputInRange];

#[test]
fn every_row_shows_and_ends_as_the_table_says() {
    let rows = [
        (Fault::LedOpen(Ch3), QUIET, QUIET),
        (Fault::LedShort(Ch3), QUIET, QUIET),
        (Fault::LedGroundShort(Ch3), QUIET, RT_LOW),
        (Fault::RtGroundShort, RT_LOW, RT_LOW),
        (Fault::VccUnderVoltage, QUIET, QUIET),
        (Fault::Reg75UnderVoltage, QUIET, QUIET),
        (
            Fault::OverVoltage,
            [OverVoltage, Running, OverVoltage],
            [HaltedOverVoltage, Halted, OverVoltage],
        ),
        (
            Fault::OutputShort,
            [OutputShort, Running, OutputShort],
            [HaltedOutputShort, Halted, OutputShort],
        ),
        (Fault::OverCurrent, QUIET, QUIET),
    ];
    assert_eq!(rows.len(), table::Fault::ALL.len());
    for ((fault, early, late), &row) in rows.into_iter().zip(table::Fault::ALL) {
        let mut board = Board::running();
        let micros = row
            .latch_time(Ohms::from_kilohms(100))
            .unwrap()
            .map_or(1, |time| time.get());
        board.model.inject(fault);
        board
            .sim
            .advance(Duration::from_micros((micros - 1).into()));
        assert_eq!(
            (board.seen(), board.model.latched().contains(&fault)),
            (early, false),
            "{row:?}"
        );
        board.sim.advance(Duration::from_micros(2));
        assert_eq!(board.seen(), late, "{row:?}");
        assert_eq!(
            board.model.is_latched(),
            row.release() == Release::Latch,
            "{row:?}"
        );
        let lit = board.light().iter().filter(|&&light| light > 0.0).count();
        match (row.scope(), row.release()) {
            (Scope::OneChannel, _) => assert_eq!(lit, 5),
            (_, Release::PulseByPulse) => assert_eq!(lit, 6),
            (Scope::AllChannels, _) => assert_eq!(lit, 0),
        }

        assert_eq!(board.clear_latch(), late[1], "{row:?}");
        board.model.remove(fault);
        assert_eq!(
            board.light() == [1.0; 6],
            row.release() != Release::Latch,
            "{row:?}"
        );
        assert_eq!((board.clear_latch(), board.light()), (Running, [1.0; 6]));
        assert_eq!(board.sim.breaches(), []);
    }
}

#[test]
fn rt_falls_once_every_channel_has_latched() {
    let board = Board::running();
    model::Channel::ALL
        .into_iter()
        .for_each(|channel| board.model.inject(Fault::LedOpen(channel)));
    board.sim.advance(Duration::from_millis(220));
    assert_eq!(board.seen(), RT_LOW);
}

#[test]
fn a_chip_that_is_not_running_is_not_observable_rather_than_latched() {
    let mut board = Board::new(&Sim::new(), |_| NoPin);
    assert_eq!(board.seen(), [NotObservable; 3]);
    board.chip.power_up().wait().unwrap();
    assert_eq!(board.seen(), [NotObservable; 3]);
}

#[test]
fn ovp_has_the_worst_thresholds_and_hysteresis_of_the_table() {
    let board = Board::running();
    let steps = [
        (2_879, OutputInRange),
        (2_880, OverVoltage),
        (2_630, OverVoltage),
        (2_629, OutputInRange),
        (2_800, OutputInRange),
        (2_990, OverVoltage),
        (150, OutputInRange),
        (149, OutputShort),
        (u32::MAX, OverVoltage),
    ];
    let mut readings = steps.iter().map(|step| step.0);
    let mut pins = FaultPins::new(NoPin, Adc(|| readings.next()));
    for (millivolts, state) in steps {
        assert_eq!(
            board.chip.protection(&mut pins).wait(),
            Ok(state),
            "{millivolts}"
        );
    }
    let error = board.chip.protection(&mut pins).wait().unwrap_err();
    assert_eq!(error.to_string(), "OVP failed: \"no more\"");
}

#[test]
fn the_hysteresis_does_not_outlive_a_restart() {
    let mut board = Board::running();
    let mut readings = [3_100, 2_800, 2_800, 3_100, 2_800].into_iter();
    let mut pins = FaultPins::new(NoPin, Adc(|| readings.next()));
    assert_eq!(board.chip.protection(&mut pins).wait(), Ok(OverVoltage));
    assert_eq!(board.chip.clear_latch(&mut pins).wait(), Ok(OutputInRange));
    assert_eq!(board.chip.protection(&mut pins).wait(), Ok(OverVoltage));
    board.chip.power_down().wait().unwrap();
    assert_eq!(board.chip.protection(&mut pins).wait(), Ok(NotObservable));
    board.chip.power_up().wait().unwrap();
    assert_eq!(board.chip.protection(&mut pins).wait(), Ok(OutputInRange));
}

#[test]
fn an_unfinished_start_is_a_fault() {
    let mut board = Board::running();
    board.sim.fail_access(1, Failure::WithoutEffect);
    assert!(
        board
            .chip
            .clear_latch(&mut FaultPins::new(NoPin, NoPin))
            .wait()
            .is_err()
    );
    let state = |board: &Board<NoPin>| {
        board
            .chip
            .protection(&mut FaultPins::new(NoPin, NoPin))
            .wait()
    };
    assert_eq!((state(&board), board.light()), (Ok(Interrupted), [0.0; 6]));
    assert!(Interrupted.is_fault());
    assert_eq!(board.clear_latch(), Running);

    let mut board = Board::new(&Sim::new(), |_| NoPin);
    board.chip.power_up().wait().unwrap();
    board.sim.fail_access(0, Failure::WithoutEffect);
    assert!(
        board
            .chip
            .set_brightness(bd9420_ctl::Brightness::FULL)
            .wait()
            .is_err()
    );
    assert_eq!(state(&board), Ok(Interrupted));
}
