//! The harness that every driver's tests share. Tests across drivers are in this package's `tests`.

pub mod flavour;
pub mod mix;
pub mod mocks;
#[cfg(doctest)]
mod pages;
pub mod rig;
pub mod sweep;

/// The seeds of a long mix: 24, or those that `SEEDS` gives as a range such as `0..2000`.
pub fn seeds() -> std::ops::Range<u64> {
    let range = std::env::var("SEEDS").unwrap_or("0..24".into());
    let ends = range.split_once("..");
    let range = ends.and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    range.expect("SEEDS is a range")
}

/// Asserts that two shares of light are within `tolerance` of each other.
#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not {expected} ± {tolerance}"
    );
}
