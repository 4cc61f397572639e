//! Counting accesses, failing them, and running hooks ahead of them.

use std::fmt;

use embedded_hal::{digital, pwm, spi};

/// The error of every simulated pin and bus. It occurs only where a test has asked for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Error;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("injected access failure")
    }
}

impl std::error::Error for Error {}

impl digital::Error for Error {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl pwm::Error for Error {
    fn kind(&self) -> pwm::ErrorKind {
        pwm::ErrorKind::Other
    }
}

impl spi::Error for Error {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

/// How an access fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Failure {
    /// Nothing reaches the chip.
    WithoutEffect,
    /// Everything reaches the chip, and the caller gets an error all the same.
    AfterEffect,
}

impl Failure {
    /// Both kinds, for sweeps.
    pub const ALL: &'static [Self] = &[Self::WithoutEffect, Self::AfterEffect];
}

pub(crate) type Hook = Box<dyn FnOnce() + Send>;

/// Counts occurrences of something, and holds items that are due at a given count.
pub(crate) struct Schedule<T> {
    pub(crate) count: u64,
    items: Vec<(u64, T)>,
}

impl<T> Schedule<T> {
    pub(crate) const fn new() -> Self {
        Self {
            count: 0,
            items: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, skip: u64, item: T) {
        self.items.push((self.count.saturating_add(skip), item));
    }

    /// Removes an item that is due at the next occurrence.
    pub(crate) fn take_due(&mut self) -> Option<T> {
        if self.items.is_empty() {
            return None;
        }
        let index = self.items.iter().position(|(at, _)| *at == self.count)?;
        Some(self.items.remove(index).1)
    }

    pub(crate) fn take_all(&mut self) -> Vec<(u64, T)> {
        std::mem::take(&mut self.items)
    }
}

/// What a test has planned for one access.
pub(crate) enum Plan {
    Fail(Failure),
    Run(Hook),
}
