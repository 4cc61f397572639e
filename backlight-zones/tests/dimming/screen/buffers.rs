//! The buffers of Slint and LVGL give what the same pixels give through `watch`.

use backlight_zones::{ByteOrder, Error, Mode, Screen};
use embedded_graphics::pixelcolor::{Rgb565, raw::RawU16};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use fastrand::Rng;

use super::canvas::{Canvas, duties, rectangle, screen};
use crate::picture::{CAPACITY, GRID, scenery};

const SIZE: Size = Size::new(96, 64);

/// Adds `pixels` as `u16`s or as bytes, and gives what the buffer holds afterwards.
fn add<M: Mode<CAPACITY>>(
    screen: &mut Screen<CAPACITY, M>,
    (area, pixels): (Rectangle, &[Rgb565]),
    (order, as_bytes): (ByteOrder, bool),
) -> Vec<Rgb565> {
    let in_order = |[high, low]: [u8; 2]| match order {
        ByteOrder::BigEndian => [high, low],
        ByteOrder::LittleEndian => [low, high],
    };
    let pixels = pixels.iter().map(|pixel| pixel.into_storage());
    let mut bytes = Vec::from_iter(pixels.map(|word| in_order(word.to_be_bytes())));
    if as_bytes {
        screen
            .add_rgb565(area, bytes.as_flattened_mut(), order)
            .unwrap();
    } else {
        let mut words = Vec::from_iter(bytes.into_iter().map(u16::from_ne_bytes));
        screen.add_rgb565(area, &mut words, order).unwrap();
        bytes = words.into_iter().map(u16::to_ne_bytes).collect();
    }
    let color = |bytes| RawU16::new(u16::from_be_bytes(in_order(bytes))).into();
    bytes.into_iter().map(color).collect()
}

fn compare<M: Mode<CAPACITY> + Clone>(new: Screen<CAPACITY, M>) {
    let picture = scenery(SIZE, &mut Rng::with_seed(14)).convert::<Rgb565>();
    for order in [ByteOrder::LittleEndian, ByteOrder::BigEndian] {
        for (as_bytes, height) in [(false, 1), (true, 16)] {
            let (mut watched, mut fed) = (new.clone(), new.clone());
            let mut canvas = Canvas::new(SIZE, Rgb565::BLACK);
            for _ in 0..20 {
                let mut sent = Vec::new();
                for (y, pixels) in (0..)
                    .step_by(height)
                    .zip(picture.pixels.chunks(96 * height))
                {
                    let area = rectangle(0, y, 96, height as u32);
                    let colors = pixels.iter().copied();
                    watched
                        .watch(&mut canvas)
                        .fill_contiguous(&area, colors)
                        .unwrap();
                    sent.extend(add(&mut fed, (area, pixels), (order, as_bytes)));
                }
                // The two ways may round the light to either side of a step.
                let differing = sent.iter().zip(&canvas.pixels).filter(|(a, b)| a != b);
                assert!(differing.count() <= 6);
                assert_eq!(duties(&mut fed), duties(&mut watched));
            }
            assert!(duties(&mut fed).iter().any(|&duty| duty < 950));
        }
    }
}

#[test]
fn words_and_bytes_go_in_in_either_order() {
    compare(screen(SIZE, GRID));
    compare(screen(SIZE, GRID).with_compensation());
}

#[test]
fn a_buffer_that_does_not_fit_is_refused_and_changes_nothing() {
    let (mut screen, order) = (screen(SIZE, GRID), ByteOrder::BigEndian);
    let lit = duties(&mut screen);
    for (area, bytes, error) in [
        (rectangle(0, 0, 96, 64), 2 * 96 * 64 + 1, Error::PixelCount),
        (rectangle(0, 0, 96, 64), 96 * 64, Error::PixelCount),
        (rectangle(1, 0, 96, 64), 2 * 96 * 64, Error::OutsidePicture),
    ] {
        assert_eq!(
            screen.add_rgb565(area, &mut vec![0_u8; bytes], order),
            Err(error)
        );
    }
    assert_eq!(
        screen.add_rgb565(Rectangle::zero(), &mut [0_u16; 0], order),
        Ok(())
    );
    assert_eq!(duties(&mut screen), lit);
}
