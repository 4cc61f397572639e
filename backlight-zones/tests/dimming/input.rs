//! Pixels in any order, and what is refused.

use backlight_zones::pixelcolor::{Gray8, GrayColor};
use backlight_zones::{Config, Dimmer, Error, Grid, Millis, Point, Rectangle, Share, Size, Spread};
use fastrand::Rng;

use crate::picture::{GRID, Picture, QVGA, START, any_shape, dimmer, scenery};

fn tiles(size: Size, rng: &mut Rng) -> Vec<Rectangle> {
    let tile = Size::new(rng.u32(1..=size.width), rng.u32(1..=size.height));
    let whole = Rectangle::new(Point::zero(), size);
    let mut tiles = Vec::new();
    for y in whole.rows().step_by(tile.height as usize) {
        for x in whole.columns().step_by(tile.width as usize) {
            tiles.push(Rectangle::new(Point::new(x, y), tile).intersection(&whole));
        }
    }
    rng.shuffle(&mut tiles);
    tiles
}

fn cut(picture: &Picture<Gray8>, area: Rectangle) -> Vec<Gray8> {
    let Point { x: left, y: top } = area.top_left;
    let index = |x, y| (top as u32 + y) * picture.size.width + left as u32 + x;
    Picture::new(area.size, |x, y| picture.pixels[index(x, y) as usize]).pixels
}

#[test]
fn shuffled_tiles_give_what_lines_give() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..50 {
        let (size, grid) = any_shape(&mut rng);
        let mut picture = scenery(size, &mut rng).convert::<Gray8>();
        let [mut by_line, mut by_tile] = [(); 2].map(|()| dimmer(Config::new(size, grid)));
        let tiles = tiles(size, &mut rng);
        let parts: Vec<_> = tiles.iter().map(|&tile| cut(&picture, tile)).collect();
        picture.add_to(&mut by_line);
        for (&tile, part) in tiles.iter().zip(&parts) {
            by_tile.add_rectangle(tile, part).unwrap();
        }
        assert_eq!(by_tile.finish(START), by_line.finish(START));

        let compensation = by_line.compensation();
        for (y, line) in (0..).zip(picture.pixels.chunks_mut(size.width as usize)) {
            compensation.apply_line(y, line).unwrap();
        }
        for (&tile, mut part) in tiles.iter().zip(parts) {
            compensation.apply_rectangle(tile, &mut part).unwrap();
            for (a, b) in part.into_iter().zip(cut(&picture, tile)) {
                assert!(a.luma().abs_diff(b.luma()) <= 2, "{a:?} {b:?}");
            }
        }
    }
}

#[test]
fn pixels_that_do_not_fit_are_refused_and_change_nothing() {
    let mut dimmer = dimmer(Config::new(QVGA, GRID));
    let compensation = dimmer.compensation();
    let grey = Gray8::new(99);
    for (x, y, width, height, count, expected) in [
        (-1, 0, 2, 1, 2, Err(Error::OutsidePicture)),
        (0, -1, 1, 2, 2, Err(Error::OutsidePicture)),
        (319, 0, 2, 1, 2, Err(Error::OutsidePicture)),
        (0, 239, 1, 2, 2, Err(Error::OutsidePicture)),
        (65_536, 0, 1, 1, 1, Err(Error::OutsidePicture)),
        (
            i32::MAX,
            i32::MIN,
            u32::MAX,
            u32::MAX,
            1,
            Err(Error::OutsidePicture),
        ),
        (0, 0, 2, 2, 3, Err(Error::PixelCount)),
        (0, 0, 2, 2, 5, Err(Error::PixelCount)),
        (320, 0, 0, 9, 0, Ok(())),
        (0, 240, 9, 0, 0, Ok(())),
    ] {
        let area = Rectangle::new(Point::new(x, y), Size::new(width, height));
        let mut pixels = vec![grey; count];
        assert_eq!(dimmer.add_rectangle(area, &pixels), expected, "{area:?}");
        assert_eq!(compensation.apply_rectangle(area, &mut pixels), expected);
        assert_eq!(pixels, vec![grey; count]);
    }
    assert_eq!(
        dimmer.add_line(240, &[grey; 320]),
        Err(Error::OutsidePicture)
    );
    assert_eq!(
        dimmer.add_line(u32::MAX, &[grey; 320]),
        Err(Error::OutsidePicture)
    );
    assert_eq!(dimmer.add_line(0, &[grey; 319]), Err(Error::PixelCount));
    assert_eq!(dimmer.finish(START).brightest().to_linear(), 0);
}

#[test]
fn a_bad_config_names_its_rule() {
    let good = Config::new(QVGA, GRID);
    assert!(Dimmer::<32>::new(good.with_fall_time(Millis::from_secs(10))).is_ok());
    for (config, words) in [
        (Config::new(QVGA, Grid::new(0, 4)), "one column"),
        (Config::new(QVGA, Grid::new(8, 0)), "one row"),
        (Config::new(QVGA, Grid::new(11, 3)), "more zones"),
        (Config::new(Size::new(65_536, 9), GRID), "65535"),
        (Config::new(Size::new(9, 65_536), GRID), "65535"),
        (Config::new(Size::new(7, 4), GRID), "one pixel"),
        (Config::new(Size::new(8, 3), GRID), "one pixel"),
        (good.with_steps(0), "one step"),
        (good.with_fall_time(Millis::new(10_001)), "10 s"),
    ] {
        let rule = Dimmer::<32>::new(config).unwrap_err().rule();
        assert!(rule.contains(words), "{rule}");
    }
}

#[test]
fn a_bad_spread_or_share_names_its_rule() {
    for (spread, words) in [
        (Spread::measured::<4>(&[]), "3 to 16"),
        (Spread::measured(&[[1; 2]; 3]), "3 to 16"),
        (Spread::measured(&[[1; 17]; 3]), "3 to 16"),
        (Spread::measured(&[[1; 3]; 17]), "3 to 16"),
        (
            Spread::measured(&[[1; 3], [1; 3], [1, 1, 0]]),
            "its own zone",
        ),
    ] {
        assert!(spread.unwrap_err().rule().contains(words));
    }
    assert!(Share::from_per_mille(1_000).is_ok());
    assert!(
        Share::from_per_mille(1_001)
            .unwrap_err()
            .rule()
            .contains("1000")
    );
}
