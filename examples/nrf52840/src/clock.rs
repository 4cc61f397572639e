//! Embassy's clock in the drivers' units, which all three drivers share.

use bd9202::{Instant, Millis};
use embassy_time::Timer;

/// The time, for fades and retry policies. They allow for the wrap after 49 days.
pub fn now() -> Instant {
    Instant::from_millis(embassy_time::Instant::now().as_millis() as u32)
}

/// Waits for `time`.
pub async fn sleep(time: Millis) {
    Timer::after_millis(time.get().into()).await;
}
