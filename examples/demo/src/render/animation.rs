//! The run as an animation: notes scroll up, and the light is redrawn beneath them.
//!
//! No terminal mode outlasts a frame, so there is nothing to undo after Ctrl-C.

use std::io::{self, Write};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::{Palette, lines};
use crate::recording::{Recording, Scene};

const FRAME_TIME: Duration = Duration::from_millis(25);
const PANEL_TIME: Duration = Duration::from_millis(6_000);
const OTHER_TIME: Duration = Duration::from_millis(1_200);

const ERASE_BELOW: &str = "\x1b[J";
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

pub fn animation(recording: &Recording, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    let panel = &recording.panel;
    // The scene ends dark, so its last milestone is what stays on the screen.
    let last = panel.milestones().last().map(|(_, note)| &note.sample);
    play(panel, PANEL_TIME, palette, out, |now| {
        let still = last.filter(|_| now == panel.duration());
        lines::grid(still.unwrap_or(panel.at(now)), palette)
    })?;
    for scene in &recording.others {
        let draw = |now| lines::timeline(scene, now, palette);
        play(scene, OTHER_TIME, palette, out, draw)?;
    }
    lines::write(out, &lines::summary(recording, palette))
}

/// Fits `scene` into `length` of real time. A slow terminal gets fewer frames.
fn play(
    scene: &Scene,
    length: Duration,
    palette: Palette,
    out: &mut dyn Write,
    draw: impl Fn(Duration) -> Vec<String>,
) -> io::Result<()> {
    writeln!(out, "{}", lines::heading(scene, palette))?;
    let mut notes = scene.notes.iter().peekable();
    let mut drawn = 0;
    let start = Instant::now();
    loop {
        let progress = start.elapsed().div_duration_f64(length);
        let now = scene.duration().mul_f64(progress).min(scene.duration());

        let mut frame = Vec::new();
        if drawn > 0 {
            write!(frame, "\r\x1b[{drawn}A")?;
        }
        while let Some(note) = notes.next_if(|note| note.sample.time <= now) {
            writeln!(frame, "{ERASE_BELOW}{}", lines::note(note, palette))?;
        }
        // A row that wrapped in a narrow terminal would spoil the count of lines to go back.
        let rows = draw(now);
        drawn = rows.len();
        writeln!(frame, "{WRAP_OFF}{}{WRAP_ON}", rows.join("\n"))?;
        out.write_all(&frame)?;
        out.flush()?;

        if now == scene.duration() {
            return writeln!(out);
        }
        sleep(FRAME_TIME);
    }
}

#[cfg(test)]
mod tests {
    use backlight_sim::Sim;

    use super::*;
    use crate::scenes;
    use crate::tap::BusLog;

    #[test]
    fn a_scene_plays_each_note_once_with_the_colours_of_its_palette() {
        let recording = scenes::record(&Sim::new(), &BusLog::default()).unwrap();
        let scene = &recording.others[0];
        for palette in [Palette::Plain, Palette::Ansi256, Palette::Rgb] {
            let mut out = Vec::new();
            let draw = |now| lines::timeline(scene, now, palette);
            play(scene, 4 * FRAME_TIME, palette, &mut out, draw).unwrap();
            let out = String::from_utf8(out).unwrap();

            for note in &scene.notes {
                assert_eq!(out.matches(&note.text).count(), 1, "{}", note.text);
            }
            assert_eq!(out.contains("\x1b[0m"), palette != Palette::Plain);
            assert_eq!(out.contains("\x1b[38;5;"), palette == Palette::Ansi256);
            assert_eq!(out.contains("\x1b[38;2;"), palette == Palette::Rgb);
            assert!(out.ends_with(&format!("{WRAP_ON}\n\n")));
        }
    }
}
