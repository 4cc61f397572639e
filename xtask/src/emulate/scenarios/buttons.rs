//! `tb62771-buttons`, the super-loop on rp2040-hal. The rig fails any run whose watchdog fires.

use anyhow::{Result, ensure};
use backlight_sim::tb62771::Mode;

use super::tb62771::wire;
use crate::emulate::board::Gpio;
use crate::emulate::image::Image;
use crate::emulate::light::Light;
use crate::emulate::pwm::expect_steady_high;
use crate::emulate::rig::{Rig, ms};

const BRIGHTER: Gpio = Gpio(14);
const DARKER: Gpio = Gpio(15);

/// The light at half the CIE lightness: ((50 + 16) / 116)³.
const HALF: f64 = 0.184_2;

pub fn follows_buttons(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chip = wire(rig)?;
        rig.fit_button(BRIGHTER);
        rig.fit_button(DARKER);
        rig.until("a soft start", ms(20), |_| chip.mode() == Mode::SoftStart)?;
        let half = |_: &Rig<'_>| chip.strings().iter().all(|at| (at - HALF).abs() < 0.001);
        rig.until("half the lightness", ms(120), half)?;
        rig.hold("steady light", ms(100), half)?;

        rig.press(BRIGHTER, ms(530))?;
        ensure!(chip.is(1.0), "not full light: {:?}", chip.strings());
        expect_steady_high(rig, image.board.tb62771().dim, ms(100))?;
        rig.press(DARKER, ms(1_040))?;
        rig.hold("darkness", ms(100), |_| chip.is(0.0))?;

        ensure!(rig.log() == ["lit"], "a healthy chip is reported");
        let left = rig.watchdog_left();
        let armed = left.is_some_and(|left| left <= ms(20));
        ensure!(armed, "no watchdog of 20 ms is running: {left:?}");
        Ok(())
    })
}
