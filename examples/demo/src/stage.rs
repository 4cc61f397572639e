//! Records a scene while it runs.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Result, ensure};
use backlight_core::Instant;
use backlight_sim::{Part, Sim};
use embedded_hal::delay::DelayNs;

use crate::recording::{Kind, Light, Note, Sample, Scene};

const SAMPLE_PERIOD: Duration = Duration::from_millis(10);

/// A delay on the virtual clock that samples the models' light as time passes, so that the waits
/// inside a driver are recorded too. Clones are handles to the same scene.
#[derive(Clone)]
pub struct Stage {
    sim: Sim,
    start: Duration,
    meter: Rc<dyn Fn() -> Vec<f64>>,
    samples: Rc<RefCell<Vec<Sample>>>,
    notes: Rc<RefCell<Vec<Note>>>,
}

impl Stage {
    /// `meter` reads the light of every output from the models.
    pub fn new(sim: &Sim, meter: impl Fn() -> Vec<f64> + 'static) -> Self {
        let stage = Self {
            sim: sim.clone(),
            start: sim.now(),
            meter: Rc::new(meter),
            samples: Rc::default(),
            notes: Rc::default(),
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

    pub fn hold_ms(&self, ms: u32) {
        self.pass(Duration::from_millis(ms.into()));
    }

    pub fn note(&self, kind: Kind, text: impl Into<String>) {
        self.push_note(kind, None, text.into());
    }

    /// A note that the pictures show too, under `caption`.
    pub fn milestone(&self, kind: Kind, caption: &'static str, text: impl Into<String>) {
        self.push_note(kind, Some(caption), text.into());
    }

    /// Notes a recovery, provided that every output is exactly as it was `before`.
    pub fn recovered(
        &self,
        before: &[Light],
        caption: Option<&'static str>,
        text: impl Into<String>,
    ) -> Result<()> {
        let (light, text) = (self.light(), text.into());
        ensure!(light == before, "{text}: light {light:?}, not {before:?}");
        self.push_note(Kind::Recovery, caption, text);
        Ok(())
    }

    /// Ends the scene, which must have left every output dark.
    pub fn finish(
        self,
        part: Part,
        subtitle: impl Into<String>,
        outputs: impl IntoIterator<Item = String>,
    ) -> Result<Scene> {
        self.hold_ms(100);
        let lit = self.sample().light.into_iter().any(Light::is_lit);
        ensure!(!lit, "still lit after the shutdown");
        Ok(Scene {
            part,
            subtitle: subtitle.into(),
            outputs: outputs.into_iter().collect(),
            samples: self.samples.take(),
            notes: self.notes.take(),
        })
    }

    fn push_note(&self, kind: Kind, caption: Option<&'static str>, text: String) {
        let sample = self.sample();
        self.notes.borrow_mut().push(Note {
            kind,
            text,
            caption,
            sample,
        });
    }

    fn sample(&self) -> Sample {
        let sample = Sample {
            time: self.sim.now() - self.start,
            light: self.light(),
        };
        self.samples.borrow_mut().push(sample.clone());
        sample
    }

    fn pass(&self, mut span: Duration) {
        while !span.is_zero() {
            let step = span.min(SAMPLE_PERIOD);
            self.sim.advance(step);
            self.sample();
            span -= step;
        }
    }
}

impl DelayNs for Stage {
    fn delay_ns(&mut self, ns: u32) {
        self.pass(Duration::from_nanos(ns.into()));
    }
}
