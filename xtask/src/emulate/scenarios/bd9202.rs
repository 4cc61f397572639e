//! `bd9202-minimal` and `bd9202-panel`.

use anyhow::{Result, bail, ensure};
use backlight_sim::bd9202::{Bd9202, Channel, Config, Fault};
use embedded_hal::digital::PinState;

use crate::emulate::image::Image;
use crate::emulate::light::{Light, expect_fade};
use crate::emulate::rig::{Input, Rig, ms};

/// Fits chip 0 or chip 1.
pub fn wire(rig: &mut Rig<'_>, index: usize, config: Config) -> Result<Bd9202> {
    let chip = Bd9202::new(rig.sim(), config);
    let pins = &rig.board().bd9202()[index];
    rig.drive(pins.en, Input::Enable(chip.en()))?;
    rig.drive(pins.cs, Input::ChipSelect(chip.cs()))?;
    rig.sense(pins.fail1, chip.fail1());
    rig.sense(pins.fail2, chip.fail2());
    Ok(chip)
}

fn panel(rig: &mut Rig<'_>) -> Result<[Bd9202; 2]> {
    Ok([wire(rig, 0, Config::new())?, wire(rig, 1, Config::new())?])
}

fn lit_panel(rig: &mut Rig<'_>) -> Result<[Bd9202; 2]> {
    let chips = panel(rig)?;
    rig.until("full light", ms(3_000), |_| chips.is(1.0))?;
    Ok(chips)
}

pub fn minimal(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chip = wire(rig, 0, Config::new())?;
        let lit = |_: &Rig<'_>| chip.strings() == [1.0, 0.25, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        rig.until("LED1 full and LED2 at a quarter", ms(30), lit)?;
        rig.hold("steady light", ms(110), lit)?;
        ensure!(rig.log() == ["lit"], "a healthy chip is reported");

        chip.brown_out();
        rig.until("the light is back", ms(110), lit)?;
        rig.until_logged("registers restored", ms(5))
    })
}

pub fn minimal_without_chip(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        wire(rig, 0, Config::new())?.set_present(false);
        let outcome = rig.advance(ms(50)).map_err(|error| error.to_string());
        let panicked = outcome
            .as_ref()
            .is_err_and(|error| error.contains("a panic"));
        ensure!(panicked, "expected a panic without a chip, not {outcome:?}");
        for advice in ["CPUDO reads all ones: check VCC", "Try `bringup`"] {
            ensure!(rig.logged(advice) == 1, "it does not say {advice:?}");
        }
        Ok(())
    })
}

pub fn panel_animates(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chips = panel(rig)?;
        rig.until("the panel is ready", ms(60), |rig| !rig.log().is_empty())?;
        for zone in 0..16 {
            let mut expected = [0.0; 16];
            expected[zone] = 1.0;
            let what = format!("zone {zone} alone is lit");
            rig.until(&what, ms(20), |_| chips.strings() == expected)?;
            rig.hold(&what, ms(90), |_| chips.strings() == expected)?;
        }
        rig.until("darkness", ms(20), |_| chips.is(0.0))?;
        expect_fade(rig, &chips, (0.0, 1.0), ms(50))?;
        rig.hold("full light", ms(2_900), |_| chips.is(1.0))?;
        expect_fade(rig, &chips, (1.0, 0.0), ms(200))?;

        ensure!(rig.log() == ["panel ready"], "a healthy panel is reported");
        for (chip, pins) in chips.iter().zip(image.board.bd9202()) {
            ensure!(chip.cut_frame_count() == 0, "a frame was cut");
            ensure!(rig.edges(pins.en).len() == 1, "EN did not rise just once");
        }
        Ok(())
    })
}

pub fn panel_recovers(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chips = lit_panel(rig)?;
        // One fault for each of the four FAIL pins.
        for (fault, name) in [
            (Fault::OverVoltage, "OverVoltageOrCurrent"),
            (Fault::LedOpen(Channel::Led5), "LedOpenOrShort"),
        ] {
            for (index, chip) in chips.iter().enumerate() {
                chip.inject(fault);
                rig.until_logged(&format!("chip {index}: {name}"), ms(5))?;
                chip.remove(fault);
                let mut other_stayed_lit = true;
                rig.until("full light after a fault", ms(250), |_| {
                    other_stayed_lit &= chips[1 - index].is(1.0);
                    chips.is(1.0)
                })?;
                ensure!(other_stayed_lit, "a restart disturbed the other chip");
                rig.hold("full light", ms(110), |_| chips.is(1.0))?;
            }
        }
        ensure!(
            rig.logged("restarted: Ok(Normal)") == 4,
            "not four restarts"
        );

        chips[0].brown_out();
        rig.until("full light after a brown-out", ms(260), |_| chips.is(1.0))?;
        rig.until_logged("chip 0: registers restored", ms(5))?;

        chips[1].inject(Fault::ThermalShutdown);
        rig.until_logged("chip 1: the registers do not stick", ms(260))?;
        chips[1].remove(Fault::ThermalShutdown);
        rig.until("full light after cooling", ms(260), |_| chips.is(1.0))
    })
}

pub fn panel_gives_up(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chips = lit_panel(rig)?;
        let (en, start) = (image.board.bd9202()[0].en, rig.now());
        chips[0].inject(Fault::LedShort(Channel::Led1));
        rig.until_logged("chip 0: the fault persists", ms(1_200))?;
        rig.advance(ms(1))?;
        // After the first rise: a fall and a rise for each of three tries, and a last fall.
        let &[_, fall1, rise1, fall2, rise2, fall3, _, _] = rig.edges(en) else {
            bail!("not three tries: EN moved at {:?}", rig.edges(en));
        };
        let waits = [fall1 - start, fall2 - rise1, fall3 - rise2];
        let patient = waits
            .iter()
            .zip([99, 200, 400])
            .all(|(&wait, least)| wait >= ms(least));
        ensure!(patient, "the waits do not double: {waits:?}");

        chips[0].remove(Fault::LedShort(Channel::Led1));
        chips[1].brown_out();
        rig.until("chip 1 is restored", ms(260), |_| chips[1].is(1.0))?;
        expect_fade(rig, &chips[1], (1.0, 0.0), ms(2_000))?;
        let off = rig.level(en) == PinState::Low && rig.edges(en).len() == 8;
        ensure!(off, "chip 0 does not stay off");
        Ok(())
    })
}

pub fn panel_waits_for_chip(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chips = panel(rig)?;
        chips[1].set_present(false);
        rig.until_logged("chip 1: CPUDO reads all ones", ms(60))?;
        rig.hold("darkness", ms(500), |_| chips.is(0.0))?;
        chips[1].set_present(true);
        rig.until_logged("panel ready", ms(600))
    })
}
