//! Every row of the protection table, as RT and OVP show it.

use std::convert::Infallible;
use std::time::Duration;

use bd9420_ctl::Protection::{self, *};
use bd9420_ctl::table::{self, Release, Scope};
use bd9420_ctl::{FaultPins, Millivolts, NoPin, Ohms};
use model::Channel::Ch3;
use model::Fault;

use super::{Board, Flavour, Sim, model};

impl Board<NoPin> {
    fn ovp(&self) -> impl FnMut() -> Result<Millivolts, Infallible> + use<> {
        let model = self.model.clone();
        move || Ok(Millivolts::new((model.ovp_volts() * 1000.0) as u32))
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

const QUIET: [Protection; 3] = [Normal, Normal, OutputInRange];
const RT_LOW: [Protection; 3] = [LatchedOff, LatchedOff, OutputInRange];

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
            [OverVoltage, Normal, OverVoltage],
            [LatchedOverVoltage, LatchedOff, OverVoltage],
        ),
        (
            Fault::OutputShort,
            [OutputShort, Normal, OutputShort],
            [LatchedOutputShort, LatchedOff, OutputShort],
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
        assert_eq!((board.clear_latch(), board.light()), (Normal, [1.0; 6]));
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
fn ovp_has_its_thresholds_and_hysteresis() {
    let board = Board::running();
    let steps = [
        (3_000, OutputInRange),
        (3_001, OverVoltage),
        (2_800, OverVoltage),
        (2_799, OutputInRange),
        (2_900, OutputInRange),
        (100, OutputInRange),
        (99, OutputShort),
        (u32::MAX, OverVoltage),
    ];
    let mut readings = steps.iter().map(|step| Millivolts::new(step.0));
    let mut pins = FaultPins::new(NoPin, || readings.next().ok_or("no more"));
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
