//! Carries a [`Sequence`] out with a delay. Compiled as blocking and as async code.

use super::{DelayNs, maybe_async};
use crate::internal::{Pace, Sequence, next_wait};
use crate::{Micros, Millis};

/// Waits for `time`. Zero never reaches the timer: some then wait until their counter wraps.
#[maybe_async]
pub async fn pause(delay: &mut (impl DelayNs + ?Sized), time: Micros) {
    if time.get() != 0 {
        delay.delay_us(time.get()).await;
    }
}

/// Runs `sequence` to its end, and returns how long it has waited.
#[maybe_async]
pub async fn finish<S: Sequence>(
    sequence: &mut S,
    delay: &mut impl DelayNs,
) -> Result<Micros, S::Error> {
    let (mut total, mut result) = (0_u32, Ok(()));
    while let Some(wait) = next_wait(sequence, &mut result) {
        let (time, _) = sequence.timer(wait);
        pause(delay, time).await;
        sequence.waited(wait);
        total = total.saturating_add(time.get());
    }
    result.map(|()| Micros::new(total))
}

/// Runs a fade of `duration`. At each step, `ask` makes the request for the time elapsed.
#[maybe_async]
pub async fn fade<S: Sequence>(
    sequence: &mut S,
    own_delay: &mut impl DelayNs,
    fade_delay: &mut (impl DelayNs + ?Sized),
    duration: Millis,
    ask: impl Fn(&mut S, Millis),
) -> Result<(), S::Error> {
    let mut pace = Pace::new(duration);
    while let Some((wait, elapsed)) = pace.next_step() {
        if let Some(wait) = wait {
            fade_delay.delay_ms(wait.get()).await;
        }
        ask(sequence, elapsed);
        pace.count(finish(sequence, own_delay).await?);
    }
    Ok(())
}
