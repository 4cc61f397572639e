//! `bringup`, judged by what it prints.

use anyhow::{Context, Result, ensure};
use backlight_sim::BreachKind;
use backlight_sim::bd9202::{Bd9202, Channel, Config, Cpudo, Layout};
use embedded_hal::digital::PinState;

use super::bd9202::wire;
use crate::emulate::image::Image;
use crate::emulate::rig::{Rig, ms};
use crate::emulate::spi::MODES;

const CHECKLIST: &str = "Nothing answered. Check:";
const CODE: &str = "Use these lines";

/// Runs the program to its end, with what is expected whatever it finds.
fn probe(rig: &mut Rig<'_>, chip: &Bd9202) -> Result<()> {
    let en = rig.board().bd9202()[0].en;
    rig.leap(ms(4_900))?;
    for warning in [
        "outside what the datasheet allows",
        "feed must be disconnected",
    ] {
        ensure!(rig.logged(warning) == 1, "it does not say {warning:?}");
    }
    ensure!(
        rig.edges(en).is_empty(),
        "it starts before the warning can be read"
    );

    rig.leap(ms(500))?;
    ensure!(rig.logged("Done.") == 1, "it does not finish");
    ensure!(
        rig.edges(en).len() == 16,
        "EN did not rise and fall for each attempt"
    );
    let dark = Channel::ALL.iter().all(|&led| chip.peak_light(led) == 0.0);
    ensure!(dark, "a string was lit");
    for breach in rig.sim().breaches() {
        let announced = [BreachKind::WrongSpiMode, BreachKind::WrongCsPolarity];
        ensure!(announced.contains(&breach.kind()), "breach: {breach}");
    }
    Ok(())
}

pub fn finds_every_chip(image: &Image) -> Result<()> {
    for cs_active in [PinState::Low, PinState::High] {
        for mode in 0..MODES.len() {
            for &layout in Layout::ALL {
                Rig::run(image, |rig| finds(rig, cs_active, mode, layout))
                    .with_context(|| format!("CS active {cs_active:?}, mode {mode}, {layout:?}"))?;
            }
        }
    }
    Ok(())
}

fn finds(rig: &mut Rig<'_>, cs_active: PinState, mode: usize, layout: Layout) -> Result<()> {
    let config = Config::new()
        .with_cs_active(cs_active)
        .with_spi_mode(MODES[mode])
        .with_layout(layout);
    let chip = wire(rig, 0, config)?;
    probe(rig, &chip)?;

    let (spare, read) = (layout.spare(), layout.read());
    let cs = match cs_active {
        PinState::Low => "Output::new(p.PIN_17, Level::High)",
        PinState::High => "inverted_pin::InvertedPin::new(Output::new(p.PIN_17, Level::Low))",
    };
    for line in [
        format!(
            "CS Active{cs_active:?}, Mode{mode}: answered in \
             KnownLayout {{ spare_bit: {spare:?}, read_bit: {read:?} }}"
        ),
        format!("let cs = {cs};"),
        format!(
            "config.polarity = spi::Polarity::{:?};",
            MODES[mode].polarity
        ),
        format!("config.phase = spi::Phase::{:?};", MODES[mode].phase),
        format!("let layout = KnownLayout::new(SpareBit::{spare:?}, ReadBit::{read:?});"),
    ] {
        ensure!(rig.logged(&line) == 1, "it does not print {line:?}");
    }
    ensure!(rig.logged("no answer") == 7, "another attempt was answered");
    ensure!(rig.logged(CHECKLIST) == 0, "it prints the checklist");
    Ok(())
}

pub fn finds_nothing(image: &Image) -> Result<()> {
    let defects: [fn(&Bd9202); 3] = [
        |chip| chip.set_present(false),
        |chip| chip.set_cpudo(Cpudo::Unwired),
        |chip| chip.set_cpudo(Cpudo::StuckLow),
    ];
    defects.iter().try_for_each(|defect| {
        Rig::run(image, |rig| {
            let chip = wire(rig, 0, Config::new())?;
            defect(&chip);
            probe(rig, &chip)?;
            ensure!(rig.logged("no answer") == 8, "an attempt was answered");
            ensure!(rig.logged(CHECKLIST) == 1, "it prints no checklist");
            ensure!(rig.logged(CODE) == 0, "it prints code");
            Ok(())
        })
    })
}
