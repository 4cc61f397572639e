//! The cycles and RAM of local dimming, from the program in bench/src/zones.rs.

use std::f64::consts::TAU;

use anyhow::{Context, Result, bail, ensure};
use backlight_zones::pixelcolor::{IntoStorage, Rgb565, Rgb888, RgbColor};
use backlight_zones::{Color, Config, Dimmer, Grid, Instant, Point, Rectangle, Size};

use super::budgets;
use super::emulator::{self, Reply, Request};
use super::programs::Built;
use super::table::Table;

const SMALL: Size = Size::new(320, 240);
/// Ten times the pixels.
const LARGE: Size = Size::new(960, 800);

struct Cost {
    pixels: usize,
    /// Cycles from the first line to the duties.
    levels: usize,
    /// Those of them that come after the last line.
    finish: usize,
    /// Cycles to prepare the compensation and to apply it.
    compensation: usize,
    dimmer_bytes: usize,
    compensation_bytes: usize,
    stack_bytes: usize,
}

impl Cost {
    fn per_pixel(&self, cycles: usize) -> usize {
        cycles.div_ceil(self.pixels)
    }

    fn ram(&self) -> usize {
        self.dimmer_bytes + self.compensation_bytes + self.stack_bytes
    }
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    let small = cost::<Rgb565>(built, "timed_zones_rgb565", SMALL)?;
    let large = cost::<Rgb565>(built, "timed_zones_rgb565", LARGE)?;
    let deep = cost::<Rgb888>(built, "timed_zones_rgb888", SMALL)?;

    table.heading("Local dimming, cycles");
    table
        .row("RGB565 picture to duties", small.levels)
        .at_most(budgets::PICTURE_TO_LEVELS);
    table.row("of which after the last line", small.finish);
    table.row("RGB888 picture to duties", deep.levels);
    let compensation = small.per_pixel(small.compensation);
    table
        .row("RGB565 compensation, a pixel", compensation)
        .at_most(budgets::COMPENSATION);
    table.row(
        "RGB888 compensation, a pixel",
        deep.per_pixel(deep.compensation),
    );

    table.heading("Local dimming, RAM in bytes");
    table.row("`Dimmer<32>`", small.dimmer_bytes);
    table.row("`Compensation<32>`", small.compensation_bytes);
    table.row("stack", small.stack_bytes);

    table.heading("Local dimming, ten times the pixels");
    let figures = |cost: &Cost| {
        [
            cost.per_pixel(cost.levels),
            cost.per_pixel(cost.compensation),
            cost.ram(),
        ]
    };
    let titles = [
        "cycles to duties, a pixel",
        "cycles of compensation, a pixel",
        "RAM, bytes",
    ];
    for ((what, large), small) in titles.into_iter().zip(figures(&large)).zip(figures(&small)) {
        table
            .row(what, large)
            .at_most_share(budgets::LARGE_PICTURE, "320 x 240", small);
    }
    Ok(())
}

/// Runs `program` on a picture, and fails unless it finds what the library finds on the host.
fn cost<C: Color + RgbColor + From<Rgb565>>(
    built: &Built,
    program: &str,
    size: Size,
) -> Result<Cost> {
    let picture = picture(size);
    let lines = || {
        let lines = picture.chunks(size.width as usize);
        lines.map(|line| Request::new(line.iter().map(|pixel| pixel.into_storage()).collect()))
    };
    let mut requests = vec![Request::new(vec![size.width as u16, size.height as u16])];
    requests.extend(lines());
    requests.extend([Request::new(vec![]), Request::new(vec![])]);
    requests.extend(lines());
    let run = emulator::run(&built.elf(program)?, &requests)?;

    let figures: Vec<_> = run.figures.iter().map(|figure| figure.value).collect();
    let [
        ref results @ ..,
        stack_bytes,
        dimmer_bytes,
        compensation_bytes,
    ] = figures[..]
    else {
        bail!("{program} reported no RAM");
    };
    ensure!(
        results == on_the_host::<C>(size, &picture)?,
        "{program} does not do its job"
    );
    let timed = &run.replies[1..];
    ensure!(
        timed.iter().all(|reply| reply.cycles > 0 && !reply.failed),
        "a call of {program} failed or was not timed"
    );
    let (levels, compensation) = timed.split_at(size.height as usize + 1);
    let cycles = |replies: &[Reply]| replies.iter().map(|reply| reply.cycles).sum();
    Ok(Cost {
        pixels: picture.len(),
        levels: cycles(levels),
        finish: levels.last().context("no replies")?.cycles,
        compensation: cycles(compensation),
        dimmer_bytes,
        compensation_bytes,
        stack_bytes,
    })
}

/// The duties, and the sum of the compensated green components.
fn on_the_host<C: Color + RgbColor + From<Rgb565>>(
    size: Size,
    picture: &[Rgb565],
) -> Result<Vec<usize>> {
    let mut pixels: Vec<C> = picture.iter().map(|&pixel| pixel.into()).collect();
    let area = Rectangle::new(Point::zero(), size);
    let mut dimmer = Dimmer::<32>::new(Config::new(size, Grid::new(8, 4)))?;
    dimmer.add_rectangle(area, &pixels)?;
    let levels = dimmer.finish(Instant::from_millis(0)).as_slice().iter();
    let mut results: Vec<_> = levels.map(|level| level.to_duty(1024, 1).into()).collect();
    dimmer.compensation().apply_rectangle(area, &mut pixels)?;
    results.push(pixels.iter().map(|pixel| usize::from(pixel.g())).sum());
    Ok(results)
}

/// Coloured waves from near black to near white, with grain.
pub fn picture(size: Size) -> Vec<Rgb565> {
    let mut rng = fastrand::Rng::with_seed(1);
    let pixel = |index: u32| {
        let x = f64::from(index % size.width) / f64::from(size.width);
        let y = f64::from(index / size.width) / f64::from(size.height);
        let wave = |across: f64, down: f64| (TAU * (across * x + down * y)).sin();
        let shade = 115.0 + 60.0 * wave(1.2, 0.7) + 25.0 * wave(-3.0, 4.0);
        let tints = [wave(9.0, 2.0), wave(5.0, -11.0), wave(-14.0, 6.0)];
        let [r, g, b] = tints.map(|tint| (shade + 20.0 * tint + 20.0 * rng.f64()) as u8);
        Rgb888::new(r, g, b).into()
    };
    (0..size.width * size.height).map(pixel).collect()
}
