//! The run as plain text.

use std::io::{self, Write};

use super::Palette::Plain;
use super::lines;
use crate::recording::Recording;

pub fn text(recording: &Recording, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", lines::heading(&recording.panel, Plain))?;
    for note in &recording.panel.notes {
        writeln!(out, "{}", lines::note(note, Plain))?;
        if note.caption.is_some() {
            lines::write(out, &lines::grid(&note.sample, Plain))?;
        }
    }
    for scene in &recording.others {
        writeln!(out, "\n{}", lines::heading(scene, Plain))?;
        for note in &scene.notes {
            writeln!(out, "{}", lines::note(note, Plain))?;
        }
        lines::write(out, &lines::timeline(scene, scene.duration(), Plain))?;
    }
    writeln!(out)?;
    lines::write(out, &lines::summary(recording, Plain))
}
