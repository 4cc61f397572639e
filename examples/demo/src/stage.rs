//! Records a scene while it runs.

use std::time::Duration;

use anyhow::{Result, ensure};
use backlight_core::{Instant, Millis};
use backlight_sim::{Part, Sim};

use crate::recording::{Kind, Light, Note, Sample, Scene};

const SAMPLE_PERIOD: Duration = Duration::from_millis(10);

/// The virtual clock, which samples the models' light as time passes.
pub struct Stage {
    sim: Sim,
    start: Duration,
    meter: Box<dyn Fn() -> Vec<f64>>,
    samples: Vec<Sample>,
    notes: Vec<Note>,
}

impl Stage {
    /// `meter` reads the light of every output from the models.
    pub fn new(sim: &Sim, meter: impl Fn() -> Vec<f64> + 'static) -> Self {
        let mut stage = Self {
            sim: sim.clone(),
            start: sim.now(),
            meter: Box::new(meter),
            samples: Vec::new(),
            notes: Vec::new(),
        };
        stage.sample();
        stage
    }

    /// The firmware's millisecond clock.
    pub fn now(&self) -> Instant {
        Instant::from_millis(self.sim.now().as_millis() as u32)
    }

    pub fn light(&self) -> Vec<Light> {
        (self.meter)().into_iter().map(Light).collect()
    }

    /// Sleeps until the clock is `time` past `from`. Frames on the bus may have used some of that.
    pub fn sleep(&mut self, from: Instant, time: Millis) {
        let end = Duration::from_millis((from.as_millis() + time.get()).into());
        while let Some(left) = end
            .checked_sub(self.sim.now())
            .filter(|left| !left.is_zero())
        {
            self.sim.advance(left.min(SAMPLE_PERIOD));
            self.sample();
        }
    }

    pub fn note(&mut self, kind: Kind, text: impl Into<String>) {
        self.push_note(kind, None, text.into());
    }

    /// A note that the pictures show too, under `caption`.
    pub fn milestone(&mut self, kind: Kind, caption: &'static str, text: impl Into<String>) {
        self.push_note(kind, Some(caption), text.into());
    }

    pub fn ensure_dark(&self) -> Result<()> {
        let light = self.light();
        ensure!(
            !light.iter().any(|light| light.is_lit()),
            "still lit: {light:?}"
        );
        Ok(())
    }

    /// Ends the scene, which must have left every output dark.
    pub fn finish(
        mut self,
        part: Part,
        subtitle: impl Into<String>,
        outputs: impl IntoIterator<Item = String>,
    ) -> Result<Scene> {
        self.sleep(self.now(), Millis::new(100));
        self.ensure_dark()?;
        Ok(Scene {
            part,
            subtitle: subtitle.into(),
            outputs: outputs.into_iter().collect(),
            samples: self.samples,
            notes: self.notes,
        })
    }

    pub fn push_note(&mut self, kind: Kind, caption: Option<&'static str>, text: String) {
        let sample = self.sample();
        self.notes.push(Note {
            kind,
            text,
            caption,
            sample,
        });
    }

    fn sample(&mut self) -> Sample {
        let sample = Sample {
            time: self.sim.now() - self.start,
            light: self.light(),
        };
        self.samples.push(sample.clone());
        sample
    }
}
