//! TB62771FTG: one fault pin, which is blind at low brightness.

use anyhow::Result;
use backlight_sim::tb62771::{self as model, Channel, Fault};
use backlight_sim::{Part, Pwm, Sim};
use tb62771_ctl::{
    Blind, Brightness, Config, FaultPins, Hertz, Ohms, Protection, Tb62771, checked,
};

use super::{expect, fade, pin_name};
use crate::recording::{Kind, Scene};
use crate::stage::Stage;

const RT: Ohms = Ohms::new(7_350);
const DIM: Hertz = Hertz::from_kilohertz(20);
const CONFIG: Config = checked!(Config::new(RT, DIM));
const LOW: Brightness = Brightness::linear(u16::MAX / 20);
const STRING: Channel = Channel::Out2;

pub fn run(sim: &Sim) -> Result<Scene> {
    let model = model::Tb62771::new(sim, model::Config::new().with_rt_ohms(RT.get()));
    let mut stage = Stage::new(sim, {
        let model = model.clone();
        move || Channel::ALL.map(|channel| model.light(channel)).into()
    });
    let dim = model.dim(Pwm::new(DIM.get(), 6_250));
    let mut chip = Tb62771::new(model.en(), dim, stage.clone(), CONFIG);
    let mut pins = FaultPins::new(model.flt());

    chip.power_up()?;
    fade(&mut chip, Brightness::FULL, &mut stage)?;
    stage.note(
        Kind::Action,
        "power_up() waits out the soft start; faded up",
    );
    let before = stage.light();
    fade(&mut chip, LOW, &mut stage)?;
    stage.hold_ms(100);

    model.inject(Fault::LedOpen(STRING));
    let text = format!("faded down, and {} opens", pin_name(STRING));
    stage.milestone(Kind::Fault, "open LED", text);
    stage.hold_ms(100);
    let blind = Protection::Blind(Blind::OpenAndShort);
    let seen = expect(chip.protection(&mut pins)?, blind)?;
    stage.note(
        Kind::Reading,
        format!("/FLT high, pulses too short: {seen:?}"),
    );

    fade(&mut chip, Brightness::FULL, &mut stage)?;
    let seen = expect(chip.protection(&mut pins)?, Protection::Tripped)?;
    stage.note(
        Kind::Reading,
        format!("faded up, /FLT low: {seen:?}, cause unknown"),
    );
    stage.hold_ms(200);

    model.remove(Fault::LedOpen(STRING));
    let seen = expect(chip.clear_latch(&mut pins)?, Protection::ClearedByRestart)?;
    let text = format!("mended; clear_latch(): {seen:?}");
    stage.recovered(&before, Some("recovered"), text)?;
    stage.hold_ms(300);

    fade(&mut chip, Brightness::OFF, &mut stage)?;
    chip.power_down()?;
    stage.note(Kind::Action, "faded out; power_down()");
    let subtitle = "LED strings, one fault pin";
    stage.finish(Part::Tb62771, subtitle, Channel::ALL.map(pin_name))
}
