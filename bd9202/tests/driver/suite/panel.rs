//! Several chips on one bus.

use backlight_sim::{Device, Sim};
use bd9202::{Brightness, ChipIndex, Duty, Error, Health, Millis, PanelError, Zone};

use super::{Backlight, Bd9202, Board, Flavour, Panel, duty, model};

fn boards() -> [Board; 3] {
    let sim = Sim::new();
    [(); 3].map(|()| Board::new(&sim, model::Config::new()))
}

fn running(boards: &[Board; 3]) -> Panel<Bd9202<Device>, 3> {
    let mut panel = Panel::new(
        boards
            .each_ref()
            .map(|board| Bd9202::new(board.model.spi())),
    );
    panel.init().wait().unwrap();
    boards[0].sim.clear_trace();
    panel
}

#[test]
fn zones_count_through_the_chips_and_cost_only_their_own_frames() {
    let boards = boards();
    let mut panel = running(&boards);
    let accesses = boards[0].sim.access_count();
    for zone in 0..24 {
        panel
            .set_duty(Zone::new(zone), duty(zone as u16 + 1))
            .wait()
            .unwrap();
    }
    assert_eq!(boards[0].sim.access_count() - accesses, 24);
    assert_eq!(
        boards.each_ref().map(Board::light).concat(),
        Vec::from_iter(1..=24)
    );
    assert_eq!(Backlight::brightness(&panel), Brightness::linear(24 * 64));

    for zone in [24, usize::MAX] {
        let result = panel.set_duty(Zone::new(zone), Duty::FULL).wait();
        assert!(matches!(result, Err(PanelError::NoSuchZone(named)) if named.get() == zone));
    }
    assert_eq!(boards[0].sim.access_count() - accesses, 24);
}

#[test]
fn paired_chips_have_four_zones_each() {
    let boards = boards();
    let mut panel = Panel::new(running(&boards).release().map(Bd9202::paired));
    panel.set_duty(Zone::new(7), duty(9)).wait().unwrap();
    assert_eq!(boards[1].light(), [0, 0, 0, 0, 0, 0, 9, 9]);
    let error = panel
        .set_duty(Zone::new(12), Duty::FULL)
        .wait()
        .unwrap_err();
    assert_eq!(error.to_string(), "the panel has no zone 12");
}

#[test]
fn failing_chips_are_named_and_do_not_stop_the_rest() {
    let boards = boards();
    let mut panel = running(&boards);
    for broken in [&[1][..], &[0, 1]] {
        broken
            .iter()
            .for_each(|&at| boards[at].model.set_spi_failing(true));
        let clocks = 100 * broken.len() as u16;
        let error = panel.set_all(&[[duty(clocks); 8]; 3]).wait().unwrap_err();
        assert!(matches!(error, PanelError::Chip(chip, Error::Spi(_)) if chip.get() == broken[0]));
        assert!(
            error
                .to_string()
                .starts_with(&format!("chip {}: SPI failed", broken[0]))
        );
        assert_eq!(
            panel.out_of_step().map(ChipIndex::get).collect::<Vec<_>>(),
            broken
        );
        assert_eq!(boards[2].light(), [clocks; 8]);

        boards
            .iter()
            .for_each(|board| board.model.set_spi_failing(false));
        assert_eq!(panel.check().wait(), Ok(Health::Restored));
        assert_eq!(boards.each_ref().map(Board::light), [[clocks; 8]; 3]);
        assert_eq!(panel.out_of_step().count(), 0);
    }
}

#[test]
fn init_names_a_missing_chip_and_starts_the_others() {
    let boards = boards();
    let mut panel = running(&boards);
    boards[1].model.set_present(false);
    boards[2].model.brown_out();
    let error = panel.init().wait().unwrap_err();
    assert!(matches!(error, PanelError::Chip(chip, Error::Link(_)) if chip.get() == 1));
    assert_eq!(boards[2].model.registers()[0], 0x01);
    assert!(panel.set_brightness(Brightness::FULL).wait().is_err());
    assert_eq!(
        panel.out_of_step().map(ChipIndex::get).collect::<Vec<_>>(),
        [1]
    );
}

#[test]
fn check_and_refresh_restore_a_wiped_chip() {
    let boards = boards();
    let mut panel = running(&boards);
    Backlight::set_brightness(&mut panel, Brightness::FULL)
        .wait()
        .unwrap();
    assert_eq!(panel.check().wait(), Ok(Health::Intact));
    boards[0].model.brown_out();
    assert_eq!(panel.check().wait(), Ok(Health::Restored));
    boards[1].model.brown_out();
    panel.refresh().wait().unwrap();
    panel.chips_mut()[2].blank().wait().unwrap();
    assert_eq!(
        boards.each_ref().map(Board::light),
        [[1024; 8], [1024; 8], [0; 8]]
    );
}

#[test]
fn a_chip_that_is_powered_down_is_passed_over() {
    let boards = boards();
    let mut panel = Panel::new(boards.each_ref().map(|Board { sim, model }| {
        Bd9202::new(model.spi()).with_enable(model.en(), sim.delay(), bd9202::Config::new())
    }));
    panel.init().wait().unwrap();
    panel.chips_mut()[1].power_down().wait().unwrap();
    panel.set_brightness(Brightness::FULL).wait().unwrap();
    assert_eq!(panel.check().wait(), Ok(Health::Intact));
    assert_eq!(panel.out_of_step().count(), 0);
    assert_eq!(
        boards.each_ref().map(Board::light),
        [[1024; 8], [0; 8], [1024; 8]]
    );

    panel.power_down().wait().unwrap();
    assert_eq!(boards.each_ref().map(Board::light), [[0; 8]; 3]);
    panel.power_up().wait().unwrap();
    assert_eq!(boards.each_ref().map(Board::light), [[1024; 8]; 3]);
}

#[test]
fn a_fade_leaves_dark_zones_dark() {
    let boards = boards();
    let mut panel = running(&boards);
    panel.set_duty(Zone::new(8), Duty::FULL).wait().unwrap();
    boards[0].sim.clear_trace();
    let accesses = boards[0].sim.access_count();
    panel
        .fade_to(Brightness::OFF, Millis::new(20), &mut boards[0].sim.delay())
        .wait()
        .unwrap();
    assert_eq!(boards[1].writes(), [(1, 0), (3, 0), (2, 189), (2, 0)]);
    assert_eq!(boards[0].sim.access_count() - accesses, 4);
}
