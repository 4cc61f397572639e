//! From the grid to a panel's zones.

use backlight_zones::pixelcolor::Gray8;
use backlight_zones::{Config, Error, Grid, Map, Rotation, Size};
use bd9202::Duty;

use crate::picture::{Picture, START, dimmer};

/// What `map` makes of 3 x 2 zones, each named by its place in reading order from 1. Off is 0.
fn wired<const CHIPS: usize>(map: Map<'_>) -> Result<[[usize; 4]; CHIPS], Error> {
    let size = Size::new(48, 32);
    let dots = |x, y| {
        if x % 16 == 8 && y % 16 == 8 {
            40 + 30 * (y / 16 * 3 + x / 16)
        } else {
            0
        }
    };
    let mut dimmer = dimmer(Config::new(size, Grid::new(3, 2)));
    let duties = Picture::new(size, |x, y| Gray8::new(dots(x, y) as u8)).duties_from(&mut dimmer);
    assert!(duties.is_sorted_by(|a, b| a < b), "{duties:?}");

    let place = |duty: Duty| duties.partition_point(|&other| other <= duty.get());
    Ok(dimmer
        .poll(START)
        .to_panel(map)?
        .map(|chip| chip.map(place)))
}

#[test]
fn each_map_puts_the_zones_in_its_order() {
    assert_eq!(wired(Map::ROWS), Ok([[1, 2, 3, 4], [5, 6, 0, 0]]));
    assert_eq!(wired(Map::COLUMNS), Ok([[1, 4, 2, 5], [3, 6, 0, 0]]));
    let table = Map::table(&[[7, 0, 1], [4, 6, 2]]).unwrap();
    assert_eq!(wired(table), Ok([[2, 3, 6, 0], [4, 0, 5, 1]]));
}

#[test]
fn a_map_that_does_not_fit_is_refused() {
    assert_eq!(wired::<1>(Map::ROWS), Err(Error::PanelTooSmall));
    for (map, error) in [
        (Map::table(&[[0, 1, 2], [3, 4, 8]]), Error::PanelTooSmall),
        (Map::table(&[[0, 1], [2, 3], [4, 5]]), Error::MapShape),
        (Map::table(&[[0, 1, 2]]), Error::MapShape),
        (
            Map::table(&[[0, 1, 2], [3, 4, 5], [6, 7, 8]]),
            Error::MapShape,
        ),
    ] {
        assert_eq!(wired::<2>(map.unwrap()), Err(error));
    }
    assert!(
        Map::table(&[[0, 1, 2], [3, 4, 1]])
            .unwrap_err()
            .rule()
            .contains("twice")
    );
}

#[test]
fn a_serpentine_runs_back_in_every_second_row_or_column() {
    assert_eq!(
        wired(Map::ROWS.serpentine()),
        Ok([[1, 2, 3, 6], [5, 4, 0, 0]])
    );
    assert_eq!(
        wired(Map::COLUMNS.serpentine()),
        Ok([[1, 4, 5, 2], [3, 6, 0, 0]])
    );
}

#[test]
fn a_turned_picture_is_wired_as_the_panel_stands() {
    // Turned clockwise, 1 2 3 over 4 5 6 becomes 4 1 over 5 2 over 6 3.
    for (map, rotation, zones) in [
        (Map::ROWS, Rotation::Deg0, [[1, 2, 3, 4], [5, 6, 0, 0]]),
        (Map::ROWS, Rotation::Deg90, [[4, 1, 5, 2], [6, 3, 0, 0]]),
        (Map::ROWS, Rotation::Deg180, [[6, 5, 4, 3], [2, 1, 0, 0]]),
        (Map::ROWS, Rotation::Deg270, [[3, 6, 2, 5], [1, 4, 0, 0]]),
        (Map::COLUMNS, Rotation::Deg90, [[4, 5, 6, 1], [2, 3, 0, 0]]),
        (
            Map::ROWS.serpentine(),
            Rotation::Deg90,
            [[4, 1, 2, 5], [6, 3, 0, 0]],
        ),
    ] {
        assert_eq!(
            wired(map.with_rotation(rotation)),
            Ok(zones),
            "{rotation:?}"
        );
    }
    let upright = Map::table(&[[7, 0], [1, 4], [6, 2]]).unwrap();
    let turned = |rotation| wired(upright.with_rotation(rotation));
    assert_eq!(turned(Rotation::Deg90), Ok([[1, 5, 3, 0], [2, 0, 6, 4]]));
    assert_eq!(turned(Rotation::Deg180), Err(Error::MapShape));
}
