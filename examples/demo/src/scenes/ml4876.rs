//! ML4876: a lamp driver that the wrong power order damages, and that reports nothing.

use anyhow::Result;
use backlight_sim::ml4876::{self as model, Fault, Mode};
use backlight_sim::{Part, Sim};
use ml4876_ctl::{Adjust, Brightness, Config, Millivolts, Ml4876, NoPin, VoltageRange, checked};

use super::{analog_output, expect, fade};
use crate::recording::{Kind, Scene};
use crate::stage::Stage;

const DIMMEST: Millivolts = Millivolts::new(2_500);
const RANGE: VoltageRange = checked!(VoltageRange::new(Millivolts::new(0), DIMMEST));

pub fn run(sim: &Sim) -> Result<Scene> {
    let board = model::Config::new().with_brightness_range(0.0, f64::from(DIMMEST.get()) / 1e3);
    let model = model::Ml4876::new(sim, board);
    let mut stage = Stage::new(sim, {
        let model = model.clone();
        move || vec![model.light()]
    });
    let brightness = Adjust::new(analog_output(|pwm| model.brightness(pwm)), RANGE);
    let (on_off, l_on) = (model.on_off(), model.l_on());
    let mut chip = Ml4876::new(
        on_off,
        l_on,
        brightness,
        NoPin,
        stage.clone(),
        Config::new(),
    );

    chip.power_up()?;
    fade(&mut chip, Brightness::FULL, &mut stage)?;
    stage.note(Kind::Action, "power_up(); faded up, ON/OFF before L ON");
    let before = stage.light();
    stage.hold_ms(300);

    model.inject(Fault::LampOut);
    stage.milestone(Kind::Fault, "lamp out", "the lamp comes loose");
    stage.hold_ms(200);
    model.remove(Fault::LampOut);
    stage.hold_ms(200);
    expect(model.mode(), Mode::Halted)?;
    stage.note(
        Kind::Reading,
        "refitted but latched off, and no pin can tell",
    );

    chip.clear_latch()?;
    let text = "the user asks; clear_latch() cycles L ON";
    stage.recovered(&before, Some("recovered"), text)?;
    stage.hold_ms(300);

    fade(&mut chip, Brightness::OFF, &mut stage)?;
    chip.power_down()?;
    expect(model.mode(), Mode::Shutdown)?;
    stage.note(Kind::Action, "faded out; power_down(), L ON before ON/OFF");
    stage.finish(Part::Ml4876, "CCFL lamp, no fault pin", ["lamp".into()])
}
