//! The cycles of `add_rgb565`, from the program in bench/src/lines.rs.

use anyhow::{Result, ensure};
use backlight_cluster::SIZE;
use backlight_zones::{ByteOrder, Config, Grid, Instant, Screen};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::budgets;
use super::emulator::{self, Request};
use super::programs::Built;
use super::table::Table;
use super::zones::picture;

const RANGE: u32 = 40;

/// How the pixels lie in the GUI's buffer.
#[derive(Clone, Copy)]
enum Buffer {
    Words,
    SwappedBytes,
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    let range = |x, y, width| Rectangle::new(Point::new(x, y), Size::new(width, 1));
    let ys = || 0..SIZE.height as i32;
    // These start and end within cells, as a GUI's do.
    let xs = || (3..(SIZE.width - RANGE) as i32).step_by(RANGE as usize);
    let lines = Vec::from_iter(ys().map(|y| range(0, y, SIZE.width)));
    let stacked = Vec::from_iter(xs().flat_map(|x| ys().map(move |y| range(x, y, RANGE))));
    let in_turn = Vec::from_iter(ys().flat_map(|y| xs().map(move |x| range(x, y, RANGE))));

    table.heading("`add_rgb565`, cycles a pixel");
    #[rustfmt::skip]
    let rows = [
        ("whole lines",                      &lines,   Buffer::Words,        budgets::WHOLE_LINES),
        ("the same as big-endian bytes",     &lines,   Buffer::SwappedBytes, budgets::WHOLE_LINES),
        ("ranges of 40, one below the last", &stacked, Buffer::Words,        budgets::STACKED_RANGES),
        ("ranges of 40, side by side",       &in_turn, Buffer::Words,        budgets::RANGES_IN_TURN),
    ];
    for (what, ranges, buffer, budget) in rows {
        table
            .row(what, cycles_a_pixel(built, ranges, buffer)?)
            .at_most(budget);
    }
    Ok(())
}

/// Adds `ranges` of the picture, and fails unless the duties are those on the host.
fn cycles_a_pixel(built: &Built, ranges: &[Rectangle], buffer: Buffer) -> Result<usize> {
    let picture = picture(SIZE);
    let pixel = |Point { x, y }| picture[(y * SIZE.width as i32 + x) as usize].into_storage();
    let mut screen = Screen::<32>::new(Config::new(SIZE, Grid::new(8, 4)))?;
    let mut requests = vec![Request::new(vec![buffer as u16, ranges.len() as u16])];
    for &range in ranges {
        let mut line = Vec::from_iter(range.points().map(pixel));
        let Point { x, y } = range.top_left;
        requests.push(Request::new(
            [&[x as u16, y as u16, line.len() as u16], &line[..]].concat(),
        ));
        screen.add_rgb565(range, &mut line, ByteOrder::LittleEndian)?;
    }
    let run = emulator::run(&built.elf("timed_screen_lines")?, &requests)?;

    let levels = screen.finish(Instant::from_millis(0));
    let duties = levels
        .as_slice()
        .iter()
        .map(|level| usize::from(level.to_duty(1024, 1)));
    ensure!(
        duties.eq(run.figures.iter().map(|figure| figure.value)),
        "timed_screen_lines does not do its job"
    );
    let timed = &run.replies[1..];
    ensure!(
        timed.iter().all(|reply| reply.cycles > 0 && !reply.failed),
        "a call of timed_screen_lines failed or was not timed"
    );
    let cycles: usize = timed.iter().map(|reply| reply.cycles).sum();
    let pixels: usize = ranges.iter().map(|range| range.size.width as usize).sum();
    Ok(cycles.div_ceil(pixels))
}
