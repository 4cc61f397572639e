//! BD9202EFS: local dimming on a panel of zones, then two faults.

mod faults;
mod naive;
mod race;
mod video;
pub mod zones;

use std::array;

use anyhow::Result;
use backlight_sim::bd9202 as model;
use backlight_sim::{ControlPin, Part, Sim};
use bd9202::{Bd9202, Config, Enable, FaultPins, Health};

use super::{expect, fade};
use crate::recording::{Kind, Scene, Traffic};
use crate::stage::Stage;
use crate::tap::{BusLog, Tap};
use race::Race;
use zones::{AMBIENT, CHIPS, COLUMNS, PEAK, ROWS, UPDATES};

type Models = [model::Bd9202; CHIPS];
type Panel = bd9202::Panel<Bd9202<Tap, Enable<ControlPin, Stage>>, CHIPS>;

const UPDATE_PERIOD_MS: u32 = 20;

pub fn run(sim: &Sim, bus: &BusLog) -> Result<(Scene, Traffic)> {
    let models = add_models(sim);
    let mut stage = Stage::new(sim, {
        let models = models.clone();
        move || {
            let light = |chip: &model::Bd9202| model::Channel::ALL.map(|led| chip.light(led));
            models.iter().flat_map(light).collect()
        }
    });
    let mut panel = Panel::new(models.each_ref().map(|chip| {
        Bd9202::new(bus.tap(chip)).with_enable(chip.en(), stage.clone(), Config::new())
    }));
    let mut pins = models
        .each_ref()
        .map(|chip| FaultPins::new(chip.fail1(), chip.fail2()));

    panel.init()?;
    stage.note(Kind::Action, "init() resets each chip and proves its link");

    let traffic = dim(&mut panel, &models, &mut stage)?;
    video::play(&stage, |duties| Ok(panel.set_all(duties)?))?;
    faults::thermal_shutdown(&mut panel, &mut pins, &models, &stage)?;
    faults::open_led(&mut panel, &mut pins, &models, &stage)?;

    for chip in panel.chips_mut() {
        chip.power_down()?;
    }
    stage.note(Kind::Action, "power_down() on each chip");

    let subtitle = format!("{} zones on {CHIPS} chips, one SPI bus", ROWS * COLUMNS);
    let outputs = (0..ROWS * COLUMNS).map(|zone| format!("zone {zone}"));
    Ok((stage.finish(Part::Bd9202, subtitle, outputs)?, traffic))
}

/// Fades the panel in and moves the highlight, with the naive driver doing the same alongside.
fn dim(panel: &mut Panel, models: &Models, stage: &mut Stage) -> Result<Traffic> {
    let mut race = Race::new(panel, models)?;
    fade(&mut race, PEAK, stage)?;
    fade(&mut race, AMBIENT, stage)?;
    stage.hold_ms(UPDATE_PERIOD_MS);
    stage.note(Kind::Action, "faded up, then down to a dim background");
    let fade = race.take_count()?;

    let mut check_frames = 0;
    for update in 0..UPDATES {
        race.set_all(&zones::highlight(update))?;
        let before = frame_count(models);
        expect(race.panel.check()?, Health::Intact)?;
        check_frames += frame_count(models) - before;
        stage.hold_ms(UPDATE_PERIOD_MS);
        if update == UPDATES / 5 {
            let text = "set_all() moves a highlight, sending changed bytes";
            stage.milestone(Kind::Action, "moving highlight", text);
        }
    }
    Ok(Traffic {
        highlight: race.take_count()?,
        fade,
        check_frames,
    })
}

fn add_models(sim: &Sim) -> Models {
    array::from_fn(|_| model::Bd9202::new(sim, model::Config::new()))
}

fn frame_count(models: &Models) -> u64 {
    models.iter().map(model::Bd9202::frame_count).sum()
}
