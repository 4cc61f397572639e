//! The run as an SVG picture.

use std::io::{self, Write};
use std::time::Duration;

use anstyle::RgbColor;
use svg::node::element::path::Data;
use svg::node::element::{Group, Path, Rectangle, Text, Title};
use svg::{Document, Node};

use super::palette::glow;
use crate::recording::{Comparison, Kind, Light, Note, Recording, Scene};
use crate::scenes::bd9202::zones::{COLUMNS, ROWS, zone};

const WIDTH: usize = 880;
const HEIGHT: usize = 460;
const MARGIN: usize = 24;
/// The side of a zone, with its gap.
const PITCH: usize = 16;
const STILL_PITCH: usize = 214;
const CHART_WIDTH: usize = 404;
const CHART_HEIGHT: usize = 60;

const BACKGROUND: &str = "#161b22";
const WELL: &str = "#05070a";
const BRIGHT: &str = "#e6edf3";
const MUTED: &str = "#9198a1";
const GREY: &str = "#3d444d";
const AMBER: &str = "#fcba42";

pub fn picture(recording: &Recording, out: &mut dyn Write) -> io::Result<()> {
    let mut document = Document::new()
        .set("viewBox", (0, 0, WIDTH, HEIGHT))
        .set("width", WIDTH)
        .set("height", HEIGHT)
        .set(
            "font-family",
            "Segoe UI,Helvetica,Arial,DejaVu Sans,sans-serif",
        )
        .set("font-size", 12)
        .add(Title::new("Five backlight drivers on modelled chips"))
        .add(block(WIDTH, HEIGHT, BACKGROUND).set("rx", 10))
        .add(at(MARGIN, 32).add(heading(&recording.panel)));
    for (index, (caption, note)) in recording.panel.milestones().enumerate() {
        document.append(at(MARGIN + index * STILL_PITCH, 44).add(still(caption, note)));
    }
    let column = |index| MARGIN + index % 2 * 2 * STILL_PITCH;
    for (index, (name, count)) in recording.traffic.comparisons().into_iter().enumerate() {
        document.append(at(column(index), 156).add(frames(name, count)));
    }
    for (index, scene) in recording.others.iter().enumerate() {
        document.append(at(column(index), 206 + index / 2 * 122).add(chart(scene)));
    }
    let broken = recording.breaches.len();
    let footer = format!(
        "Light, drawn as the eye sees it, and counts are read from the chip models. Datasheet rules broken: {broken}"
    );
    document.append(at(MARGIN, HEIGHT - 14).add(label(footer, MUTED)));
    writeln!(out, "{document}")
}

fn heading(scene: &Scene) -> Group {
    let part = label(scene.part.to_string(), BRIGHT)
        .set("font-size", 14)
        .set("font-weight", "bold");
    let subtitle = label(&scene.subtitle, MUTED).set("x", 112);
    Group::new().add(part).add(subtitle)
}

/// The panel at one moment.
fn still(caption: &str, note: &Note) -> Group {
    let mut group = Group::new();
    for row in 0..ROWS {
        for column in 0..COLUMNS {
            let colour = hex(note.sample.light[zone(row, column)]);
            let cell = block(PITCH - 2, PITCH - 2, &colour).set("rx", 2);
            group.append(cell.set("x", column * PITCH).set("y", row * PITCH));
        }
    }
    group.add(label(caption, ink(note.kind)).set("y", ROWS * PITCH + 14))
}

/// The driver's frames as a share of the naive driver's.
fn frames(name: &str, count: Comparison) -> Group {
    let Comparison { driver, naive, .. } = count;
    let text = format!("{name}: {driver} SPI frames, naive driver {naive}");
    let width = (count.share() * CHART_WIDTH as f64).round() as usize;
    let bar = |width, colour| block(width, 6, colour).set("y", 8).set("rx", 3);
    Group::new()
        .add(label(text, BRIGHT))
        .add(bar(CHART_WIDTH, GREY))
        .add(bar(width, AMBER))
}

/// Each output's lightness over time, one lane an output.
fn chart(scene: &Scene) -> Group {
    let mut plot = at(0, 12).add(block(CHART_WIDTH, CHART_HEIGHT, WELL));
    let lane = CHART_HEIGHT / scene.outputs.len();
    for output in 0..scene.outputs.len() {
        plot.append(at(0, (output + 1) * lane).add(area(scene, output, lane - 2)));
    }
    for (caption, note) in scene.milestones() {
        let (colour, x) = (ink(note.kind), x_of(scene, note.sample.time));
        let text = label(caption, colour).set("text-anchor", "middle");
        let rule = block(2, CHART_HEIGHT + 4, colour).set("x", -1);
        plot.append(at(x, 0).add(rule).add(text.set("y", CHART_HEIGHT + 17)));
    }
    let seconds = format!("{:.1} s", scene.duration().as_secs_f64());
    let seconds = label(seconds, MUTED).set("text-anchor", "end");
    plot.append(at(CHART_WIDTH, CHART_HEIGHT + 17).add(seconds));
    heading(scene).add(plot)
}

fn area(scene: &Scene, output: usize, height: usize) -> Path {
    let points: Vec<_> = scene
        .samples
        .iter()
        .map(|sample| {
            let tenths = sample.light[output].lightness() * height as f64 * 10.0;
            (x_of(scene, sample.time), -(tenths.round() as i32))
        })
        .collect();
    let mut data = Data::new().move_to((0, 0));
    for window in points.windows(3) {
        // A point within a level stretch adds nothing.
        if let &[(_, before), (x, y), (_, after)] = window
            && (before != y || y != after)
        {
            data = data.line_to((x, y as f32 / 10.0));
        }
    }
    let data = data.line_to((CHART_WIDTH, 0)).close();
    Path::new().set("fill", AMBER).set("d", data)
}

fn x_of(scene: &Scene, time: Duration) -> usize {
    (time.div_duration_f64(scene.duration()) * CHART_WIDTH as f64).round() as usize
}

fn at(x: usize, y: usize) -> Group {
    Group::new().set("transform", format!("translate({x} {y})"))
}

fn block(width: usize, height: usize, colour: &str) -> Rectangle {
    Rectangle::new()
        .set("width", width)
        .set("height", height)
        .set("fill", colour)
}

fn label(text: impl Into<String>, colour: &str) -> Text {
    Text::new(text).set("fill", colour)
}

fn ink(kind: Kind) -> &'static str {
    match kind {
        Kind::Action | Kind::Reading => MUTED,
        Kind::Fault => "#ff7b72",
        Kind::Recovery => "#3fb950",
    }
}

fn hex(light: Light) -> String {
    let RgbColor(red, green, blue) = glow(light);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
