//! BD9420F: no fault pin, but RT and the OVP pin show some faults.

use std::convert::Infallible;

use anyhow::{Result, ensure};
use backlight_sim::bd9420::{self as model, Channel, Fault};
use backlight_sim::{Part, Pwm, Sim};
use bd9420_ctl::{
    Bd9420, Config, FaultPins, Hertz, Micros, Millivolts, NoDelay, NoPin, Ohms, Picofarads, State,
    Supervisor, ThreeGroups, checked,
};

use super::steps::FADE;
use super::{expect, pin_name};
use crate::firmware::Firmware;
use crate::recording::{Kind, Scene};
use crate::stage::Stage;

const RT: Ohms = Ohms::from_kilohms(100);
const REG75: Picofarads = Picofarads::from_microfarads(1);
const PWM: Hertz = Hertz::new(600);
const CONFIG: Config = checked!(Config::new(RT, REG75, PWM));
/// Outlasts the latch time of both faults here. The default also covers over-voltage, at 1.8 s.
const LATCH_MS: u16 = 250;
const STRING: Channel = Channel::Ch5;

/// An ADC on the model's OVP pin.
struct Adc<'a>(&'a model::Bd9420);

impl bd9420_ctl::OvpSense for Adc<'_> {
    type Error = Infallible;

    fn voltage(&mut self) -> Result<Option<Millivolts>, Infallible> {
        Ok(Some(Millivolts::new((self.0.ovp_volts() * 1e3) as u32)))
    }
}

pub fn run(sim: &Sim) -> Result<Scene> {
    let board = model::Config::new()
        .with_rt_ohms(RT.get())
        .with_reg75_nanofarads(REG75.get() / 1_000);
    let model = model::Bd9420::new(sim, board);
    let stage = Stage::new(sim, {
        let model = model.clone();
        move || Channel::ALL.map(|channel| model.light(channel)).into()
    });
    let pwm = Pwm::new(PWM.get(), 10_000);
    let groups = ThreeGroups::new(
        model.sel(),
        model.pwm_a(pwm),
        model.pwm_b(pwm),
        model.pwm_c(pwm),
    );
    let chip = Bd9420::new(model.stb(), groups, NoPin, NoDelay, CONFIG);
    let adc = Adc(&model);
    let pins = FaultPins::new(model.rt(), adc).with_settle_time(Micros::from_millis(LATCH_MS));
    let mut app = Firmware::new(Supervisor::new(chip, pins), stage);

    app.switch_on("power_up(); faded up through the soft start")?;
    let before = app.stage.light();
    app.run_ms(200);

    model.inject(Fault::LedOpen(STRING));
    let text = format!("{} opens", pin_name(STRING));
    app.stage.milestone(Kind::Fault, "open LED", text);
    app.run_ms(LATCH_MS.into());
    expect(model.latched(), vec![Fault::LedOpen(STRING)])?;
    let state = expect(app.light.state(), State::On)?;
    let text = format!("no pin shows one latched channel: {state:?}");
    app.stage.note(Kind::Reading, text);
    app.run_ms(300);

    model.inject(Fault::OutputShort);
    app.stage
        .milestone(Kind::Fault, "short", "the output is shorted");
    app.run_ms(LATCH_MS.into());
    expect(app.light.state(), State::Recovering)?;
    model.remove(Fault::LedOpen(STRING));
    model.remove(Fault::OutputShort);
    app.recover(&before, Some("recovered"), "both mended, and lit again")?;

    // This stops at an eighth, since dark LEDs could not drain the output.
    app.light.fade_out(FADE);
    app.reach(State::Stopping)?;
    let start = app.stage.now();
    app.reach(State::Off)?;
    ensure!(!model.is_output_charged(), "VOUT is still charged");
    let took = app.stage.now().since(start);
    let text = format!("fade_out(): its power_down() drains VOUT for {took}");
    app.stage.note(Kind::Action, text);
    let subtitle = "LED strings, RT and OVP sensed";
    app.stage
        .finish(Part::Bd9420, subtitle, Channel::ALL.map(pin_name))
}
