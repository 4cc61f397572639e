//! The most recent faults, with their times.

use heapless::Vec;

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
    // A ring of our own, since heapless's own leave bounds checks, and so panic paths, in the binary.
    entries: Vec<(Instant, T), N>,
    /// The oldest entry, which is the next to be replaced.
    oldest: usize,
    total: u32,
}

impl<T: Copy, const N: usize> FaultHistory<T, N> {
    /// An empty history.
    pub const fn new() -> Self {
        const { assert!(N > 0, "a fault history needs room for one entry") };
        Self {
            entries: Vec::new(),
            oldest: 0,
            total: 0,
        }
    }

    /// Adds a fault.
    pub fn record(&mut self, now: Instant, fault: T) {
        if let Err(entry) = self.entries.push((now, fault))
            && let Some(oldest) = self.entries.get_mut(self.oldest)
        {
            *oldest = entry;
            self.oldest = self.oldest.wrapping_add(1) % N;
        }
        self.total = self.total.saturating_add(1);
    }

    /// The faults still held, oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Instant, T)> {
        let (newer, older) = self
            .entries
            .split_at_checked(self.oldest)
            .unwrap_or_default();
        older.iter().chain(newer).copied()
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
