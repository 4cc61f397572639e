//! Sends duties through the real driver, and reads the light back from the models.

use anyhow::{Result, bail};
use backlight_sim::{Sim, bd9202 as model};
use bd9202::{Bd9202, Duty};

/// What the models show.
pub struct Shown {
    /// Of each zone, from 0 to 1.
    pub light: Vec<f64>,
    pub chips: usize,
    pub start_frames: u64,
    pub duty_frames: u64,
}

/// Shows the first `zones` of `duties`, on as many chips as that takes.
pub fn show(duties: &[[Duty; 8]], zones: usize) -> Result<Shown> {
    let sim = Sim::new();
    sim.set_tracing(false);
    let mut shown = Shown {
        light: Vec::new(),
        chips: zones.div_ceil(8),
        start_frames: 0,
        duty_frames: 0,
    };
    for duties in duties.iter().take(shown.chips) {
        let model = model::Bd9202::new(&sim, model::Config::new());
        let mut driver = Bd9202::new(model.spi());
        driver.init()?;
        let started = model.frame_count();
        driver.set_all(duties)?;
        shown.start_frames += started;
        shown.duty_frames += model.frame_count() - started;

        sim.advance(model.pwm_period());
        shown
            .light
            .extend(model::Channel::ALL.map(|led| model.light(led)));
    }
    if let Some(breach) = sim.breaches().first() {
        bail!("a datasheet rule was broken: {breach}");
    }
    shown.light.truncate(zones);
    Ok(shown)
}
