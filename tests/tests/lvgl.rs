//! `examples/lvgl/flush.rs`, on buffers that are laid out as LVGL 9.5 lays them out.

#[path = "../../examples/lvgl/flush.rs"]
mod flush;

use backlight_zones::{ByteOrder, Config, Error, Grid, Instant, Millis, Screen};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use flush::Flush;

const SIZE: Size = Size::new(64, 48);
const EVERYTHING: Rectangle = Rectangle::new(Point::zero(), SIZE);
const CONFIG: Config = Config::new(SIZE, Grid::new(4, 2)).with_fall_time(Millis::new(0));
/// It fills the rest of a buffer, and would call for full light if it were read.
const WHITE: u8 = 0xFF;

/// Dark, different from place to place, and another colour with its bytes swapped.
fn color(Point { x, y }: Point) -> u16 {
    ((x / 8) << 11 | (y / 4) << 5 | 3) as u16
}

/// The buffer that covers `held`, with `pixels` in `area`.
fn buffer(
    (held, stride): (Rectangle, usize),
    (area, pixels): (Rectangle, &[u16]),
    order: ByteOrder,
) -> Vec<u8> {
    let mut buffer = vec![WHITE; stride * held.size.height as usize];
    for (point, pixel) in area.points().zip(pixels) {
        let Point { x, y } = point - held.top_left;
        let bytes = match order {
            ByteOrder::LittleEndian => pixel.to_le_bytes(),
            ByteOrder::BigEndian => pixel.to_be_bytes(),
        };
        buffer[y as usize * stride + 2 * x as usize..][..2].copy_from_slice(&bytes);
    }
    buffer
}

fn assert_same_as_plain_pixels(is_partial: bool, offset: Point, padding: usize, order: ByteOrder) {
    let mut flushed = Screen::<8>::new(CONFIG).unwrap().with_compensation();
    let mut direct = flushed.clone();
    let part = Rectangle::new(Point::new(21, 13), Size::new(30, 17));
    let mut is_any_opened = false;
    for (frame, area) in (0..20).zip([EVERYTHING, part].into_iter().cycle()) {
        let drawn = Vec::from_iter(area.points().map(color));
        let mut opened = drawn.clone();
        (direct.add_rgb565(area, &mut opened, ByteOrder::LittleEndian)).unwrap();
        is_any_opened |= opened != drawn;

        let held = if is_partial { area } else { EVERYTHING };
        let stride = 2 * held.size.width as usize + padding;
        let mut bytes = buffer((held, stride), (area, &drawn), order);
        let flush = Flush {
            area: area.translate(offset),
            offset,
            is_partial,
            buffer: &mut bytes,
            stride,
            order,
        };
        flush.add_to(&mut flushed).unwrap();
        assert!(bytes == buffer((held, stride), (area, &opened), order));
        let now = Instant::from_millis(20 * frame);
        assert_eq!(flushed.finish(now), direct.finish(now));
    }
    assert!(is_any_opened);
}

#[test]
fn every_mode_offset_stride_and_order_gives_the_same_light_and_pixels() {
    for is_partial in [true, false] {
        for offset in [Point::zero(), Point::new(35, 20)] {
            for padding in [0, 24] {
                for order in [ByteOrder::LittleEndian, ByteOrder::BigEndian] {
                    assert_same_as_plain_pixels(is_partial, offset, padding, order);
                }
            }
        }
    }
}

#[test]
fn a_wrong_offset_or_a_short_buffer_is_an_error() {
    for (x, length, error) in [
        (5, 128 * 48, Error::OutsidePicture),
        (-5, 128 * 48, Error::OutsidePicture),
        (0, 128 * 48 - 1, Error::PixelCount),
    ] {
        let flush = Flush {
            area: EVERYTHING,
            offset: Point::new(x, 0),
            is_partial: false,
            buffer: &mut vec![0; length],
            stride: 128,
            order: ByteOrder::LittleEndian,
        };
        let mut screen = Screen::<8>::new(CONFIG).unwrap();
        assert_eq!(flush.add_to(&mut screen), Err(error));
    }
}
