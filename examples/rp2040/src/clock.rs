//! Embassy's clock in the drivers' units, which all three drivers share.

use bd9202::{Instant, Millis};
use embassy_time::Timer;

/// The time, for a supervisor's `poll`. It allows for the wrap after 49 days.
pub fn now() -> Instant {
    Instant::from_millis(embassy_time::Instant::now().as_millis() as u32)
}

/// Sleeps until the clock next shows a multiple of `period`. A `Ticker` would hurry after a late
/// frame, which looks uneven.
pub async fn next_frame(period: Millis) {
    let left = period.get() - now().as_millis() % period.get();
    Timer::after_millis(left.into()).await;
}
