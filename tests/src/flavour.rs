//! Lets one suite run against a blocking and an async driver.
//!
//! A driver's tests compile their `suite` module twice, each time with one of these traits and the
//! matching driver in scope.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// What a blocking call returns.
pub trait Blocking: Sized {
    /// The result.
    fn wait(self) -> Self {
        self
    }

    /// The result, as a future.
    fn future(self) -> impl Future<Output = Self> {
        std::future::ready(self)
    }
}

impl<T> Blocking for T {}

/// What an async call returns.
pub trait Async: Future + Sized {
    /// The result.
    fn wait(self) -> Self::Output {
        // A delay takes a poll for each edge of a model's PWM, and a discharge may last 20 s.
        poll_at_most(10_000_000, self).expect("the call never ends")
    }

    /// The result, as a future.
    fn future(self) -> Self {
        self
    }
}

impl<F: Future> Async for F {}

/// Polls `future` up to `polls` times, and drops it if it has not ended by then.
pub fn poll_at_most<F: Future>(polls: u32, future: F) -> Option<F::Output> {
    let mut future = pin!(future);
    let mut context = Context::from_waker(Waker::noop());
    (0..polls).find_map(|_| match future.as_mut().poll(&mut context) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}
