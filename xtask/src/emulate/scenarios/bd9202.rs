//! `bd9202-minimal` and `bd9202-panel`.

use anyhow::{Result, ensure};
use backlight_sim::bd9202::{Bd9202, Channel, Config, Fault};
use embedded_hal::digital::PinState;

use crate::emulate::image::Image;
use crate::emulate::light::{Light, expect_fade, follow_fade};
use crate::emulate::retries::{expect_growing_waits, three_tries};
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

pub fn panel(rig: &mut Rig<'_>) -> Result<[Bd9202; 2]> {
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
        // EN is low for 10 ms and the chips start in another 10, out of the first zone's time.
        rig.until("light", ms(30), |_| !chips.is(0.0))?;
        for zone in 0..16 {
            let mut expected = [0.0; 16];
            expected[zone] = 1.0;
            let what = format!("zone {zone} alone is lit");
            rig.until(&what, ms(20), |_| chips.strings() == expected)?;
            let end = ms(100) * u32::try_from(zone + 1)?;
            rig.hold(&what, end - rig.now(), |_| chips.strings() == expected)?;
        }
        // The first fade follows at once, so it is never quite dark.
        let is_dim = |_: &Rig<'_>| chips.strings().iter().all(|&light| light < 0.002);
        rig.until("the last zone goes out", ms(20), is_dim)?;
        follow_fade(rig, &chips, (0.0, 1.0), rig.now())?;
        rig.hold("full light", ms(2_900), |_| chips.is(1.0))?;
        expect_fade(rig, &chips, (1.0, 0.0), ms(200))?;
        rig.hold("darkness", ms(900), |_| chips.is(0.0))?;
        expect_fade(rig, &chips, (0.0, 1.0), ms(200))?;

        rig.expect_log(&[])?;
        let hertz = rig.spi().hertz();
        ensure!(
            hertz == Some(image.board.spi_hertz()),
            "SPI runs at {hertz:?} Hz"
        );
        for (chip, pins) in chips.iter().zip(image.board.bd9202()) {
            ensure!(chip.cut_frame_count() == 0, "a frame was cut");
            ensure!(rig.edges(pins.en).len() == 1, "EN did not rise just once");
        }
        Ok(())
    })
}

pub fn panel_recovers(image: &Image) -> Result<()> {
    // One fault for each of the four FAIL pins. The chips share three tries, so that takes two runs.
    for (fault, name) in [
        (Fault::OverVoltage, "OverVoltageOrCurrent"),
        (Fault::LedOpen(Channel::Led5), "LedOpenOrShort"),
    ] {
        Rig::run(image, |rig| {
            let chips = lit_panel(rig)?;
            let seen = [0, 1].map(|index| format!("Fault(Chip(ChipIndex({index}), {name}))"));
            for (index, chip) in chips.iter().enumerate() {
                chip.inject(fault);
                rig.until_logged(&seen[index], ms(5))?;
                chip.remove(fault);
                let mut other_stayed_lit = true;
                rig.until("full light after a fault", ms(250), |_| {
                    other_stayed_lit &= chips[1 - index].is(1.0);
                    chips.is(1.0)
                })?;
                ensure!(other_stayed_lit, "a restart disturbed the other chip");
                rig.hold("full light", ms(130), |_| chips.is(1.0))?;
            }
            let log = seen.each_ref().map(|seen| [seen, "Restarted", "Recovered"]);
            rig.expect_log(log.as_flattened())
        })?;
    }
    Ok(())
}

pub fn panel_restores(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chips = lit_panel(rig)?;
        chips[0].brown_out();
        ensure!(chips[0].is(0.0), "the brown-out did nothing");
        rig.until("full light after a brown-out", ms(110), |_| chips.is(1.0))?;
        rig.until_logged("Restored", ms(5))?;

        chips[1].inject(Fault::ThermalShutdown);
        rig.until_logged("chip 1: the registers do not stick", ms(110))?;
        chips[1].remove(Fault::ThermalShutdown);
        rig.until("full light after cooling", ms(110), |_| chips.is(1.0))
    })
}

/// Gives chip 0 a lasting fault, and expects three tries and then `end`, with chip 1 lit throughout.
fn degrade(rig: &mut Rig<'_>, fault: Fault, name: &str, end: &str) -> Result<[Bd9202; 2]> {
    let chips = lit_panel(rig)?;
    let start = rig.now();
    chips[0].inject(fault);
    let mut other_stayed_lit = true;
    rig.until(end, ms(2_500), |rig| {
        other_stayed_lit &= chips[1].is(1.0);
        rig.logged(end) > 0
    })?;
    ensure!(other_stayed_lit, "the other chip was disturbed");
    let seen = format!("Fault(Chip(ChipIndex(0), {name}))");
    rig.expect_log(&three_tries(&seen, end))?;
    expect_growing_waits(rig, rig.board().bd9202()[0].en, start)?;
    Ok(chips)
}

pub fn panel_gives_up(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let end = "Degraded(Chip(ChipIndex(0), OverVoltageOrCurrent))";
        let chips = degrade(rig, Fault::OverVoltage, "OverVoltageOrCurrent", end)?;
        chips[0].remove(Fault::OverVoltage);
        chips[1].brown_out();
        rig.until("chip 1 is restored", ms(110), |_| chips[1].is(1.0))?;
        expect_fade(rig, &chips[1], (1.0, 0.0), ms(2_500))?;
        // After the first rise: a fall and a rise for each of three tries, and a last fall.
        let en = image.board.bd9202()[0].en;
        let off = rig.level(en) == PinState::Low && rig.edges(en).len() == 8;
        ensure!(off, "chip 0 does not stay off");
        Ok(())
    })
}

pub fn panel_retires_string(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let (fault, end) = (Fault::LedShort(Channel::Led3), "Degraded(Zone(Zone(2)))");
        let chips = degrade(rig, fault, "LedOpenOrShort", end)?;
        let mut expected = [1.0; 16];
        expected[2] = 0.0;
        let rest_is_lit = |_: &Rig<'_>| chips.strings() == expected;
        rig.until("15 zones are lit", ms(30), rest_is_lit)?;
        rig.hold("15 zones are lit", ms(500), rest_is_lit)?;
        rig.until("a fade out", ms(3_000), |_| chips.is(0.0))?;
        rig.until("15 zones are lit again", ms(2_100), rest_is_lit)?;
        ensure!(rig.logged("Fault(") == 4, "the fault came back");
        Ok(())
    })
}

pub fn panel_waits_for_chip(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chips = panel(rig)?;
        chips[1].set_present(false);
        rig.until_logged("chip 1: CPUDO reads all ones", ms(60))?;
        rig.until("chip 0 is lit alone", ms(3_000), |_| chips[0].is(1.0))?;
        ensure!(chips[1].is(0.0), "a missing chip is lit");
        chips[1].set_present(true);
        rig.until("both chips are lit", ms(1_100), |_| chips.is(1.0))?;
        rig.until_logged("Recovered", ms(5))
    })
}
