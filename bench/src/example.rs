//! What the TB62771's example shares in its two forms, by hand and supervised: its figures, and
//! stand-ins for embassy-time.

use embassy_futures::select::select;
use embedded_hal_async::delay::DelayNs;
use tb62771_ctl::{Config, Hertz, Instant, Millis, Ohms, RetryPolicy, checked};

use crate::stub::{Delay, now};

pub const CONFIG: Config = checked!(Config::new(Ohms::new(7_500), Hertz::from_kilohertz(1)));
pub const RETRY: RetryPolicy = RetryPolicy::new(3, Millis::new(100));
pub const FADE: Millis = Millis::from_secs(1);
pub const LIT: Millis = Millis::from_secs(10);
pub const DARK: Millis = Millis::from_secs(1);

/// A time that ends a part of the example.
#[derive(Clone, Copy)]
pub struct Deadline(Instant);

impl Deadline {
    pub fn after(time: Millis) -> Self {
        let end = now().as_millis().wrapping_add(time.get());
        Self(Instant::from_millis(end))
    }

    pub fn is_ahead(self) -> bool {
        self.left().get() != 0
    }

    /// Waits for `future`, or until the deadline.
    pub async fn limit(self, future: impl Future) {
        select(future, sleep(self.left())).await;
    }

    fn left(self) -> Millis {
        self.0.saturating_since(now())
    }
}

pub async fn sleep(time: Millis) {
    Delay(2).delay_ms(time.get()).await;
}
