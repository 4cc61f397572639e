//! Where the zones are, and the picture that they show.

use anyhow::{Result, ensure};
use bd9202::{Brightness, Duty};

use crate::stage::Stage;

pub const CHIPS: usize = 6;
pub const ROWS: usize = 4;
pub const COLUMNS: usize = CHIPS * 8 / ROWS;
/// The steps in which the highlight crosses the panel and comes back to the middle.
pub const UPDATES: usize = 90;

/// Long enough a pulse for the chip to see an open string in any zone.
pub const AMBIENT: Brightness = Brightness::perceptual(18_000);
/// Just short of full, which needs a 17th register that the naive driver does not write.
pub const PEAK: Brightness = Brightness::linear(1023 * 64);

/// The highlight's radius, in zones.
const RADIUS: f64 = 3.0;

pub type Duties = [[Duty; 8]; CHIPS];

/// Zones run down the columns, so each chip lights two of them.
pub const fn zone(row: usize, column: usize) -> usize {
    column * ROWS + row
}

/// The duties for one of the [`UPDATES`].
pub fn highlight(update: usize) -> Duties {
    let (right, bottom) = ((COLUMNS - 1) as f64, (ROWS - 1) as f64);
    let progress = update as f64 / (UPDATES - 1) as f64;
    let x = right * (1.0 - (1.0 - 1.5 * progress).abs());
    let y = bottom * (0.25 + 0.25 * progress);
    let [low, high] = [AMBIENT, PEAK].map(|level| f64::from(level.to_perceptual()));

    let mut duties = [[Duty::OFF; 8]; CHIPS];
    for row in 0..ROWS {
        for column in 0..COLUMNS {
            let (dx, dy) = (column as f64 - x, row as f64 - y);
            let near = (1.0 - (dx * dx + dy * dy) / (RADIUS * RADIUS)).max(0.0);
            let lightness = low + (high - low) * near * near;
            let brightness = Brightness::perceptual(lightness as u16).min(PEAK);
            duties.as_flattened_mut()[zone(row, column)] = brightness.into();
        }
    }
    duties
}

/// Fails unless the models' light is that of `duties`.
pub fn ensure_shown(duties: &Duties, stage: &Stage) -> Result<()> {
    for (zone, (duty, light)) in duties.as_flattened().iter().zip(stage.light()).enumerate() {
        let clocks = (light.0 * 1024.0).round() as u16;
        ensure!(
            clocks == duty.get(),
            "zone {zone} shows {clocks}, not {duty:?}"
        );
    }
    Ok(())
}
