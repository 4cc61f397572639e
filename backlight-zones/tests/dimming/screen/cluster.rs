//! The picture stays as it was drawn, in every frame. `--nocapture` prints the manual's figures.

use backlight_cluster::Scene;
use backlight_zones::{Brightness, Millis, Screen};

use super::product::Leftovers::{self, Ignored, Repainted};
use super::product::{CONFIG, Fade, Seen, optics, run};
use super::{COMPENSATED_BOUND, FLASH_BOUND, PLAIN_BOUND};
use crate::power::least_power;
use crate::reference::{Components, darker};

const AT_ONCE: Millis = Millis::new(0);
const ONE_PERCENT: Brightness = Brightness::linear(655);
const DAY: &[Fade] = &[(0, Brightness::FULL, AT_ONCE)];
const NIGHT: &[Fade] = &[(0, ONE_PERCENT, AT_ONCE)];
/// Into a tunnel and out again, slowly and then at once.
const CHANGING: &[Fade] = &[
    (0, Brightness::FULL, AT_ONCE),
    (40, ONE_PERCENT, Millis::new(1_500)),
    (160, Brightness::linear(40_000), Millis::new(500)),
    (220, Brightness::linear(950), AT_ONCE),
    (270, Brightness::FULL, AT_ONCE),
];

fn plain(scene: Scene, fades: &[Fade], leftovers: Leftovers) -> Seen {
    let seen = run(Screen::new(CONFIG).unwrap(), scene, fades, leftovers);
    println!("{scene:?}, plain: {:.2} L*", seen.error);
    assert!(seen.error <= PLAIN_BOUND && seen.flash < 0.01);
    assert!(seen.is_unchanged && seen.resent == 0.0);
    seen
}

fn compensated(scene: Scene, fades: &[Fade], leftovers: Leftovers) -> Seen {
    let screen = Screen::new(CONFIG).unwrap().with_compensation();
    let seen = run(screen, scene, fades, leftovers);
    let Seen { error, flash, .. } = seen;
    let resent = 100.0 * seen.resent;
    println!("{scene:?}, compensated: {error:.2} L*, flash {flash:.2} L*, {resent:.1} % resent");
    assert!(error <= COMPENSATED_BOUND && flash <= FLASH_BOUND);
    seen
}

/// The mean power of the sampled frames, and the least with which each pixel has its `need`.
fn power(seen: &Seen, need: impl Fn(f64) -> f64) -> (f64, f64) {
    let (optics, zones) = (optics(), 32.0 * seen.samples.len() as f64);
    let (mut used, mut least) = (0.0, 0.0);
    for (frame, pixels) in &seen.samples {
        used += seen.zones[*frame].iter().sum::<f64>() / zones;
        let needs = Vec::from_iter(pixels.iter().map(|pixel| need(pixel.need())));
        least += least_power(&optics, &needs) / zones;
    }
    println!("  power {used:.3}, least {least:.3}");
    (used, least)
}

/// The needle has lit its sweep by frame 160, and its way back changes nothing.
fn assert_steady(seen: &Seen) {
    // These zones are behind the dial alone.
    let dial = |frame: usize| &seen.zones[frame][..12];
    assert!((170..320).all(|frame| dial(frame) == dial(170)));
}

#[test]
fn by_day_the_bounds_hold_the_sweep_is_steady_and_compensation_saves_more() {
    for scene in Scene::ALL {
        let seen = plain(scene, DAY, Ignored);
        assert_steady(&seen);
        let (plain, least) = power(&seen, |light| darker(light, PLAIN_BOUND) / light.max(1e-9));
        assert!((1.0..1.06).contains(&(plain / least)));

        let seen = compensated(scene, DAY, Ignored);
        assert_steady(&seen);
        let (compensated, least) = power(&seen, |light| darker(light, COMPENSATED_BOUND));
        assert!((1.0..1.5).contains(&(compensated / least)));
        assert!(compensated < 0.75 * plain && seen.resent <= 0.25);
    }
}

#[test]
fn at_night_the_bounds_hold_and_zones_still_dim() {
    for scene in Scene::ALL {
        for seen in [
            plain(scene, NIGHT, Ignored),
            compensated(scene, NIGHT, Ignored),
        ] {
            let darkest = seen.zones[319].iter().copied().fold(1.0, f64::min);
            assert!(darkest <= if scene == Scene::Black { 0.0 } else { 0.9 });
            assert!(seen.resent <= 0.25);
        }
    }
}

#[test]
fn the_bounds_hold_as_the_master_level_changes() {
    for scene in Scene::ALL {
        plain(scene, CHANGING, Ignored);
        // A fade has most of the picture sent again, and this scene fades in 40 % of its frames.
        assert!(compensated(scene, CHANGING, Ignored).resent <= 0.4);
    }
}

#[test]
fn the_needle_has_no_leftovers_and_its_light_stays_steady() {
    for scene in [Scene::Black, Scene::DarkGrey] {
        for seen in [
            plain(scene, DAY, Repainted),
            compensated(scene, DAY, Repainted),
        ] {
            assert_steady(&seen);
            assert_eq!(seen.leftovers, 0.0);
        }
    }
}

#[test]
fn the_dialog_gives_its_light_back_and_leaves_the_sweep_lit() {
    let scene = Scene::Dialog;
    for seen in [
        plain(scene, DAY, Repainted),
        compensated(scene, DAY, Repainted),
    ] {
        let mean = |frame: usize| seen.zones[frame].iter().sum::<f64>() / 32.0;
        let power = (10..320).step_by(20).map(mean).sum::<f64>() / 16.0;
        println!(
            "  power {power:.3}, {:.2} % left over",
            100.0 * seen.leftovers
        );
        assert!(seen.leftovers > 0.0 && seen.leftovers <= 0.05 && seen.resent <= 0.25);

        // The dialog was there from frame 180 to 239, and only this column of zones lights its
        // right edge. Before the first dialog it had the light of the bare ground.
        let edge = |frame: usize| seen.zones[frame][28..].iter().sum::<f64>() / 4.0;
        assert!(edge(239) > edge(59) + 0.05 && edge(299) < edge(59) + 0.02);
        // The dialog's own light reaches the dial's zones, if only just.
        for zones in &seen.zones[170..] {
            let mut dial = zones.iter().zip(&seen.zones[170][..12]);
            assert!(dial.all(|(now, before)| (now - before).abs() < 0.005));
        }
    }
    compensated(scene, CHANGING, Repainted);
}
