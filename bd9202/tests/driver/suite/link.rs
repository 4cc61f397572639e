//! Proving and probing the frame layout.

use backlight_sim::Sim;
use bd9202::layout::{KnownLayout, ReadBit, SpareBit};
use bd9202::{Error, Health, LinkFault};
use embedded_hal::digital::PinState;

use super::{Bd9202, Board, Flavour, duty, model};

/// Each layout as the model and as the driver name it.
fn layouts() -> Vec<(model::Layout, KnownLayout)> {
    let spares = [
        (model::Spare::BeforeAddress, SpareBit::BeforeAddress),
        (model::Spare::AfterAddress, SpareBit::AfterAddress),
        (model::Spare::AfterData, SpareBit::AfterData),
    ];
    let reads = [
        (PinState::High, ReadBit::High),
        (PinState::Low, ReadBit::Low),
    ];
    let both =
        spares.map(|s| reads.map(|r| (model::Layout::new(s.0, r.0), KnownLayout::new(s.1, r.1))));
    both.concat()
}

/// A chip of each layout, with each idle level on MISO.
fn each_chip(test: impl Fn(&dyn Fn() -> Board, KnownLayout)) {
    for (spoken, known) in layouts() {
        for idle in [PinState::Low, PinState::High] {
            let board = || {
                let board = Board::new(&Sim::new(), model::Config::new().with_layout(spoken));
                board.sim.bus().set_idle_miso(idle);
                board
            };
            test(&board, known);
        }
    }
}

fn assert_stayed_dark_and_legal(board: &Board) {
    board.light();
    assert_eq!(
        model::Channel::ALL.map(|channel| board.model.peak_light(channel)),
        [0.0; 8]
    );
    assert_eq!(board.sim.breaches(), []);
}

#[test]
fn init_accepts_the_chips_layout_and_refuses_the_other_five() {
    each_chip(|board, spoken| {
        for (_, tried) in layouts() {
            let board = board();
            let result = Bd9202::new(board.model.spi())
                .with_layout(tried)
                .init()
                .wait();
            if tried == spoken {
                assert_eq!(result, Ok(()));
                assert_eq!(board.model.registers()[1..], [0; 17]);
            } else {
                assert!(
                    matches!(result, Err(Error::Link(_))),
                    "{tried:?} on {spoken:?}"
                );
            }
            assert_stayed_dark_and_legal(&board);
        }
        let default = Bd9202::new(board().model.spi()).init().wait();
        assert_eq!(
            default.is_ok(),
            spoken == KnownLayout::new(SpareBit::BeforeAddress, ReadBit::High)
        );
    });
}

#[test]
fn probe_finds_each_layout_in_the_dark_and_the_result_works() {
    each_chip(|board, spoken| {
        let board = board();
        let mut chip = Bd9202::new(board.model.spi());
        assert_eq!(chip.probe().wait(), Ok(spoken));
        assert_stayed_dark_and_legal(&board);

        let mut chip = chip.with_layout(spoken);
        let duties = [0, 1, 128, 255, 256, 819, 1023, 1024];
        chip.set_all(&duties.map(duty)).wait().unwrap();
        assert_eq!(board.light(), duties);
        assert_eq!(chip.read_duties().wait(), Ok(duties.map(duty)));
        assert_eq!(chip.check().wait(), Ok(Health::Intact));
    });
}

#[test]
fn neither_probe_nor_a_wrong_init_lights_a_chip_whose_pwm_was_left_running() {
    each_chip(|board, spoken| {
        let board = board();
        board.sim.bus().set_frequency_hz(100);
        for (_, tried) in layouts() {
            Bd9202::new(board.model.spi())
                .with_layout(spoken)
                .init()
                .wait()
                .unwrap();
            let result = Bd9202::new(board.model.spi())
                .with_layout(tried)
                .init()
                .wait();
            assert_eq!(result.is_ok(), tried == spoken);
        }
        Bd9202::new(board.model.spi())
            .with_layout(spoken)
            .init()
            .wait()
            .unwrap();
        assert_eq!(Bd9202::new(board.model.spi()).probe().wait(), Ok(spoken));
        assert_stayed_dark_and_legal(&board);
    });
}

#[test]
fn a_dead_link_is_an_error_that_names_what_came_back() {
    type Break = fn(&Board);
    let cases: [(Break, LinkFault); 4] = [
        (
            |board| board.model.set_cpudo(model::Cpudo::StuckLow),
            LinkFault::ReadsLow,
        ),
        (
            |board| board.model.set_cpudo(model::Cpudo::StuckHigh),
            LinkFault::ReadsHigh,
        ),
        (|board| board.model.set_present(false), LinkFault::ReadsHigh),
        (
            |board| board.model.inject(model::Fault::ThermalShutdown),
            LinkFault::ReadsLow,
        ),
    ];
    for (break_link, fault) in cases {
        let (board, mut chip) = Board::running();
        break_link(&board);
        assert_eq!(chip.check().wait(), Err(Error::NotRestored));
        assert_eq!(chip.adopt().wait(), Err(Error::NotRunning));
        assert_eq!(chip.probe().wait(), Err(Error::NoKnownLayout));
        assert_eq!(chip.init().wait(), Err(Error::Link(fault)));
    }

    let shifted = model::Layout::new(model::Spare::AfterAddress, PinState::High);
    let board = Board::new(&Sim::new(), model::Config::new().with_layout(shifted));
    let result = Bd9202::new(board.model.spi()).init().wait();
    assert_eq!(result, Err(Error::Link(LinkFault::Garbled)));
}

#[test]
fn after_a_failed_init_no_call_writes_duties_until_the_link_is_proved() {
    each_chip(|board, spoken| {
        for (_, tried) in layouts().into_iter().filter(|&(_, tried)| tried != spoken) {
            let board = board();
            let mut chip = Bd9202::new(board.model.spi()).with_layout(tried);
            assert!(chip.init().wait().is_err());
            assert!(matches!(chip.reset().wait(), Err(Error::Link(_))));
            assert!(matches!(
                chip.set_all(&[duty(255); 8]).wait(),
                Err(Error::Link(_))
            ));
            assert_stayed_dark_and_legal(&board);

            let mut chip = chip.with_layout(spoken);
            assert_eq!(chip.check().wait(), Ok(Health::Restored));
            assert_eq!(board.light(), [255; 8]);
        }
    });
}
