//! `dropped-calls`: BD9202 futures that are dropped while embassy-rp has bytes under way.

use anyhow::{Result, ensure};
use backlight_sim::bd9202::{Bd9202, Config};

use crate::emulate::image::Image;
use crate::emulate::light::Light;
use crate::emulate::rig::{Input, Rig, STEP, ms};
use crate::emulate::spi::CsTiming;

/// The duties that the second `adopt` must find, and those that `set_all` asks for.
const ADOPTED: [u16; 8] = [900, 800, 700, 600, 500, 400, 300, 200];
const SET: [u16; 8] = [10, 130, 250, 370, 490, 610, 730, 850];
/// For each device and pair of calls: two clocks, 16 timeouts, and with and without a pause.
const TRIALS: usize = 64;

pub fn next_call_is_right(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        // EN is tied high.
        let chip = Bd9202::new(rig.sim(), Config::new());
        rig.drive(image.board.bd9202()[0].cs, Input::ChipSelect(chip.cs()))?;
        rig.spi().set_cs_timing(CsTiming::Free);

        let mut wrong = Vec::new();
        for device in ["Exclusive", "Shared"] {
            for (calls, duties) in [("CheckThenSetAll", SET), ("AdoptThenAdopt", ADOPTED)] {
                let name = format!("{device} {calls}");
                let mut dropped = 0;
                for _ in 0..TRIALS {
                    let (line, mistake) = trial(rig, &chip, duties)?;
                    ensure!(line.starts_with(&name), "expected a trial of {name}");
                    dropped += usize::from(line.contains("dropped"));
                    wrong.extend(mistake.map(|mistake| format!("{line}: {mistake}")));
                }
                ensure!(dropped >= 16, "only {dropped} calls of {name} were dropped");
            }
        }
        let (count, list) = (wrong.len(), wrong.join("\n  "));
        ensure!(wrong.is_empty(), "{count} trials went wrong:\n  {list}");
        Ok(())
    })
}

/// Runs the next trial, and returns its line of the log and what it did wrong.
fn trial(rig: &mut Rig<'_>, chip: &Bd9202, duties: [u16; 8]) -> Result<(String, Option<String>)> {
    let (lines, end) = (rig.log().len(), rig.now() + ms(50));
    let (shifted_frames, breaches) = (rig.spi().shifted_frames(), rig.sim().breaches().len());
    while rig.log().len() == lines {
        ensure!(rig.now() < end, "a call does not return");
        rig.leap(STEP)?;
    }
    rig.leap(chip.pwm_period())?;

    let line = rig.log()[lines].clone();
    let shown: Vec<_> = chip.strings().iter().map(|light| light * 1024.0).collect();
    let breach = rig.sim().breaches().into_iter().nth(breaches);
    let mistake = if !line.ends_with(&format!("Ok(()) {duties:?}")) {
        Some("the driver is wrong".to_owned())
    } else if shown != duties.map(f64::from) {
        Some(format!("the chip shows {shown:?}"))
    } else if rig.spi().shifted_frames() > shifted_frames {
        Some("a frame began in the middle of a byte".to_owned())
    } else {
        breach.map(|breach| format!("breach: {breach}"))
    };
    Ok((line, mistake))
}
