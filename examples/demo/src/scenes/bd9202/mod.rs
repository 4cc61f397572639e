//! BD9202EFS: local dimming on a panel of zones, and its faults.

mod board;
mod faults;
mod race;
mod video;
pub mod zones;

use anyhow::Result;
use backlight_sim::{Part, Sim};
use bd9202::{Brightness, State};

use super::steps::FADE;
use crate::recording::{Kind, Scene, Traffic};
use crate::tap::BusLog;
use board::{Firmware, Models, PERIOD};
use race::Race;
use video::Video;
use zones::{AMBIENT, CHIPS, COLUMNS, PEAK, ROWS, UPDATES};

pub fn run(sim: &Sim, bus: &BusLog) -> Result<(Scene, Traffic)> {
    let models = board::add_models(sim);
    let mut app = board::wire(sim, &models, bus);

    app.light.power_up();
    app.reach(State::On)?;
    app.stage
        .note(Kind::Action, "power_up() raises EN and resets each chip");

    let traffic = dim(&mut app, &models)?;
    let mut video = Video::new()?;
    video.play(&mut app, 15)?;
    app.stage
        .note(Kind::Action, "a Dimmer follows a video of the moon");
    faults::thermal_shutdown(&mut app, &models)?;
    faults::brown_out(&mut app, &models)?;
    faults::loose_contact(&mut app, &models)?;
    faults::broken_string(&mut app, &models, &mut video)?;

    app.switch_off("power_down() lowers EN")?;

    let zones = ROWS * COLUMNS;
    let subtitle = format!("{zones} zones on {CHIPS} chips, one SPI bus, one EN line");
    let outputs = (0..zones).map(|zone| format!("zone {zone}"));
    Ok((app.stage.finish(Part::Bd9202, subtitle, outputs)?, traffic))
}

/// Fades the panel in and moves the highlight, with the naive driver doing the same alongside.
fn dim(app: &mut Firmware, models: &Models) -> Result<Traffic> {
    let mut race = Race::new(models)?;
    for level in [PEAK, AMBIENT] {
        app.light.fade_to(level, FADE);
        race.run(app, FADE)?;
    }
    app.stage
        .note(Kind::Action, "faded up, then down to a dim background");
    let (fade, _) = race.take_count();

    app.light.set_brightness(Brightness::FULL);
    for update in 0..UPDATES {
        let duties = zones::highlight(update);
        app.light.chip_mut().set_all(&duties);
        race.run(app, PERIOD)?;
        zones::ensure_shown(&duties, &app.stage)?;
        if update == UPDATES / 5 {
            let text = "set_all() moves a highlight, sending changed bytes";
            app.stage.milestone(Kind::Action, "moving highlight", text);
        }
    }
    let (highlight, check_frames) = race.take_count();
    Ok(Traffic {
        highlight,
        fade,
        check_frames,
    })
}
