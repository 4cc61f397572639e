//! The program that takes a GUI's own buffers, for xtask/src/bench/lines.rs.

use core::hint::black_box;

use backlight_cluster::SIZE;
use backlight_zones::{ByteOrder, Error, Instant, Point, Raw, Rectangle, Screen, Size};

use crate::harness::{figure, halt, note};
use crate::port::Register;
use crate::screen::screen;
use crate::timed::counted;

const WIDTH: usize = SIZE.width as usize;

/// Takes whether the pixels are big-endian bytes, and a number of ranges. Each range is then a
/// request: its column, line and length, and its pixels. Reports the duties.
pub fn serve() -> ! {
    let (is_swapped, ranges) = (word() != 0, word());
    note::<_, ()>(Ok(()));
    let mut screen = screen();
    for _ in 0..ranges {
        let (start, length) = (Point::new(word().into(), word().into()), word());
        let area = Rectangle::new(start, Size::new(length.into(), 1));
        if is_swapped {
            let line = &mut [[0; 2]; WIDTH][..length.into()];
            line.fill_with(|| word().to_be_bytes());
            note(add(
                &mut screen,
                area,
                line.as_flattened_mut(),
                ByteOrder::BigEndian,
            ));
        } else {
            let line = &mut [0; WIDTH][..length.into()];
            line.fill_with(word);
            note(add(&mut screen, area, line, ByteOrder::LittleEndian));
        }
    }
    for level in screen.finish(Instant::from_millis(0)).as_slice() {
        figure("duty", level.to_duty(1024, 1).into());
    }
    halt()
}

fn add<R: Raw>(
    screen: &mut Screen<32>,
    area: Rectangle,
    line: &mut [R],
    order: ByteOrder,
) -> Result<(), Error> {
    let add = counted(
        |(screen, line): &mut (&mut Screen<32>, &mut [R]), &(area, order)| {
            screen.add_rgb565(area, line, order)
        },
    );
    add(&mut (screen, line), &black_box((area, order)))
}

fn word() -> u16 {
    Register::Input.read() as u16
}
