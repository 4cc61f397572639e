//! The lines that the plain text and the animation share. All fit 80 columns.

use std::io::{self, Write};
use std::time::Duration;

use super::Palette;
use crate::recording::{Note, Recording, Sample, Scene};
use crate::scenes::bd9202::zones::{COLUMNS, ROWS, zone};

const TIMELINE_WIDTH: u32 = 56;

pub fn write(out: &mut dyn Write, lines: &[String]) -> io::Result<()> {
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}

pub fn heading(scene: &Scene, palette: Palette) -> String {
    palette.heading(&format!("{}: {}", scene.part, scene.subtitle))
}

pub fn note(note: &Note, palette: Palette) -> String {
    let (time, tag) = (note.sample.time.as_secs_f64(), palette.tag(note.kind));
    let light = match note.sample.light.as_slice() {
        [only] => format!("{:.0} %", only.percent()),
        all => {
            let lit = all.iter().filter(|light| light.is_lit()).count();
            format!("{lit}/{} lit", all.len())
        }
    };
    format!("  {time:4.2} s  {tag} {:<52} {light:>9}", note.text)
}

/// The panel at one moment.
pub fn grid(sample: &Sample, palette: Palette) -> Vec<String> {
    let row = |row| {
        let cell = |column| palette.patch(sample.light[zone(row, column)], 3);
        let cells: Vec<_> = (0..COLUMNS).map(cell).collect();
        let time = match row {
            0 => format!("{:.2} s", sample.time.as_secs_f64()),
            _ => String::new(),
        };
        format!("{time:>8} |{}|", cells.join(" "))
    };
    (0..ROWS).map(row).collect()
}

/// Each output's light from the start of the scene until `now`, and its level then.
pub fn timeline(scene: &Scene, now: Duration, palette: Palette) -> Vec<String> {
    let row = |(output, name): (usize, &String)| {
        let cell = |column| match scene.duration() * column / (TIMELINE_WIDTH - 1) {
            time if time <= now => palette.patch(scene.at(time).light[output], 1),
            _ => " ".into(),
        };
        let cells: String = (0..TIMELINE_WIDTH).map(cell).collect();
        let percent = scene.at(now).light[output].percent();
        format!("  {name:<7}|{cells}| {percent:3.0} %")
    };
    scene.outputs.iter().enumerate().map(row).collect()
}

pub fn summary(recording: &Recording, palette: Palette) -> Vec<String> {
    let traffic = &recording.traffic;
    let mut lines = vec![
        palette.heading("BD9202EFS frames for the same updates, as the models counted them"),
        format!("{:20}updates   driver    naive", ""),
    ];
    lines.extend(traffic.comparisons().map(|(name, count)| {
        let (updates, driver, naive) = (count.updates, count.driver, count.naive);
        let percent = count.share() * 100.0;
        format!("  {name:<18}{updates:7}{driver:9}{naive:9}   {percent:.0} % of naive")
    }));
    lines.extend([
        "  The naive driver writes every duty register at each update, and never checks.".into(),
        format!(
            "  A check() after each update of the highlight took {} frames more.",
            traffic.check_frames
        ),
        String::new(),
        palette.heading(&format!(
            "Datasheet rules broken: {}",
            recording.breaches.len()
        )),
    ]);
    lines
}
