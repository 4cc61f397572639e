//! Skipping writes that would change nothing.

/// The value that an output is known to hold. After a failed write nothing is known.
#[derive(Clone, Copy, Debug)]
pub struct Sent<T>(Option<T>);

impl<T: Copy + PartialEq> Sent<T> {
    /// Nothing was written yet.
    pub const UNKNOWN: Self = Self(None);

    /// The value, if it is known.
    pub const fn get(self) -> Option<T> {
        self.0
    }

    /// Calls `write`, unless the output is known to hold `value`.
    pub fn update<E>(&mut self, value: T, write: impl FnOnce(T) -> Result<(), E>) -> Result<(), E> {
        if self.0 != Some(value) {
            self.0 = None;
            write(value)?;
            self.0 = Some(value);
        }
        Ok(())
    }
}
