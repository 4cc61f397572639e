//! Gives the driver and the naive one the same updates, and counts the frames of each.

use anyhow::{Result, ensure};
use backlight_sim::Error;
use backlight_sim::bd9202::Bd9202;
use bd9202::{Backlight, Brightness, PanelError};

use super::naive::Naive;
use super::zones::{CHIPS, Duties};
use super::{Models, Panel, frame_count};
use crate::recording::Comparison;

type Outcome = Result<(), PanelError<Error, Error>>;

pub struct Race<'a> {
    pub panel: &'a mut Panel,
    models: &'a Models,
    naive: Naive,
    count: Comparison,
    /// Whether every update has left both boards with the same registers.
    alike: bool,
}

impl<'a> Race<'a> {
    pub fn new(panel: &'a mut Panel, models: &'a Models) -> Result<Self> {
        Ok(Self {
            panel,
            models,
            naive: Naive::new()?,
            count: Comparison::default(),
            alike: true,
        })
    }

    pub fn set_all(&mut self, duties: &Duties) -> Outcome {
        self.update(duties, |panel| panel.set_all(duties))
    }

    /// The frames of the updates since the last call.
    pub fn take_count(&mut self) -> Result<Comparison> {
        ensure!(self.alike, "the two drivers left different registers");
        Ok(std::mem::take(&mut self.count))
    }

    fn update(&mut self, duties: &Duties, send: impl FnOnce(&mut Panel) -> Outcome) -> Outcome {
        let before = frame_count(self.models);
        send(self.panel)?;
        self.count.driver += frame_count(self.models) - before;

        let before = frame_count(&self.naive.models);
        let sent = self.naive.set_all(duties).is_ok();
        self.count.naive += frame_count(&self.naive.models) - before;

        let registers = |models: &Models| models.each_ref().map(Bd9202::registers);
        self.alike &= sent && registers(self.models) == registers(&self.naive.models);
        self.count.updates += 1;
        Ok(())
    }
}

impl Backlight for Race<'_> {
    type Error = PanelError<Error, Error>;

    fn set_brightness(&mut self, brightness: Brightness) -> Outcome {
        let duties = [[brightness.into(); 8]; CHIPS];
        self.update(&duties, |panel| panel.set_brightness(brightness))
    }

    fn brightness(&self) -> Brightness {
        self.panel.brightness()
    }
}
