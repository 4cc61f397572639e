//! Expectations of the light from a model's strings.

use std::time::Duration;

use anyhow::{Result, ensure};

use super::eye::lightness;
use super::rig::{Rig, STEP, ms};

/// The length of every fade in the examples.
const FADE: Duration = ms(1_000);
/// Half the finest step of any PWM here, so that one missing tick shows.
const TOLERANCE: f64 = 0.5 / 62_500.0;

/// The light of each string, from 0 to 1.
pub trait Light {
    fn strings(&self) -> Vec<f64>;

    /// Whether every string is at `level`.
    fn is(&self, level: f64) -> bool {
        self.strings()
            .iter()
            .all(|light| (light - level).abs() < TOLERANCE)
    }
}

macro_rules! light {
    ($($module:ident::$chip:ident),*) => {$(
        impl Light for backlight_sim::$module::$chip {
            fn strings(&self) -> Vec<f64> {
                backlight_sim::$module::Channel::ALL.map(|channel| self.light(channel)).to_vec()
            }
        }
    )*};
}
light!(bd9202::Bd9202, bd9420::Bd9420, tb62771::Tb62771);

impl<T: Light> Light for [T; 2] {
    fn strings(&self) -> Vec<f64> {
        self.iter().flat_map(Light::strings).collect()
    }
}

/// Expects every string to leave `from` within `limit`, and to fade to `to` in a second: one way
/// only, and evenly to the eye.
pub fn expect_fade(
    rig: &mut Rig<'_>,
    light: &impl Light,
    (from, to): (f64, f64),
    limit: Duration,
) -> Result<()> {
    ensure!(
        light.is(from),
        "not {from} before a fade: {:?}",
        light.strings()
    );
    rig.until("a fade begins", limit, |_| !light.is(from))?;
    follow_fade(rig, light, (from, to), rig.now())
}

/// Expects the rest of a fade whose first step came at `start`.
pub fn follow_fade(
    rig: &mut Rig<'_>,
    light: &impl Light,
    (from, to): (f64, f64),
    start: Duration,
) -> Result<()> {
    let mut before = vec![from; light.strings().len()];
    while !before.iter().all(|light| (light - to).abs() < TOLERANCE) {
        let share = (rig.now() - start).div_duration_f64(FADE);
        ensure!(share < 1.1, "a fade to {to} ends at {before:?}");
        let expected = lightness(from) + (lightness(to) - lightness(from)) * share.min(1.0);
        let peaks = peaks(rig, light)?;
        for (&before, &now) in before.iter().zip(&peaks) {
            let forwards = (now - before) * (to - from) >= 0.0;
            ensure!(forwards, "a fade to {to} turns back from {before} to {now}");
            let even = (lightness(now) - expected).abs() < 5.0;
            ensure!(
                even,
                "a fade to {to} is at {now} after {share:.2} of its time"
            );
        }
        before = peaks;
    }
    Ok(())
}

/// Each string's most light in the next 4 ms. That hides the dip of one period which a BD9202 may
/// show between the two bytes of a duty, and hides no flash.
fn peaks(rig: &mut Rig<'_>, light: &impl Light) -> Result<Vec<f64>> {
    let mut peaks = light.strings();
    for _ in 0..4 {
        rig.advance(STEP)?;
        for (peak, now) in peaks.iter_mut().zip(light.strings()) {
            *peak = peak.max(now);
        }
    }
    Ok(peaks)
}
