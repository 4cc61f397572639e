//! The most recent faults, with their times.

use heapless::Deque;

use crate::Instant;

/// The last `N` faults of type `T`, usually a driver's `Protection`. The oldest makes way.
///
/// Entries keep the order in which they were recorded, so a wrap of the clock does not disturb
/// them. `N` must be at least 1:
///
/// ```compile_fail,E0080
/// const NONE: backlight_core::FaultHistory<u8, 0> = backlight_core::FaultHistory::new();
/// ```
#[derive(Clone, Debug)]
pub struct FaultHistory<T, const N: usize> {
    entries: Deque<(Instant, T), N>,
    total: u32,
}

impl<T: Copy, const N: usize> FaultHistory<T, N> {
    /// An empty history.
    pub const fn new() -> Self {
        const { assert!(N > 0, "a fault history needs room for one entry") };
        Self {
            entries: Deque::new(),
            total: 0,
        }
    }

    /// Adds a fault.
    pub fn record(&mut self, now: Instant, fault: T) {
        if self.entries.is_full() {
            self.entries.pop_front();
        }
        // There is room now.
        let _ = self.entries.push_back((now, fault));
        self.total = self.total.saturating_add(1);
    }

    /// The faults still held, oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Instant, T)> {
        self.entries.iter().copied()
    }

    /// How many faults were ever recorded, those no longer held included. It stops at `u32::MAX`.
    pub const fn total(&self) -> u32 {
        self.total
    }
}

impl<T: Copy, const N: usize> Default for FaultHistory<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "defmt")]
impl<T: Copy + defmt::Format, const N: usize> defmt::Format for FaultHistory<T, N> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{} in all", self.total);
        for (at, fault) in self.iter() {
            defmt::write!(f, "; {} at {} ms", fault, at.as_millis());
        }
    }
}
