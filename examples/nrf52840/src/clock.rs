//! Embassy's clock in the drivers' units, which all three drivers share.

use bd9202::Instant;

/// The time, for a supervisor's `poll`. It allows for the wrap after 49 days.
pub fn now() -> Instant {
    Instant::from_millis(embassy_time::Instant::now().as_millis() as u32)
}
