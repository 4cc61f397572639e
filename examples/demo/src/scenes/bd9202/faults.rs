//! Faults on the panel. The supervisor is not told where they are, and the shared FAIL lines
//! cannot tell it.

use anyhow::Result;
use backlight_sim::bd9202::{Bd9202, Channel, Fault};
use bd9202::{ChipIndex, Duty, FaultPins, Protection, State, Zone};

use super::board::{Firmware, Models, PERIOD};
use super::video::Video;
use super::zones::ensure_shown;
use crate::recording::Kind;
use crate::scenes::{expect, pin_name};

const DIPPED: usize = 0;
const HOT: usize = 2;
const LOOSE: usize = 3;
const STRING: Channel = Channel::Led2;

/// Heat wipes a chip's registers, and no pin shows it.
pub fn thermal_shutdown(app: &mut Firmware, models: &Models) -> Result<()> {
    let before = app.stage.light();
    models[HOT].inject(Fault::ThermalShutdown);
    expect(probe(&models[HOT])?, Protection::Normal)?;
    let text = format!("chip {HOT} overheats; its FAIL pins show nothing");
    app.stage.milestone(Kind::Fault, "thermal shutdown", text);
    app.run_ms(500);

    models[HOT].remove(Fault::ThermalShutdown);
    app.recover(&before, None, "it has cooled, and its registers are back")
}

/// A dip of the supply wipes a chip too, but the very next check can mend that.
pub fn brown_out(app: &mut Firmware, models: &Models) -> Result<()> {
    let before = app.stage.light();
    models[DIPPED].brown_out();
    app.stage
        .note(Kind::Fault, format!("the supply of chip {DIPPED} dips"));
    app.run(PERIOD, |light| light.chip().panel().restored().count() > 0);
    let restored = app.light.chip().panel().restored();
    expect(restored.map(ChipIndex::get).collect(), vec![DIPPED])?;
    let text = format!("the periodic check(): Restored chip {DIPPED}");
    app.recover(&before, None, text)
}

/// A loose contact latches a chip off, and closes again only after the first retry.
pub fn loose_contact(app: &mut Firmware, models: &Models) -> Result<()> {
    let before = app.stage.light();
    models[LOOSE].inject(Fault::LedOpen(STRING));
    app.run_ms(5);
    let shown = expect(probe(&models[LOOSE])?, Protection::LedOpenOrShort)?;
    let text = format!(
        "{} opens; FAIL2 of chip {LOOSE}: {shown:?}",
        pin_name(STRING)
    );
    app.stage.milestone(Kind::Fault, "open LED", text);
    app.run_ms(350);

    models[LOOSE].remove(Fault::LedOpen(STRING));
    app.reach(State::On)?;
    let shown = expect(probe(&models[LOOSE])?, Protection::Normal)?;
    let text = format!("the contact closed; as after clear_latch(): {shown:?}");
    app.recover(&before, None, text)
}

/// The same string opens for good, while the video plays on.
pub fn broken_string(app: &mut Firmware, models: &Models, video: &mut Video) -> Result<()> {
    video.play(app, 5)?;
    models[LOOSE].inject(Fault::LedOpen(STRING));
    app.run_ms(5);
    let text = format!("{} of chip {LOOSE} breaks for good", pin_name(STRING));
    app.stage.note(Kind::Fault, text);
    video.play(app, video.frames_left())?;

    expect(app.light.state(), State::Degraded)?;
    let panel = app.light.chip().panel();
    let zone = LOOSE * 8 + STRING as usize;
    expect(panel.retired().collect(), vec![Zone::new(zone)])?;
    let mut duties = panel.duties();
    duties.as_flattened_mut()[zone] = Duty::OFF;
    ensure_shown(&duties, &app.stage)?;
    let text = format!("a search has retired zone {zone}; the rest stays lit");
    app.stage
        .milestone(Kind::Recovery, "string found and retired", text);
    app.run_ms(300);
    Ok(())
}

/// What one model's own FAIL outputs do, which the firmware cannot see.
fn probe(chip: &Bd9202) -> Result<Protection> {
    Ok(FaultPins::new(chip.fail1(), chip.fail2()).protection()?)
}
