//! M62295GP: a piezo inverter with a floor under its dimming, and a timer latch that no pin shows.

use anyhow::Result;
use backlight_sim::m62295::{self as model, Fault, Mode};
use backlight_sim::{Part, Sim};
use m62295_ctl::{Brightness, Config, M62295};

use super::{analog_output, expect, fade};
use crate::recording::{Kind, Scene};
use crate::stage::Stage;

pub fn run(sim: &Sim) -> Result<Scene> {
    let model = model::M62295::new(sim, model::Config::new());
    let mut stage = Stage::new(sim, {
        let model = model.clone();
        move || vec![model.light()]
    });
    let adj2 = analog_output(|pwm| model.adj2(pwm));
    let mut chip = M62295::new(model.pc(), adj2, stage.clone(), Config::new());

    chip.power_up()?;
    fade(&mut chip, Brightness::FULL, &mut stage)?;
    stage.note(Kind::Action, "power_up(); faded up");
    let before = stage.light();
    stage.hold_ms(300);

    model.inject(Fault::LampOpen);
    stage.milestone(Kind::Fault, "lamp open", "the lamp is disconnected");
    stage.hold_ms(200);
    model.remove(Fault::LampOpen);
    stage.hold_ms(200);
    expect(model.mode(), Mode::Halted)?;
    stage.note(
        Kind::Reading,
        "reconnected but latched off, and no pin can tell",
    );

    chip.clear_latch()?;
    let text = "the user asks; clear_latch() cycles P/C";
    stage.recovered(&before, Some("recovered"), text)?;
    stage.hold_ms(300);

    fade(&mut chip, Brightness::linear(1), &mut stage)?;
    stage.note(Kind::Action, "faded down as far as the chip goes");
    stage.hold_ms(100);
    chip.power_down()?;
    expect(model.mode(), Mode::Shutdown)?;
    stage.note(Kind::Action, "power_down()");
    stage.finish(Part::M62295, "piezo CCFL, no fault pin", ["lamp".into()])
}
