//! TB62771FTG: one fault pin, which is blind at low brightness.

use anyhow::Result;
use backlight_sim::tb62771::{self as model, Channel, Fault};
use backlight_sim::{Part, Pwm, Sim};
use tb62771_ctl::{
    Brightness, Config, FaultPins, Hertz, NoDelay, Ohms, State, Supervisor, Tb62771, checked,
};

use super::steps::FADE;
use super::{expect, pin_name};
use crate::firmware::Firmware;
use crate::recording::{Kind, Scene};
use crate::stage::Stage;

const RT: Ohms = Ohms::new(7_350);
const DIM: Hertz = Hertz::from_kilohertz(20);
const CONFIG: Config = checked!(Config::new(RT, DIM));
const LOW: Brightness = Brightness::linear(u16::MAX / 20);
const STRING: Channel = Channel::Out2;

pub fn run(sim: &Sim) -> Result<Scene> {
    let model = model::Tb62771::new(sim, model::Config::new().with_rt_ohms(RT.get()));
    let stage = Stage::new(sim, {
        let model = model.clone();
        move || Channel::ALL.map(|channel| model.light(channel)).into()
    });
    let dim = model.dim(Pwm::new(DIM.get(), 6_250));
    let chip = Tb62771::new(model.en(), dim, NoDelay, CONFIG);
    let light = Supervisor::new(chip, FaultPins::new(model.flt()));
    let mut app = Firmware::new(light, stage);

    app.switch_on("power_up(); faded up after the soft start")?;
    let before = app.stage.light();
    app.fade_to(LOW)?;
    app.run_ms(100);

    model.inject(Fault::LedOpen(STRING));
    let text = format!("faded down, and {} opens", pin_name(STRING));
    app.stage.milestone(Kind::Fault, "open LED", text);
    app.run_ms(200);
    let state = expect(app.light.state(), State::On)?;
    let text = format!("/FLT high, pulses too short for a test: {state:?}");
    app.stage.note(Kind::Reading, text);

    app.light.fade_to(Brightness::FULL, FADE);
    app.run(FADE, |light| light.state() == State::Recovering);
    expect(app.light.state(), State::Recovering)?;
    model.remove(Fault::LedOpen(STRING));
    app.recover(&before, Some("recovered"), "mended, and all lit again")?;

    app.fade_to(Brightness::OFF)?;
    app.switch_off("faded out; power_down()")?;
    let subtitle = "LED strings, one fault pin";
    app.stage
        .finish(Part::Tb62771, subtitle, Channel::ALL.map(pin_name))
}
