//! The levels against the least possible, which a linear programme gives.

use backlight_zones::pixelcolor::Rgb888;
use backlight_zones::{Config, Size, Spread};
use fastrand::Rng;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::picture::{GRID, Picture, QVGA, clouds, dimmer, scenery};
use crate::reference::{Components, Optics, glow};

/// The least sum of levels that gives every pixel its need.
pub fn least_power(optics: &Optics, needs: &[f64]) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let zones: Vec<_> = (0..GRID.zones())
        .map(|_| problem.add_var(1.0, (0.0, 1.0)))
        .collect();
    // Few pixels matter. Each round adds the one that is shortest in each part of the picture.
    loop {
        let solution = problem.solve().unwrap().into_solution().unwrap();
        let levels: Vec<_> = zones.iter().map(|&zone| solution.var_value(zone)).collect();
        let light = optics.light(|zone| levels[zone]);
        let mut shortest = vec![(1e-6, None); zones.len()];
        for ((shares, need), light) in optics.0.iter().zip(needs).zip(light) {
            let (nearest, _) = shares.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
            if need - light > shortest[*nearest].0 {
                shortest[*nearest] = (need - light, Some((shares, *need)));
            }
        }
        if shortest.iter().all(|(_, pixel)| pixel.is_none()) {
            return solution.objective();
        }
        for (shares, need) in shortest.into_iter().filter_map(|(_, pixel)| pixel) {
            let light = shares.iter().map(|&(zone, share)| (zones[zone], share));
            problem.add_constraint(light, ComparisonOp::Ge, need);
        }
    }
}

/// The power over six pictures, as a multiple of the least.
fn power_ratio(draw: impl Fn(&mut Rng) -> Picture<Rgb888>, spread: Spread, optics: &Optics) -> f64 {
    let mut rng = Rng::with_seed(6);
    let (mut used, mut least) = (0.0, 0.0);
    for _ in 0..6 {
        let picture = draw(&mut rng);
        let config = Config::new(picture.size, GRID).with_spread(spread);
        let duties = picture.duties_from(&mut dimmer(config));
        assert_eq!(optics.short(&picture, &duties), 0);
        used += f64::from(duties.iter().sum::<u16>()) / 1024.0;
        let needs: Vec<_> = picture.pixels.iter().map(|pixel| pixel.need()).collect();
        least += least_power(optics, &needs);
    }
    println!("{:.3} times the least", used / least);
    used / least
}

/// Pictures that are even within each cell lose nothing to the cells, so this is the solver's loss.
#[test]
fn mosaics_take_at_most_2_percent_more_than_the_least_and_12_with_a_wide_spread() {
    let mosaic = |rng: &mut Rng| {
        let tiles = clouds(Size::new(32, 16), rng).pixels;
        Picture::new(QVGA, |x, y| tiles[(y / 15 * 32 + x / 10) as usize])
    };
    let wide = Spread::measured(&glow()).unwrap();
    for (spread, optics, most) in [
        (Spread::BILINEAR, Optics::bilinear(QVGA, GRID), 1.02),
        (wide, Optics::measured(QVGA, GRID, &glow()), 1.12),
    ] {
        assert!((1.0..=most).contains(&power_ratio(mosaic, spread, &optics)));
    }
}

/// A cell is lit whole for its brightest pixel, so these are the method's weak side.
#[test]
fn steep_gradients_and_hard_edges_take_at_most_13_percent_more() {
    let optics = Optics::bilinear(QVGA, GRID);
    for draw in [clouds, scenery] {
        let ratio = power_ratio(|rng| draw(QVGA, rng), Spread::BILINEAR, &optics);
        assert!((1.0..=1.13).contains(&ratio));
    }
}
