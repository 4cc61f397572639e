//! ML4876: a lamp driver that the wrong power order damages, and that reports nothing.

use anyhow::Result;
use backlight_sim::ml4876::{self as model, Fault, Mode};
use backlight_sim::{Part, Sim};
use ml4876_ctl::{
    Adjust, Brightness, Config, Millivolts, Ml4876, NoDelay, NoPin, Supervisor, VoltageRange,
    checked,
};

use super::lamp::{self, Lamp};
use super::{analog_output, expect};
use crate::firmware::Firmware;
use crate::recording::Scene;
use crate::stage::Stage;

const DIMMEST: Millivolts = Millivolts::new(2_500);
const RANGE: VoltageRange = checked!(VoltageRange::new(Millivolts::new(0), DIMMEST));

pub fn run(sim: &Sim) -> Result<Scene> {
    let board = model::Config::new().with_brightness_range(0.0, f64::from(DIMMEST.get()) / 1e3);
    let model = model::Ml4876::new(sim, board);
    let stage = Stage::new(sim, {
        let model = model.clone();
        move || vec![model.light()]
    });
    let brightness = Adjust::new(analog_output(|pwm| model.brightness(pwm)), RANGE);
    let (on_off, l_on) = (model.on_off(), model.l_on());
    let chip = Ml4876::new(on_off, l_on, brightness, NoPin, NoDelay, Config::new());
    let mut app = Firmware::new(Supervisor::new(chip, NoPin), stage);

    app.switch_on("power_up(); faded up, ON/OFF before L ON")?;

    lamp::play(&mut app, "L ON", |lamp| match lamp {
        Lamp::Loose => model.inject(Fault::LampOut),
        Lamp::Fitted => model.remove(Fault::LampOut),
    })?;

    app.fade_to(Brightness::OFF)?;
    app.switch_off("faded out; power_down(), L ON before ON/OFF")?;
    expect(model.mode(), Mode::Shutdown)?;
    app.stage
        .finish(Part::Ml4876, "CCFL lamp, no fault pin", ["lamp".into()])
}
