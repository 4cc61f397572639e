//! M62295GP: a piezo inverter with a floor under its dimming, and a timer latch that no pin shows.

use anyhow::Result;
use backlight_sim::m62295::{self as model, Fault, Mode};
use backlight_sim::{Part, Sim};
use m62295_ctl::{Brightness, Config, M62295, NoDelay, NoPin, Supervisor};

use super::lamp::{self, Lamp};
use super::{analog_output, expect};
use crate::firmware::Firmware;
use crate::recording::{Kind, Scene};
use crate::stage::Stage;

pub fn run(sim: &Sim) -> Result<Scene> {
    let model = model::M62295::new(sim, model::Config::new());
    let stage = Stage::new(sim, {
        let model = model.clone();
        move || vec![model.light()]
    });
    let adj2 = analog_output(|pwm| model.adj2(pwm));
    let chip = M62295::new(model.pc(), adj2, NoDelay, Config::new());
    let mut app = Firmware::new(Supervisor::new(chip, NoPin), stage);

    app.switch_on("power_up(); faded up")?;

    lamp::play(&mut app, "P/C", |lamp| match lamp {
        Lamp::Loose => model.inject(Fault::LampOpen),
        Lamp::Fitted => model.remove(Fault::LampOpen),
    })?;

    app.fade_to(Brightness::linear(1))?;
    app.stage
        .note(Kind::Action, "faded down as far as the chip goes");
    app.run_ms(100);
    app.switch_off("power_down()")?;
    expect(model.mode(), Mode::Shutdown)?;
    app.stage
        .finish(Part::M62295, "piezo CCFL, no fault pin", ["lamp".into()])
}
