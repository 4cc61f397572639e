//! `tb62771`.

use anyhow::{Result, ensure};
use backlight_sim::Pwm;
use backlight_sim::tb62771::{Channel, Config, Fault, Mode, Tb62771};

use crate::emulate::board::{Board, Tb62771Pins};
use crate::emulate::image::Image;
use crate::emulate::light::{Light, expect_fade};
use crate::emulate::pwm::{expect_pulses, expect_steady_high};
use crate::emulate::retries::{expect_growing_waits, three_tries};
use crate::emulate::rig::{Input, Rig, ms};

pub const TRIPPED: &str = "Fault(Tripped)";

pub fn wire(rig: &mut Rig<'_>) -> Result<Tb62771> {
    let chip = Tb62771::new(rig.sim(), Config::new().with_rt_ohms(7_500));
    let Tb62771Pins { dim, en, flt } = rig.board().tb62771();
    rig.drive(en, Input::Enable(chip.en()))?;
    // The measured waveform replaces these two values.
    rig.drive(dim, Input::Pwm(chip.dim(Pwm::new(1, 1))))?;
    rig.sense(flt, chip.flt());
    Ok(chip)
}

pub fn cycles(image: &Image) -> Result<()> {
    let dim = image.board.tb62771().dim;
    Rig::run(image, |rig| {
        let chip = wire(rig)?;
        rig.until("a soft start", ms(20), |_| chip.mode() == Mode::SoftStart)?;
        rig.until("its end", ms(101), |_| chip.mode() != Mode::SoftStart)?;
        ensure!(
            rig.edges(dim).is_empty(),
            "DIM moved before the soft start was over"
        );

        expect_fade(rig, &chip, (0.0, 1.0), ms(30))?;
        expect_pulses(rig, dim)?;
        // The request to fade out comes 11 s after the start.
        expect_steady_high(rig, dim, ms(11_000) - rig.now())?;
        expect_fade(rig, &chip, (1.0, 0.0), ms(200))?;
        rig.until("shutdown", ms(5), |_| chip.mode() == Mode::Shutdown)?;

        let dim_edges = rig.edges(dim).len();
        rig.hold("EN and DIM stay low", ms(950), |rig| {
            chip.mode() == Mode::Shutdown && rig.edges(dim).len() == dim_edges
        })?;
        rig.expect_log(&[])?;
        expect_fade(rig, &chip, (0.0, 1.0), ms(200))
    })
}

fn lit(rig: &mut Rig<'_>) -> Result<Tb62771> {
    let chip = wire(rig)?;
    rig.until("full light", ms(1_200), |_| chip.is(1.0))?;
    Ok(chip)
}

/// The light of the chip's shortest pulse, 330 ns in 1 ms, rounded up to whole ticks.
fn floor(board: Board) -> f64 {
    let ticks = f64::from(board.pwm_ticks());
    (0.000_33 * ticks).ceil() / ticks
}

/// Latches an over-current that then goes away, and expects a restart that brings the light back.
pub fn expect_recovery(rig: &mut Rig<'_>, chip: &Tb62771) -> Result<()> {
    let (before, floor) = (chip.light(Channel::Out1), floor(rig.board()));
    chip.inject(Fault::OverCurrent);
    rig.until("darkness", ms(5), |_| chip.is(0.0))?;
    chip.remove(Fault::OverCurrent);
    // Up to 100 ms to the next look at /FLT, 100 ms of waiting, 10 ms of EN low and the soft start.
    rig.until("the least light", ms(320), |_| chip.is(floor))?;
    rig.hold("the least light", ms(15), |_| chip.is(floor))?;
    rig.until("the same light again", ms(10), |_| chip.is(before))?;
    rig.hold("steady light", ms(110), |_| chip.is(before))
}

pub fn recovers(image: &Image) -> Result<()> {
    let en = image.board.tb62771().en;
    Rig::run(image, |rig| {
        let chip = lit(rig)?;
        // A short releases by itself, and needs no restart.
        chip.inject(Fault::LedShort(Channel::Out1));
        rig.until_logged(TRIPPED, ms(5))?;
        chip.remove(Fault::LedShort(Channel::Out1));
        rig.advance(ms(200))?;
        ensure!(rig.edges(en).len() == 1, "a passing short caused a restart");

        expect_recovery(rig, &chip)?;
        rig.expect_log(&[TRIPPED, "Recovered", TRIPPED, "Restarted", "Recovered"])
    })
}

pub fn runs_on(image: &Image) -> Result<()> {
    let en = image.board.tb62771().en;
    Rig::run(image, |rig| {
        let chip = lit(rig)?;
        chip.inject(Fault::LedOpen(Channel::Out2));
        rig.until_logged("Degraded", ms(1_500))?;
        let rest_is_lit = |_: &Rig<'_>| chip.strings() == [1.0, 0.0, 1.0, 1.0];
        rig.hold("three strings are lit", ms(2_000), rest_is_lit)?;
        ensure!(rig.edges(en).len() == 7, "EN was not cycled three times");
        rig.expect_log(&three_tries(TRIPPED, "Degraded(Tripped)"))
    })
}

pub fn gives_up(image: &Image) -> Result<()> {
    let Tb62771Pins { dim, en, .. } = image.board.tb62771();
    Rig::run(image, |rig| {
        let chip = lit(rig)?;
        let start = rig.now();
        chip.inject(Fault::OverCurrent);
        rig.until_logged("GaveUp", ms(1_200))?;
        rig.advance(ms(5))?;
        chip.remove(Fault::OverCurrent);
        // That outlasts the next request to power up.
        rig.hold("it stays off", ms(12_000), |rig| {
            chip.mode() == Mode::Shutdown && rig.waveform(dim).duty == 0.0
        })?;
        ensure!(rig.edges(en).len() == 8, "EN was not cycled three times");
        expect_growing_waits(rig, en, start)?;
        rig.expect_log(&three_tries(TRIPPED, "GaveUp"))
    })
}
