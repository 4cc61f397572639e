//! `cluster`: the picture that reaches the display, under the light that reaches the chips.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use backlight_cluster::{Canvas, Cluster, FRAME_MS, Scene, pixels};
use backlight_sim::bd9202::Bd9202;
use embedded_graphics::prelude::*;

use super::{RP_FIXTURE, bd9202, mistakes};
use crate::emulate::board::PICO_DISPLAY;
use crate::emulate::display::PIXELS;
use crate::emulate::eye::{Extent, Eye};
use crate::emulate::image::Image;
use crate::emulate::light::Light;
use crate::emulate::mcu::Usage;
use crate::emulate::rig::{Rig, ms};

const ZONES: Extent = Extent { across: 4, down: 4 };
/// The manual's bound for a `Screen` without compensation, in L*.
const BOUND: f64 = 2.4;
/// The needle goes up and down again.
const FRAMES: usize = 320;
/// The frames that show the dialog. It is gone for the last 4 s.
const DIALOG: Range<usize> = 30..70;
/// The last frame before it, with it and after it.
const AROUND_DIALOG: [usize; 3] = [DIALOG.start - 1, DIALOG.end - 1, FRAMES - 1];
/// The chips start with two waits. Each is timed from the frame after its edge, and ends in the next.
const FIRST_LIT_FRAME: usize = 4;
/// At 125 MHz.
const CYCLES_PER_MS: f64 = 125_000.0;

/// What was seen at the end of a frame.
struct Frame {
    /// The light of each zone, in reading order.
    zones: Vec<f64>,
    /// In L*.
    error: f64,
    usage: Usage,
}

/// Also prints the figures of docs/footprint.md.
pub fn dims(image: &Image) -> Result<()> {
    let frames = watch(image, |chips| chips)?;
    expect_light_to_go_down(&frames)?;

    let undimmed_image = Image::load(&RP_FIXTURE.build()?.join("undimmed-cluster"), image.board)?;
    let undimmed = watch(&undimmed_image, |chips| chips)?;
    mistakes::fails(expect_light_to_go_down(&undimmed), "the light stays up")?;

    print_figures("cluster", image, &frames);
    print_figures("without Screen", &undimmed_image, &undimmed);
    let added = mean(&busy_ms(&frames)) - mean(&busy_ms(&undimmed));
    let share = 100.0 * added / f64::from(FRAME_MS);
    println!("        Screen's share: {added:.2} ms, or {share:.1} % of a frame of {FRAME_MS} ms");
    Ok(())
}

/// With chip 0 behind the bottom of the picture, the dial lacks light.
pub fn swapped_chips(image: &Image) -> Result<()> {
    let outcome = watch(image, |[first, second]| [second, first]);
    mistakes::fails(outcome.map(drop), "the picture is off by")
}

/// Runs the program, and judges each frame. `place` puts the chips in order from the top.
fn watch(image: &Image, place: fn([Bd9202; 2]) -> [Bd9202; 2]) -> Result<Vec<Frame>> {
    let eye = Eye::new(PIXELS, ZONES);
    let mut gui = Cluster::new(Scene::Warning);
    let mut canvas = Canvas::new();
    let mut frames = Vec::new();
    Rig::run(image, |rig| {
        let chips = place(bd9202::panel(rig)?);
        rig.fit_display(PICO_DISPLAY);
        for frame in 0..FRAMES {
            // The program sleeps once after each frame, for at least one step of the rig.
            let limit = ms(if frame == 0 { 500 } else { 100 });
            rig.until("a frame ends", limit, |rig| rig.usage().sleeps > frame)?;
            let usage = rig.usage();
            let display = rig.display().context("no display is fitted")?;
            let shown = display.picture()?.to_vec();
            let Ok(()) = gui.draw_changes(&mut canvas);
            let meant = Vec::from_iter(pixels(&canvas).map(IntoStorage::into_storage));
            ensure!(shown == meant, "frame {frame} is not what the GUI drew");

            rig.advance(chips[0].pwm_period())?;
            let zones = chips.strings();
            let is_starting = frame < FIRST_LIT_FRAME && chips.is(0.0);
            let error = match is_starting {
                true => 0.0,
                false => eye.judge(&meant, &shown, &zones).either_way(),
            };
            ensure!(
                error <= BOUND,
                "in frame {frame} the picture is off by {error:.2} L*, under {zones:.2?}"
            );
            frames.push(Frame {
                zones,
                error,
                usage,
            });
        }
        rig.expect_log(&[])
    })?;
    Ok(frames)
}

/// The zones of the right column light the dialog, and nothing else that changes much.
fn expect_light_to_go_down(frames: &[Frame]) -> Result<()> {
    let [before, during, after] = AROUND_DIALOG.map(|frame| {
        let rows = frames[frame].zones.chunks(ZONES.across);
        mean(&Vec::from_iter(rows.map(|row| row[ZONES.across - 1])))
    });
    ensure!(
        after < during - 0.25 && after < before + 0.02,
        "the light stays up: {before:.2} before the dialog, {during:.2} with it, {after:.2} after"
    );
    Ok(())
}

fn print_figures(name: &str, image: &Image, frames: &[Frame]) {
    let (flash, statics) = (image.flash.len(), image.static_ram);
    let stack = frames[FRAMES - 1].usage.stack;
    let busy = busy_ms(frames);
    let (mean_ms, most_ms) = (mean(&busy), most(busy.iter().copied()));
    let late = busy.iter().filter(|&&time| time > FRAME_MS.into()).count();
    let error = most(frames.iter().map(|frame| frame.error));
    let [before, during, after] = AROUND_DIALOG.map(|frame| mean(&frames[frame].zones));
    println!(
        "        {name}: flash {flash}, static RAM {statics}, stack {stack}\n          \
         a frame takes {mean_ms:.2} ms, and at most {most_ms:.1}; {late} take over {FRAME_MS}\n          \
         error {error:.2} L*; power {before:.2} before the dialog, {during:.2} with it, {after:.2} after"
    );
}

/// How long the processor worked for each frame but the first, which draws everything.
fn busy_ms(frames: &[Frame]) -> Vec<f64> {
    let cycles = |pair: &[Frame]| (pair[1].usage.cycles - pair[0].usage.cycles) as f64;
    Vec::from_iter(frames.windows(2).map(|pair| cycles(pair) / CYCLES_PER_MS))
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn most(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}
