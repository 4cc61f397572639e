//! The cycles and RAM of local dimming behind a GUI, from the program in bench/src/screen.rs.

use anyhow::{Result, bail, ensure};
use backlight_cluster::{Canvas, Cluster, FRAME_MS, SIZE, Scene};
use backlight_zones::{Config, Grid, Instant, Mode, Screen};
use embedded_graphics::prelude::*;

use super::budgets;
use super::emulator::{self, Request};
use super::programs::Built;
use super::table::Table;

/// The needle goes all the way up, so each cell of its sweep is a new one.
const FRAMES: usize = 160;

/// In cycles.
struct Frame {
    /// What `watch` adds to the GUI's own drawing.
    watch: usize,
    /// With `to_panel`.
    finish: usize,
    /// With the GUI's own drawing.
    repaint: usize,
}

struct Cost {
    frames: Vec<Frame>,
    /// Cycles of a `finish` in which no cell has changed, but every zone falls.
    falling: usize,
    screen_bytes: usize,
    stack_bytes: usize,
}

impl Cost {
    fn mean(&self, cycles: impl Fn(&Frame) -> usize) -> usize {
        self.frames.iter().map(cycles).sum::<usize>() / self.frames.len()
    }

    fn finishes(&self) -> impl Iterator<Item = usize> {
        self.frames.iter().map(|frame| frame.finish)
    }
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    let screen = Screen::new(Config::new(SIZE, Grid::new(8, 4)))?;
    let plain = |scene| cost(built, "timed_screen", screen.clone(), scene);
    let (black, grey, dialog) = (
        plain(Scene::Black)?,
        plain(Scene::DarkGrey)?,
        plain(Scene::Dialog)?,
    );
    let screen = screen.with_compensation();
    let opened = cost(built, "timed_screen_compensated", screen, Scene::DarkGrey)?;

    table.heading("Behind a GUI, cycles");
    for (what, cost) in [
        ("mean frame, on black", &black),
        ("mean frame, on dark grey", &grey),
        ("mean frame, with a dialog", &dialog),
    ] {
        let cycles = cost.mean(|frame| frame.watch + frame.finish);
        table.row(what, cycles).at_most(budgets::CLUSTER_FRAME);
    }
    let (shortest, longest) = (dialog.finishes().min(), dialog.finishes().max());
    table.row("longest `finish`", longest.unwrap_or(0));
    table
        .row("`finish`, no cell changed", shortest.unwrap_or(0))
        .at_most(budgets::IDLE_FINISH);
    table
        .row("the same while all zones fall", grey.falling)
        .at_most(budgets::IDLE_FINISH);
    let cycles = opened.mean(|frame| frame.watch + frame.finish + frame.repaint);
    table.row("compensated on grey, with the repaint", cycles);

    table.heading("Behind a GUI, RAM in bytes");
    table
        .row("`Screen<32>`", grey.screen_bytes)
        .at_most(budgets::SCREEN_RAM);
    table.row("stack of its `finish`", grey.stack_bytes);
    table.row("`Screen<32>`, compensated", opened.screen_bytes);
    Ok(())
}

/// Runs `program` on `scene`, and fails unless it finds what `screen` finds on the host.
fn cost<M: Mode<32>>(
    built: &Built,
    program: &str,
    screen: Screen<32, M>,
    scene: Scene,
) -> Result<Cost> {
    let mut requests = vec![Request::new(vec![scene as u16, FRAMES as u16])];
    requests.resize_with(1 + 4 * FRAMES + 3, || Request::new(vec![]));
    let run = emulator::run(&built.elf(program)?, &requests)?;

    let figures: Vec<_> = run.figures.iter().map(|figure| figure.value).collect();
    let [stack_bytes, duties, screen_bytes] = figures[..] else {
        bail!("{program} reported no RAM");
    };
    ensure!(
        duties == on_the_host(screen, scene),
        "{program} does not do its job"
    );
    let timed = &run.replies[1..];
    ensure!(
        timed.iter().all(|reply| reply.cycles > 0 && !reply.failed),
        "a call of {program} failed or was not timed"
    );
    let (frames, [_, _, falling]) = timed.as_chunks() else {
        bail!("{program} did not end with its three requests");
    };
    let frames = frames.iter().map(|[bare, watched, finish, repaint]| Frame {
        watch: watched.cycles.saturating_sub(bare.cycles),
        finish: finish.cycles,
        repaint: repaint.cycles,
    });
    Ok(Cost {
        frames: frames.collect(),
        falling: falling.cycles,
        screen_bytes,
        stack_bytes,
    })
}

/// The sum of all frames' duties.
fn on_the_host<M: Mode<32>>(mut screen: Screen<32, M>, scene: Scene) -> usize {
    let (mut gui, mut canvas, mut sum) = (Cluster::new(scene), Canvas::new(), 0);
    for frame in 0..FRAMES as u32 {
        let Ok(()) = gui.draw_changes(&mut screen.watch(&mut canvas));
        let levels = screen.finish(Instant::from_millis(frame * FRAME_MS));
        let duties = levels.as_slice().iter().map(|level| level.to_duty(1024, 1));
        sum += duties.map(usize::from).sum::<usize>();
        while let Some(area) = screen.next_stale() {
            let Ok(()) = gui.draw_all(&mut screen.watch(&mut canvas).clipped(&area));
        }
    }
    sum
}
