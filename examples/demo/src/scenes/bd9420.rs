//! BD9420F: no fault pin, but RT and the OVP pin show some faults.

use std::convert::Infallible;

use anyhow::{Result, ensure};
use backlight_sim::bd9420::{self as model, Channel, Fault};
use backlight_sim::{Part, Pwm, Sim};
use bd9420_ctl::{
    Bd9420, Brightness, Config, FaultPins, Hertz, Micros, Millivolts, NoPin, Ohms, Picofarads,
    Protection, ThreeGroups, checked,
};

use super::{expect, fade, pin_name};
use crate::recording::{Kind, Scene};
use crate::stage::Stage;

const RT: Ohms = Ohms::from_kilohms(100);
const REG75: Picofarads = Picofarads::from_microfarads(1);
const PWM: Hertz = Hertz::new(600);
const CONFIG: Config = checked!(Config::new(RT, REG75, PWM));
/// Outlasts the latch time of both faults here. The default also covers over-voltage, at 1.8 s.
const LATCH_MS: u16 = 250;
/// Dark LEDs could not drain the output at the shutdown.
const LOW: Brightness = Brightness::linear(u16::MAX / 20);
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
    let mut stage = Stage::new(sim, {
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
    let mut chip = Bd9420::new(model.stb(), groups, NoPin, stage.clone(), CONFIG);
    let adc = Adc(&model);
    let mut pins = FaultPins::new(model.rt(), adc).with_settle_time(Micros::from_millis(LATCH_MS));

    chip.power_up()?;
    fade(&mut chip, Brightness::FULL, &mut stage)?;
    stage.note(Kind::Action, "power_up(); faded up through the soft start");
    let before = stage.light();
    stage.hold_ms(200);

    model.inject(Fault::LedOpen(STRING));
    stage.milestone(
        Kind::Fault,
        "open LED",
        format!("{} opens", pin_name(STRING)),
    );
    stage.hold_ms(LATCH_MS.into());
    expect(model.latched(), vec![Fault::LedOpen(STRING)])?;
    let seen = expect(chip.protection(&mut pins)?, Protection::Running)?;
    stage.note(
        Kind::Reading,
        format!("no pin shows one latched channel: {seen:?}"),
    );
    stage.hold_ms(300);

    model.inject(Fault::OutputShort);
    stage.milestone(Kind::Fault, "short", "the output is shorted");
    stage.hold_ms(LATCH_MS.into());
    let seen = expect(chip.protection(&mut pins)?, Protection::HaltedOutputShort)?;
    stage.note(Kind::Reading, format!("RT and OVP are low: {seen:?}"));

    model.remove(Fault::LedOpen(STRING));
    model.remove(Fault::OutputShort);
    let seen = expect(chip.clear_latch(&mut pins)?, Protection::Running)?;
    let text = format!("both mended; clear_latch(): {seen:?}");
    stage.recovered(&before, Some("recovered"), text)?;
    stage.hold_ms(200);

    fade(&mut chip, LOW, &mut stage)?;
    let start = stage.now();
    chip.power_down()?;
    ensure!(!model.is_output_charged(), "VOUT is still charged");
    let took = stage.now().since(start);
    stage.note(
        Kind::Action,
        format!("power_down() runs PWM for {took} to drain VOUT"),
    );
    let subtitle = "LED strings, RT and OVP sensed";
    stage.finish(Part::Bd9420, subtitle, Channel::ALL.map(pin_name))
}
