//! What a run leaves behind: the models' light over time, and what happened meanwhile.

use std::time::Duration;

use anyhow::{Result, ensure};
use backlight_core::Brightness;
use backlight_sim::{Breach, Part};

pub struct Recording {
    pub panel: Scene,
    pub traffic: Traffic,
    /// One scene for each of the chips that have no bus.
    pub others: Vec<Scene>,
    pub breaches: Vec<Breach>,
}

impl Recording {
    /// Fails if a model saw a rule of its datasheet broken.
    pub fn verdict(&self) -> Result<()> {
        let lines: Vec<_> = self.breaches.iter().map(Breach::to_string).collect();
        ensure!(
            lines.is_empty(),
            "datasheet rules were broken:\n{}",
            lines.join("\n")
        );
        Ok(())
    }
}

pub struct Scene {
    pub part: Part,
    pub subtitle: String,
    /// The names of the outputs, in the order of [`Sample::light`].
    pub outputs: Vec<String>,
    /// In order of time, from time zero.
    pub samples: Vec<Sample>,
    pub notes: Vec<Note>,
}

impl Scene {
    pub fn duration(&self) -> Duration {
        self.samples.last().map_or(Duration::ZERO, |last| last.time)
    }

    /// The latest sample at `time`.
    pub fn at(&self, time: Duration) -> &Sample {
        let next = self.samples.partition_point(|sample| sample.time <= time);
        &self.samples[next.saturating_sub(1)]
    }

    /// The notes that the pictures show, with their captions.
    pub fn milestones(&self) -> impl Iterator<Item = (&'static str, &Note)> {
        self.notes
            .iter()
            .filter_map(|note| Some((note.caption?, note)))
    }
}

#[derive(Clone)]
pub struct Sample {
    /// Virtual time since the scene began.
    pub time: Duration,
    pub light: Vec<Light>,
}

/// A model's light on one output, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light(pub f64);

impl Light {
    pub fn is_lit(self) -> bool {
        self.0 > 0.0
    }

    pub fn percent(self) -> f64 {
        self.0 * 100.0
    }

    /// How bright it looks, from 0 to 1.
    pub fn lightness(self) -> f64 {
        let full = f64::from(u16::MAX);
        f64::from(Brightness::linear((self.0 * full).round() as u16).to_perceptual()) / full
    }
}

pub struct Note {
    pub kind: Kind,
    pub text: String,
    pub caption: Option<&'static str>,
    pub sample: Sample,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The firmware does something.
    Action,
    /// Something happens to the board.
    Fault,
    /// What the firmware can tell.
    Reading,
    /// The light is back.
    Recovery,
}

/// SPI frames, as the BD9202 models counted them.
pub struct Traffic {
    pub highlight: Comparison,
    pub fade: Comparison,
    /// The health checks during the highlight, which the naive driver does not make.
    pub check_frames: u64,
}

impl Traffic {
    pub fn comparisons(&self) -> [(&'static str, Comparison); 2] {
        [
            ("moving highlight", self.highlight),
            ("whole-panel fade", self.fade),
        ]
    }
}

/// The frames that two drivers took for the same updates.
#[derive(Clone, Copy, Default)]
pub struct Comparison {
    pub updates: u64,
    pub driver: u64,
    pub naive: u64,
}

impl Comparison {
    pub fn share(self) -> f64 {
        self.driver as f64 / self.naive as f64
    }
}
