//! Two faults on the panel. The firmware is not told which chip has them, and has to find out.

use anyhow::{Context, Result, bail};
use backlight_sim::StatusPin;
use backlight_sim::bd9202::{Channel, Fault};
use bd9202::{
    Error, FaultPins, Health, Millis, PanelError, Protection, Retry, RetryAction, RetryPolicy,
};

use super::zones::CHIPS;
use super::{Models, Panel};
use crate::recording::Kind;
use crate::scenes::{expect, pin_name};
use crate::stage::Stage;

type Pins = [FaultPins<StatusPin, StatusPin>; CHIPS];

const POLICY: RetryPolicy = RetryPolicy::new(3, Millis::new(100));

/// Heat wipes a chip's registers, and no pin shows it.
pub fn thermal_shutdown(
    panel: &mut Panel,
    pins: &mut Pins,
    models: &Models,
    stage: &Stage,
) -> Result<()> {
    const HOT: usize = 2;
    let before = stage.light();
    models[HOT].inject(Fault::ThermalShutdown);
    let text = format!("chip {HOT} overheats and loses its registers");
    stage.milestone(Kind::Fault, "thermal shutdown", text);
    stage.hold_ms(200);

    expect(first_fault(pins)?, None)?;
    stage.note(Kind::Reading, "FAIL1 and FAIL2 show nothing on any chip");
    match panel.check() {
        Err(PanelError::Chip(chip, error @ Error::NotRestored)) => {
            let chip = expect(chip.get(), HOT)?;
            let text = format!("check(): {error:?} on chip {chip}, still too hot");
            stage.note(Kind::Reading, text);
        }
        other => bail!("check() gave {other:?} during a thermal shutdown"),
    }
    stage.hold_ms(400);

    models[HOT].remove(Fault::ThermalShutdown);
    let health = expect(panel.check()?, Health::Restored)?;
    stage.hold_ms(10);
    stage.recovered(&before, None, format!("it cools; check(): {health:?}"))?;
    stage.hold_ms(300);
    Ok(())
}

/// A loose contact latches a chip off, and closes again only after the first retry.
pub fn open_led(panel: &mut Panel, pins: &mut Pins, models: &Models, stage: &Stage) -> Result<()> {
    const LOOSE: usize = 3;
    const STRING: Channel = Channel::Led2;
    let before = stage.light();
    models[LOOSE].inject(Fault::LedOpen(STRING));
    stage.hold_ms(10);
    let text = format!(
        "{} of chip {LOOSE} opens; the chip latches off",
        pin_name(STRING)
    );
    stage.milestone(Kind::Fault, "open LED", text);
    stage.hold_ms(100);

    let (index, mut protection) = first_fault(pins)?.context("no pin shows the open LED")?;
    expect((index, protection), (LOOSE, Protection::LedOpenOrShort))?;
    stage.note(
        Kind::Reading,
        format!("FAIL2 of chip {index}: {protection:?}"),
    );

    let mut retry = Retry::new(POLICY);
    while protection.is_fault() {
        match retry.on_fault(stage.now()) {
            RetryAction::Wait(time) => {
                stage.note(Kind::Action, format!("the retry policy waits {time}"));
                stage.hold_ms(time.get());
            }
            RetryAction::ClearLatch => {
                protection = panel.chips_mut()[index].clear_latch(&mut pins[index])?;
                if protection.is_fault() {
                    stage.note(
                        Kind::Reading,
                        format!("clear_latch(): {protection:?} again"),
                    );
                    models[LOOSE].remove(Fault::LedOpen(STRING));
                }
            }
            RetryAction::StayOff => bail!("the retry policy gave up"),
        }
    }
    retry.on_no_fault(stage.now());
    let text = format!("the contact closes; clear_latch(): {protection:?}");
    stage.recovered(&before, Some("recovered"), text)?;
    stage.hold_ms(300);
    Ok(())
}

/// The first chip whose pins show a fault.
fn first_fault(pins: &mut Pins) -> Result<Option<(usize, Protection)>> {
    for (index, pins) in pins.iter_mut().enumerate() {
        let protection = pins.protection()?;
        if protection.is_fault() {
            return Ok(Some((index, protection)));
        }
    }
    Ok(None)
}
