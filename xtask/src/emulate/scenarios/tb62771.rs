//! `tb62771`.

use anyhow::{Result, ensure};
use backlight_sim::Pwm;
use backlight_sim::tb62771::{Channel, Config, Fault, Mode, Tb62771};

use crate::emulate::board::Tb62771Pins;
use crate::emulate::image::Image;
use crate::emulate::light::{Light, expect_fade};
use crate::emulate::pwm::{expect_pulses, expect_steady_high};
use crate::emulate::rig::{Input, Rig, ms};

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
        expect_steady_high(rig, dim, ms(9_900))?;
        expect_fade(rig, &chip, (1.0, 0.0), ms(200))?;
        rig.until("shutdown", ms(5), |_| chip.mode() == Mode::Shutdown)?;

        let dim_edges = rig.edges(dim).len();
        rig.hold("EN and DIM stay low", ms(950), |rig| {
            chip.mode() == Mode::Shutdown && rig.edges(dim).len() == dim_edges
        })?;
        ensure!(rig.log() == ["lit", "off"], "a healthy chip is reported");
        expect_fade(rig, &chip, (0.0, 1.0), ms(200))
    })
}

pub fn handles_faults(image: &Image) -> Result<()> {
    let Tb62771Pins { dim, en, .. } = image.board.tb62771();
    Rig::run(image, |rig| {
        let chip = wire(rig)?;
        rig.until("full light", ms(1_200), |_| chip.is(1.0))?;

        // A short releases by itself, and needs no restart.
        chip.inject(Fault::LedShort(Channel::Out1));
        rig.until_logged("Tripped; restarting in 100 ms", ms(5))?;
        chip.remove(Fault::LedShort(Channel::Out1));
        rig.advance(ms(200))?;
        ensure!(rig.edges(en).len() == 1, "a passing short caused a restart");

        chip.inject(Fault::OverCurrent);
        rig.until("darkness", ms(5), |_| chip.is(0.0))?;
        chip.remove(Fault::OverCurrent);
        rig.until("full light after a fault", ms(230), |_| chip.is(1.0))?;
        rig.until_logged("restarted: ClearedByRestart", ms(110))?;

        chip.inject(Fault::LedOpen(Channel::Out2));
        rig.until_logged("the fault persists", ms(1_100))?;
        ensure!(rig.logged("restarted: Returned") == 2, "not two more tries");
        rig.advance(ms(5))?;
        chip.remove(Fault::LedOpen(Channel::Out2));
        rig.hold("it stays off", ms(12_000), |rig| {
            chip.mode() == Mode::Shutdown && rig.waveform(dim).duty == 0.0
        })?;
        ensure!(rig.edges(en).len() == 8, "EN was not cycled three times");
        Ok(())
    })
}
