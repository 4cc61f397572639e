//! The harness that every driver's tests share. Tests across drivers are in this package's `tests`.

pub mod flavour;
pub mod mix;
pub mod mocks;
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

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/testing.md")]
struct TestingPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/troubleshooting.md")]
struct TroubleshootingPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/recipes.md")]
struct RecipesPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/toolkits.md")]
struct ToolkitsPage;
