//! The pace of a fade.

use crate::Millis;

const STEP_MS: u32 = 10;

/// The steps in which `fade_to` runs: each is a wait, and the time elapsed after it. There is at
/// least one, and the last ends exactly at `duration`.
pub fn fade_steps(duration: Millis) -> impl Iterator<Item = (Millis, Millis)> {
    let mut next = Some(0_u32);
    core::iter::from_fn(move || {
        let before = next?;
        let wait = duration.get().saturating_sub(before).min(STEP_MS);
        let elapsed = before.saturating_add(wait);
        next = (elapsed < duration.get()).then_some(elapsed);
        Some((Millis::new(wait), Millis::new(elapsed)))
    })
}
