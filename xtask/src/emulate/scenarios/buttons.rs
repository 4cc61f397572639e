//! `tb62771-buttons`, the super-loop on rp2040-hal. The rig fails any run whose watchdog fires.

use anyhow::{Result, ensure};
use backlight_sim::tb62771::{Fault, Mode, Tb62771};

use super::tb62771::{TRIPPED, expect_recovery, wire};
use crate::emulate::board::Gpio;
use crate::emulate::image::Image;
use crate::emulate::light::{Light, expect_fade};
use crate::emulate::pwm::expect_steady_high;
use crate::emulate::rig::{Rig, ms};

const BRIGHTER: Gpio = Gpio(14);
const DARKER: Gpio = Gpio(15);

/// The light at half the CIE lightness: ((50 + 16) / 116)³.
const HALF: f64 = 0.184_2;
/// The least brightness of 327 / 65 535, to the nearest of 62 500 ticks. Its lightness is 4.51.
const LEAST: f64 = 312.0 / 62_500.0;
/// Nine of 16 even steps from there to 100: ((58.22 + 16) / 116)³.
const STEP_9: f64 = 0.261_9;

fn is_near(chip: &Tb62771, level: f64) -> bool {
    let near = |light: &f64| (light - level).abs() < 0.000_5;
    chip.strings().iter().all(near)
}

fn expect_watchdog(rig: &Rig<'_>) -> Result<()> {
    let left = rig.watchdog_left();
    let armed = left.is_some_and(|left| left <= ms(20));
    ensure!(armed, "no watchdog of 20 ms is running: {left:?}");
    Ok(())
}

/// Runs `script` once the chip is lit, with the watchdog running from before the soft start on.
fn run(image: &Image, script: impl FnOnce(&mut Rig<'_>, &Tb62771) -> Result<()>) -> Result<()> {
    Rig::run(image, |rig| {
        let chip = wire(rig)?;
        rig.fit_button(BRIGHTER);
        rig.fit_button(DARKER);
        rig.until("a soft start", ms(20), |_| chip.mode() == Mode::SoftStart)?;
        expect_watchdog(rig)?;
        rig.until("half the lightness", ms(220), |_| is_near(&chip, HALF))?;
        rig.hold("steady light", ms(100), |_| is_near(&chip, HALF))?;
        script(rig, &chip)?;
        expect_watchdog(rig)
    })
}

/// A short press that bounces, and the time for its fade.
fn tap(rig: &mut Rig<'_>, button: Gpio) -> Result<()> {
    for span in [2, 2, 40] {
        rig.press(button, ms(span))?;
        rig.advance(ms(2))?;
    }
    rig.advance(ms(250))
}

pub fn follows_buttons(image: &Image) -> Result<()> {
    run(image, |rig, chip| {
        tap(rig, BRIGHTER)?;
        ensure!(is_near(chip, STEP_9), "not one step: {:?}", chip.strings());
        // Four steps a second, and 100 ms for the last one's fade.
        rig.press(BRIGHTER, ms(1_620))?;
        ensure!(chip.is(1.0), "not full light: {:?}", chip.strings());
        expect_steady_high(rig, image.board.tb62771().dim, ms(250))?;
        // That is two steps more than there are.
        rig.press(DARKER, ms(4_400))?;
        rig.hold("the least light", ms(100), |_| chip.is(LEAST))?;
        rig.expect_log(&[])
    })
}

pub fn dims_when_idle(image: &Image) -> Result<()> {
    run(image, |rig, chip| {
        tap(rig, BRIGHTER)?;
        let before = chip.strings()[0];
        // The press began 300 ms ago.
        rig.hold("no dimming for 5 s", ms(4_690), |_| chip.is(before))?;
        let idle = (before / 6.0 * 62_500.0).round() / 62_500.0;
        expect_fade(rig, chip, (before, idle), ms(30))?;
        rig.hold("idle light", ms(300), |_| chip.is(idle))?;
        tap(rig, DARKER)?;
        rig.hold("a press only wakes it", ms(300), |_| chip.is(before))?;
        rig.expect_log(&[])
    })
}

pub fn handles_faults(image: &Image) -> Result<()> {
    run(image, |rig, chip| {
        expect_recovery(rig, chip)?;
        rig.expect_log(&[TRIPPED, "Restarted", "Recovered"])?;

        chip.inject(Fault::OverCurrent);
        rig.until_logged("GaveUp", ms(1_100))?;
        ensure!(rig.logged("Restarted") == 3, "not two more tries");
        rig.advance(ms(5))?;
        chip.remove(Fault::OverCurrent);
        rig.hold("it stays off", ms(500), |_| chip.mode() == Mode::Shutdown)?;
        tap(rig, BRIGHTER)?;
        rig.hold("a press lights it", ms(300), |_| is_near(chip, STEP_9))
    })
}
